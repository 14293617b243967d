//! The figures of a ladder that users see. One that cannot be trusted is left out.

mod history;
mod totals;

use itertools::izip;

use crate::math::statistics::finite;
pub use history::History;
pub use totals::Totals;

/// With fewer rounds than this, no rate is shown.
const LEAST_ROUNDS: u64 = 24;
/// A rung has *settled* if its rounds are worth this many independent samples of Q, and the next two limits hold.
const LEAST_SAMPLES: f64 = 100.0;
/// A less active rung may hold a trapped replica, whose Q varies little and says nothing of the others.
const LEAST_ACTIVITY: f64 = 0.5;
/// If a rung is more often at the lowest Q that was seen, lower ones that were not seen may weigh much.
const MOST_AT_LOWEST: f64 = 0.01;
/// Stepping stones bridge two rungs only if they would have exchanged this often.
const LEAST_EXCHANGES: f64 = 50.0;

/// What a ladder has measured since it last moved, without a burn-in. Rungs count from 0, at the smallest λ.
///
/// A figure that cannot be trusted is NaN. All are so in a very short run. The mean Q and log Z are also NaN on a
/// rung that has not settled into its distribution.
#[derive(Debug, Clone, Default)]
pub struct Diagnostics {
    pub(crate) totals: Totals,
    /// For each rung.
    is_settled: Vec<bool>,
}

impl Diagnostics {
    /// The λ of each rung.
    pub fn lambdas(&self) -> &[f64] {
        &self.totals.lambdas
    }

    /// The mean Q on each rung.
    pub fn mean_q(&self) -> Vec<f64> {
        self.of_each_rung(|rung| or_nan(self.is_settled[rung], self.totals.mean_q(rung)))
    }

    /// The share of swaps accepted on each rung.
    pub fn swap_acceptance(&self) -> Vec<f64> {
        self.of_each_rung(|rung| self.rate(self.totals.acceptance(rung)))
    }

    /// The share of exchanges accepted between each rung and the next.
    pub fn exchange_acceptance(&self) -> Vec<f64> {
        let rungs = self.totals.rungs.iter();
        rungs
            .map(|rung| self.rate(rung.exchange_chance / rung.exchanges as f64))
            .collect()
    }

    /// ln(Z / Z₀) at each rung, by stepping stones. A search needs [`Solver::log_z`](crate::Solver::log_z),
    /// and a kernel that samples; otherwise it is not finite beyond the first rung.
    pub fn log_z(&self) -> Vec<f64> {
        let is_bridged = |&below: &usize| {
            self.totals.rungs[below].exchange_chance >= LEAST_EXCHANGES
                && self.is_settled[below]
                && self.is_settled[below + 1]
        };
        let gaps = 0..self.is_settled.len().saturating_sub(1);
        let last_trusted = gaps.take_while(is_bridged).count();
        let logs = self.totals.log_z();
        self.of_each_rung(|rung| or_nan(rung <= last_trusted, logs[rung]))
    }

    /// Λ, the sum of the rejection rates. About 2Λ rungs are enough.
    pub fn barrier(&self) -> f64 {
        // An empty sum of floats is −0.
        self.rate(self.totals.rejections().iter().sum::<f64>() + 0.0)
    }

    /// Journeys of a replica from the hottest rung to the coldest and back.
    pub fn round_trips(&self) -> u64 {
        self.totals.round_trips
    }

    /// The round trips that there would be if each replica forgot its Q between exchanges.
    pub fn predicted_round_trips(&self) -> f64 {
        let rejections = self.totals.rejections();
        let delay: f64 = rejections.iter().map(|r| r / (1.0 - r)).sum();
        let trips = self.totals.rounds as f64 / (2.0 + 2.0 * delay);
        self.rate(or_nan(!rejections.is_empty(), trips))
    }

    /// Judges each rung by some segments of rounds, all after the burn-in.
    pub(crate) fn of_segments(lambdas: &[f64], segments: &[&Totals]) -> Self {
        let totals = Totals::pooled(lambdas, segments.iter().copied());
        let is_settled = |rung: usize| {
            let at_lowest = totals.rungs[rung].at_lowest as f64 / totals.rounds as f64;
            totals.activity(rung) >= LEAST_ACTIVITY
                && at_lowest <= MOST_AT_LOWEST
                && totals.effective_samples(segments, rung..rung + 1) >= LEAST_SAMPLES
        };
        Self {
            is_settled: (0..lambdas.len()).map(is_settled).collect(),
            totals,
        }
    }

    /// For a ladder that is known to mix, so that every rung has settled.
    pub(crate) fn of_mixed(totals: Totals) -> Self {
        Self {
            is_settled: vec![true; totals.lambdas.len()],
            totals,
        }
    }

    /// Why some figures are left out.
    pub(crate) fn omission(&self) -> Option<&'static str> {
        if self.totals.rounds < LEAST_ROUNDS {
            Some("the ladder ran too few rounds since it last moved")
        } else if self.is_settled.contains(&false) {
            Some("a rung shows its mean Q and log Z only once it has settled into its distribution")
        } else {
            None
        }
    }

    /// For each rung: λ, mean Q, swap acceptance, exchange acceptance and ln(Z / Z₀), where they are known.
    pub(crate) fn rows(&self) -> Vec<[Option<f64>; 5]> {
        let columns = izip!(
            self.lambdas().to_vec(),
            self.mean_q(),
            self.swap_acceptance(),
            self.exchange_acceptance(),
            self.log_z()
        );
        columns
            .map(|row| <[f64; 5]>::from(row).map(finite))
            .collect()
    }

    fn of_each_rung(&self, figure: impl Fn(usize) -> f64) -> Vec<f64> {
        (0..self.is_settled.len()).map(figure).collect()
    }

    fn rate(&self, rate: f64) -> f64 {
        or_nan(self.totals.rounds >= LEAST_ROUNDS, rate)
    }
}

fn or_nan(is_trusted: bool, figure: f64) -> f64 {
    if is_trusted { figure } else { f64::NAN }
}
