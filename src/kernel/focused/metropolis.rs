//! Acceptance from a table.

use rand::{Rng, RngExt};

use crate::math::seed::Generator;
use crate::math::statistics::is_below_exp;

/// The rises in Q whose chances are listed.
const LISTED: usize = 32;

/// Accepts a change in Q with probability min(1, exp(−λΔQ)).
pub struct Metropolis {
    /// For each rise from 0, its chance in units of 2⁻⁶⁴.
    chances: [u64; LISTED + 1],
    lambda: f64,
}

impl Metropolis {
    pub fn new(lambda: f64) -> Self {
        let ratio = libm::exp(-lambda);
        let mut chances = [u64::MAX; LISTED + 1];
        for rise in 1..=LISTED {
            chances[rise] = (chances[rise - 1] as f64 * ratio) as u64;
        }
        Self { chances, lambda }
    }

    #[inline(always)]
    pub fn accepts(&self, change: i64, rng: &mut Generator) -> bool {
        let listed = change.clamp(0, LISTED as i64);
        rng.next_u64() < self.chances[listed as usize]
            && (change <= listed
                || is_below_exp(rng.random(), self.lambda * (change - listed) as f64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chances_are_right_on_both_sides_of_the_list() {
        const TRIES: usize = 100_000;
        let rng = &mut crate::math::seed::stream(1, 0);
        for (lambda, change) in [(0.7, 2), (0.02, 32), (0.02, 33), (0.01, 200), (2.0, -5)] {
            let metropolis = Metropolis::new(lambda);
            let accepted = (0..TRIES)
                .filter(|_| metropolis.accepts(change, rng))
                .count();
            let exact = (-lambda * change as f64).exp().min(1.0);
            assert!(
                (accepted as f64 / TRIES as f64 - exact).abs() < 0.005,
                "{lambda} {change}"
            );
        }
    }
}
