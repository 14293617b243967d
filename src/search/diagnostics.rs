//! What a ladder has measured since it last changed: each rung's averages, and the round trips.

use getset::CopyGetters;
use itertools::izip;

use super::rung::Rung;

/// What a ladder has measured since it last moved. Rungs count from 0, at the smallest λ.
///
/// A figure that nothing was measured for is NaN.
#[derive(Debug, Clone, Default, CopyGetters)]
pub struct Diagnostics {
    pub(crate) lambdas: Vec<f64>,
    pub(crate) rungs: Vec<Rung>,
    pub(crate) rounds: u64,
    /// How often it was checked whether each replica's Q had changed.
    pub(crate) checks: u64,
    /// Steps of each replica.
    pub(crate) steps: u64,
    /// Journeys of a replica from the hottest rung to the coldest and back.
    #[getset(get_copy = "pub")]
    pub(crate) round_trips: u64,
}

impl Diagnostics {
    /// The λ of each rung.
    pub fn lambdas(&self) -> &[f64] {
        &self.lambdas
    }

    /// The mean Q on each rung.
    pub fn mean_q(&self) -> Vec<f64> {
        self.rungs
            .iter()
            .map(|rung| rung.q / self.rounds as f64)
            .collect()
    }

    /// The share of swaps accepted on each rung.
    pub fn swap_acceptance(&self) -> Vec<f64> {
        (0..self.rungs.len())
            .map(|rung| self.acceptance(rung))
            .collect()
    }

    /// The share of exchanges accepted between each rung and the next.
    pub fn exchange_acceptance(&self) -> Vec<f64> {
        self.rungs
            .iter()
            .map(|rung| rung.exchange_chance / rung.exchanges as f64)
            .collect()
    }

    /// ln(Z / Z₀) at each rung, by stepping stones. A search needs [`Solver::log_z`](crate::Solver::log_z),
    /// and a kernel that samples; otherwise it is not finite beyond the first rung.
    pub fn log_z(&self) -> Vec<f64> {
        let mut logs = vec![0.0; self.rungs.len()];
        for (below, two) in self.rungs.windows(2).enumerate() {
            logs[below + 1] = logs[below] + two[0].stone_up.log() - two[1].stone_down.log();
        }
        logs
    }

    /// Λ, the sum of the rejection rates. About 2Λ rungs are enough.
    pub fn barrier(&self) -> f64 {
        self.rejections().iter().sum()
    }

    /// The round trips that there would be if each replica forgot its Q between exchanges.
    pub fn predicted_round_trips(&self) -> f64 {
        let delay: f64 = self.rejections().iter().map(|r| r / (1.0 - r)).sum();
        self.rounds as f64 / (2.0 + 2.0 * delay)
    }

    /// For each rung: λ, mean Q, swap acceptance, exchange acceptance and ln(Z / Z₀), where they are known.
    pub(crate) fn rows(&self) -> Vec<[Option<f64>; 5]> {
        let columns = izip!(
            self.lambdas.clone(),
            self.mean_q(),
            self.swap_acceptance(),
            self.exchange_acceptance(),
            self.log_z()
        );
        let known = |figure: f64| figure.is_finite().then_some(figure);
        columns
            .map(|row| <[f64; 5]>::from(row).map(known))
            .collect()
    }

    pub(crate) fn new(lambdas: Vec<f64>) -> Self {
        Self {
            rungs: vec![Rung::default(); lambdas.len()],
            lambdas,
            ..Self::default()
        }
    }

    /// Adds the measurements of another ensemble on the same ladder.
    pub(crate) fn merge(&mut self, other: &Self) {
        for (own, other) in self.rungs.iter_mut().zip(&other.rungs) {
            own.merge(other);
        }
        self.rounds += other.rounds;
        self.checks += other.checks;
        self.steps += other.steps;
        self.round_trips += other.round_trips;
    }

    pub(crate) fn acceptance(&self, rung: usize) -> f64 {
        self.rungs[rung].accepted as f64 / self.steps as f64
    }

    /// The *activity* of a rung: how often its Q changes within about a thousand steps. Unlike acceptance, it is
    /// not inflated by swaps that leave Q as it is.
    pub(crate) fn activity(&self, rung: usize) -> f64 {
        self.rungs[rung].changes as f64 / self.checks as f64
    }

    /// The share of rounds that ended at a hit on a rung.
    pub(crate) fn hit_share(&self, rung: usize) -> f64 {
        self.rungs[rung].hits as f64 / self.rounds as f64
    }

    /// For each two neighbours, the rate at which their exchanges are rejected.
    pub(crate) fn rejections(&self) -> Vec<f64> {
        let rate = |rung: &Rung| match rung.exchanges {
            0 => 0.0,
            tried => 1.0 - rung.exchange_chance / tried as f64,
        };
        let below_top = &self.rungs[..self.rungs.len() - 1];
        below_top.iter().map(rate).collect()
    }
}
