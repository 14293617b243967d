//! Gives each kind of term its own multiple of λ.

use super::Problem;
use crate::puzzle::FULL_WEIGHT;

impl Problem {
    /// The same states, with each term's weight multiplied by `factor(kind)` / [`FULL_WEIGHT`].
    ///
    /// A factor may be zero or negative. So a model with a negative λ can be sampled on an ordinary ladder, whose
    /// λ are positive.
    pub fn with_factors(&self, factor: impl Fn(&str) -> i64) -> Self {
        let mut with_factors = self.clone();
        for term in &mut with_factors.terms {
            term.weight *= factor(term.kind);
        }
        with_factors.terms.retain(|term| term.weight != 0);
        let common_factor = with_factors.reduce_weights();
        with_factors.unit *= FULL_WEIGHT as f64 / common_factor as f64;
        let negative = with_factors.terms.iter().filter(|term| term.weight < 0);
        let depth = negative
            .map(|term| with_factors.term_bound(term))
            .fold(0, i128::saturating_add);
        // No kernel takes a problem whose Q is that large.
        with_factors.offset = depth.try_into().unwrap_or(i64::MAX);
        with_factors
    }

    pub fn has_negative_weights(&self) -> bool {
        self.terms.iter().any(|term| term.weight < 0)
    }
}
