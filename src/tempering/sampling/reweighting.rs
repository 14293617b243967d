//! Combines the samples of all rungs, by the weighted histogram method.

use std::ops::Range;

use crate::math::statistics::LogSum;
use crate::tempering::diagnostics::Totals;

/// In N rounds, rung k is expected to see one given state N exp(−λₖQ) / Zₖ times. The number of states at some Q
/// is then estimated by how often that Q was seen, divided by the total of this over the rungs.
pub struct Reweighting {
    /// For each rung, λ and ln(N Z₀ / Z).
    rungs: Vec<(f64, f64)>,
}

impl Reweighting {
    pub fn new(measured: &Totals, rungs: Range<usize>) -> Self {
        let log_z = measured.log_z();
        let log_rounds = libm::log(measured.rounds as f64);
        let rungs = rungs.filter(|_| measured.rounds > 0);
        Self {
            rungs: rungs
                .map(|rung| (measured.lambdas[rung], log_rounds - log_z[rung]))
                .collect(),
        }
    }

    /// The log of that total for a state with this Q, times Z₀, which is the number of all states.
    pub fn log(&self, q: f64) -> f64 {
        let mut total = LogSum::default();
        for (lambda, log_scale) in &self.rungs {
            total.add(log_scale - lambda * q);
        }
        total.log()
    }
}
