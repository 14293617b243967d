//! Small numerical tools that several estimates share.

/// A 95% interval reaches this many standard errors to each side.
pub const Z: f64 = 1.959_963_984_540_054;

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
