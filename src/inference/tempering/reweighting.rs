//! How often a ladder sees one state, by which the samples of all its rungs are combined.

use std::ops::Range;

use crate::search::diagnostics::Diagnostics;
use crate::statistics::LogSum;

/// Rung k sees a state N exp(−λₖQ) / Zₖ times in N rounds. The number of states at some Q is how often that Q
/// was seen, over the total of these: the weighted histogram estimate.
pub struct Reweighting {
    /// For each rung, λ and ln(N Z₀ / Z).
    rungs: Vec<(f64, f64)>,
}

impl Reweighting {
    pub fn new(measured: &Diagnostics, rungs: Range<usize>) -> Self {
        let log_z = measured.log_z();
        let log_rounds = (measured.rounds as f64).ln();
        let rungs = rungs.filter(|_| measured.rounds > 0);
        Self {
            rungs: rungs
                .map(|rung| (measured.lambdas[rung], log_rounds - log_z[rung]))
                .collect(),
        }
    }

    /// The log of that total, times the number of all states.
    pub fn log(&self, q: f64) -> f64 {
        let mut total = LogSum::default();
        for (lambda, log_scale) in &self.rungs {
            total.add(log_scale - lambda * q);
        }
        total.log()
    }
}
