//! Small numerical tools that several estimates share.

use std::f64::consts::FRAC_PI_2;

/// A 95% interval reaches this many standard errors to each side.
pub const Z: f64 = 1.959_963_984_540_054;

/// Whether `uniform` < e⁻ˣ. The bound e⁻ˣ ≤ 1 / (1 + x + x²/2 + x³/6) refuses most large x without an exponential.
pub fn is_below_exp(uniform: f64, x: f64) -> bool {
    uniform * (1.0 + x * (1.0 + x * (0.5 + x / 6.0))) < 1.0 && uniform < libm::exp(-x)
}

/// The log of a sum of exponentials, which neither overflows nor underflows.
#[derive(Debug, Clone, Copy)]
pub struct LogSum {
    shift: f64,
    sum: f64,
}

impl Default for LogSum {
    fn default() -> Self {
        Self {
            shift: f64::MIN,
            sum: 0.0,
        }
    }
}

impl LogSum {
    /// Adds eˣ.
    pub fn add(&mut self, x: f64) {
        if x > self.shift {
            self.sum = self.sum * libm::exp(self.shift - x) + 1.0;
            self.shift = x;
        } else {
            self.sum += libm::exp(x - self.shift);
        }
    }

    /// Adds another sum.
    pub fn merge(&mut self, other: Self) {
        if other.sum > 0.0 {
            self.add(other.log());
        }
    }

    pub fn log(self) -> f64 {
        self.shift + libm::log(self.sum)
    }
}

/// The standard error from the estimates that each leave out one batch. It is NaN without two.
pub fn jackknife_se(estimates: &[f64]) -> f64 {
    if estimates.len() < 2 {
        return f64::NAN;
    }
    let n = estimates.len() as f64;
    let mean = estimates.iter().sum::<f64>() / n;
    let squares: f64 = estimates
        .iter()
        .map(|estimate| (estimate - mean).powi(2))
        .sum();
    ((n - 1.0) / n * squares).sqrt()
}

/// `None` for NaN and the infinities.
pub fn finite(figure: f64) -> Option<f64> {
    figure.is_finite().then_some(figure)
}

/// What takes the place of [`Z`] if the standard error has only `freedom` degrees of freedom.
pub fn students_t(freedom: usize) -> f64 {
    // The chance that |t| is below √freedom × tan(angle) (Abramowitz and Stegun, 26.7.3 and 26.7.4).
    let chance = |angle: f64| {
        let (sine, cosine) = libm::sincos(angle);
        let is_odd = freedom % 2 == 1;
        let mut term = if is_odd { cosine } else { 1.0 };
        let mut sum = 0.0;
        for k in (2 + freedom % 2..=freedom).step_by(2) {
            sum += term;
            term *= cosine * cosine * (k - 1) as f64 / k as f64;
        }
        if is_odd {
            (angle + sine * sum) / FRAC_PI_2
        } else {
            sine * sum
        }
    };
    let mut low = 0.0;
    let mut high = FRAC_PI_2;
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (low + high) / 2.0;
        if chance(middle) < 0.95 {
            low = middle;
        } else {
            high = middle;
        }
    }
    (freedom as f64).sqrt() * libm::tan(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn students_t_has_its_tabled_values() {
        for (freedom, t) in [
            (1, 12.706_205),
            (2, 4.302_653),
            (3, 3.182_446),
            (10, 2.228_139),
            (999, 1.962_341),
        ] {
            assert!((students_t(freedom) - t).abs() < 1e-6, "{freedom}");
        }
    }
}
