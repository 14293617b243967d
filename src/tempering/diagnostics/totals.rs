//! Sums over the rounds of a ladder, from which its averages and rates follow.

use std::ops::Range;

use crate::math::statistics::LogSum;

/// Sums over some rounds on one ladder. Rungs count from 0, at the smallest λ.
#[derive(Debug, Clone, Default)]
pub struct Totals {
    pub lambdas: Vec<f64>,
    pub rungs: Vec<Rung>,
    pub rounds: u64,
    /// How often it was checked whether each replica's Q had changed.
    pub checks: u64,
    /// Steps of each replica.
    pub steps: u64,
    /// Journeys of a replica from the hottest rung to the coldest and back.
    pub round_trips: u64,
}

/// The sums for one rung. Q is sampled at the end of each round.
#[derive(Debug, Clone, Default)]
pub struct Rung {
    pub q: f64,
    pub q_squared: f64,
    /// Rounds that ended at the goal.
    pub visits: u64,
    /// Rounds that ended at the lowest Q that the ladder had seen, and that above the goal.
    pub at_lowest: u64,
    /// The checks at which the replica's Q had changed since the one before.
    pub changes: u64,
    pub accepted: u64,
    /// See [`Reading::moved`](crate::tempering::Reading::moved).
    pub moved: u64,
    /// See [`Reading::resisted`](crate::tempering::Reading::resisted).
    pub resisted: u64,
    /// The chances of accepting an exchange with the next rung, and how many were tried.
    pub exchange_chance: f64,
    pub exchanges: u64,
    /// The stepping stones for log Z: the totals of exp(−(λ′ − λ)Q), with λ′ halfway to the next rung, and with λ′
    /// halfway to the one before.
    pub stone_up: LogSum,
    pub stone_down: LogSum,
}

impl Rung {
    fn merge(&mut self, other: &Self) {
        self.q += other.q;
        self.q_squared += other.q_squared;
        self.visits += other.visits;
        self.at_lowest += other.at_lowest;
        self.changes += other.changes;
        self.accepted += other.accepted;
        self.moved += other.moved;
        self.resisted += other.resisted;
        self.exchange_chance += other.exchange_chance;
        self.exchanges += other.exchanges;
        self.stone_up.merge(other.stone_up);
        self.stone_down.merge(other.stone_down);
    }
}

impl Totals {
    pub fn new(lambdas: Vec<f64>) -> Self {
        Self {
            rungs: vec![Rung::default(); lambdas.len()],
            lambdas,
            ..Self::default()
        }
    }

    /// The sum of some totals, all on the ladder `lambdas`.
    pub fn pooled<'a>(lambdas: &[f64], parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut pooled = Self::new(lambdas.to_vec());
        for part in parts {
            pooled.merge(part);
        }
        pooled
    }

    /// Adds further rounds on the same ladder.
    pub fn merge(&mut self, other: &Self) {
        for (own, other) in self.rungs.iter_mut().zip(&other.rungs) {
            own.merge(other);
        }
        self.rounds += other.rounds;
        self.checks += other.checks;
        self.steps += other.steps;
        self.round_trips += other.round_trips;
    }

    /// Reweights a sample of Q on a rung to the λ halfway to each neighbour.
    pub fn add_stepping_stones(&mut self, rung: usize, q: f64) {
        let halfway = |other: &f64| (self.lambdas[rung] - other) / 2.0 * q;
        if let Some(next) = self.lambdas.get(rung + 1) {
            self.rungs[rung].stone_up.add(halfway(next));
        }
        if let Some(before) = self.lambdas[..rung].last() {
            self.rungs[rung].stone_down.add(halfway(before));
        }
    }

    pub fn mean_q(&self, rung: usize) -> f64 {
        self.rungs[rung].q / self.rounds as f64
    }

    pub fn variance_of_q(&self, rung: usize) -> f64 {
        let mean = self.mean_q(rung);
        self.rungs[rung].q_squared / self.rounds as f64 - mean * mean
    }

    /// How many independent samples the rounds are worth for the total Q on some rungs, if `segments` are their parts.
    /// That is the variance of the total over that of its mean, which the means of the segments give. A Q that still
    /// drifts makes those differ, and so gives few samples.
    pub fn effective_samples(&self, segments: &[&Self], rungs: Range<usize>) -> f64 {
        let mean = |totals: &Self| rungs.clone().map(|rung| totals.mean_q(rung)).sum::<f64>();
        let squared_gap =
            |segment: &&Self| segment.rounds as f64 * (mean(segment) - mean(self)).powi(2);
        let spread = segments.iter().map(squared_gap).sum::<f64>() / (segments.len() as f64 - 1.0);
        let variance: f64 = rungs.clone().map(|rung| self.variance_of_q(rung)).sum();
        match variance / spread {
            share if share.is_nan() => 0.0,
            share => self.rounds as f64 * share.min(1.0),
        }
    }

    /// The share of a rung's steps that were accepted.
    pub fn acceptance(&self, rung: usize) -> f64 {
        self.rungs[rung].accepted as f64 / self.steps as f64
    }

    /// The *mobility* of a rung: of the steps that would change its cost, the share that were accepted. It tends to 1 as
    /// λ falls. Half a step is added to both, so that it is never 0.
    pub fn mobility(&self, rung: usize) -> f64 {
        let Rung {
            accepted, moved, ..
        } = self.rungs[rung];
        (moved as f64 + 0.5) / ((moved + self.steps - accepted) as f64 + 0.5)
    }

    /// The *resistance* of a rung: the steps that the objective has kept from lowering Q, for each that has moved.
    /// Half a step is added to both.
    pub fn resistance(&self, rung: usize) -> f64 {
        let Rung {
            resisted, moved, ..
        } = self.rungs[rung];
        (resisted as f64 + 0.5) / (moved as f64 + 0.5)
    }

    /// The *activity* of a rung: how often its Q changes within about a thousand steps. Unlike acceptance, it is
    /// not inflated by moves that leave Q as it is.
    pub fn activity(&self, rung: usize) -> f64 {
        self.rungs[rung].changes as f64 / self.checks as f64
    }

    /// The share of rounds that ended at the goal on a rung.
    pub fn visit_share(&self, rung: usize) -> f64 {
        self.rungs[rung].visits as f64 / self.rounds as f64
    }

    /// For each two neighbours, the rate at which their exchanges are rejected.
    pub fn rejections(&self) -> Vec<f64> {
        let rate = |rung: &Rung| match rung.exchanges {
            0 => 0.0,
            tried => 1.0 - rung.exchange_chance / tried as f64,
        };
        let below_top = &self.rungs[..self.rungs.len() - 1];
        below_top.iter().map(rate).collect()
    }

    /// ln(Z / Z₀) at each rung. It is not finite beyond the first rung unless the stepping stones were gathered.
    pub fn log_z(&self) -> Vec<f64> {
        let mut logs = vec![0.0; self.rungs.len()];
        for (below, two) in self.rungs.windows(2).enumerate() {
            logs[below + 1] = logs[below] + two[0].stone_up.log() - two[1].stone_down.log();
        }
        logs
    }
}
