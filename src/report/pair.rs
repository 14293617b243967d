//! What both estimates of a ratio of hit times share.

use super::timing::Timing;

/// The resolution of the seconds in a file. A run of no time counts as one of this.
pub const LEAST_SECONDS: f64 = 1e-9;

/// The runs of both settings on one puzzle.
pub struct Pair<'a> {
    pub own: &'a [Timing],
    pub other: &'a [Timing],
}

/// The log of a ratio, and the ends of its interval.
pub type Logs = [Option<f64>; 3];

/// The variance of a sum of independent values like these.
pub fn variance_of_sum(values: &[f64]) -> f64 {
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    values
        .iter()
        .map(|value| (value - mean).powi(2))
        .sum::<f64>()
        * n
        / (n - 1.0)
}
