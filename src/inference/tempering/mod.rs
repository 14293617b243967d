//! Parallel tempering for inference, where every rung must sample exp(−λQ) exactly.
//!
//! A ladder here starts at λ = 0, where Z is known and a replica forgets its past. A `pilot` run finds the rungs,
//! and `batches` then measure on them.

mod batches;
mod pilot;
mod reweighting;
mod spacing;
mod task;

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use crate::base::observer::REPORT_EVERY;
use crate::kernel::{Engine, Watch};
use crate::math::seed::{self, Generator};
use crate::problem::State;
use crate::search::{Ensemble, Sampler};
pub use batches::Batches;
pub use reweighting::Reweighting;
pub use spacing::{Goal, more_budget, remedy};
pub use task::{Budget, Task};

/// The steps between exchanges for each free cell, and their bounds. Set by the standard error of counts of
/// squares of order 6 and 10.
const ROUND_PER_CELL: u64 = 8;
const SHORTEST_ROUND: u64 = 128;
const LONGEST_ROUND: u64 = 4096;

pub const NO_HIT: &str = "no solution was seen, which does not show that there is none";

/// A ladder with a state on each rung, from which samplers can start.
pub struct Snapshot {
    pub lambdas: Vec<f64>,
    pub states: Vec<State>,
    /// [`Ensemble::hit_q`].
    pub hit_q: i64,
}

/// Called at the end of each round.
pub type OnRound<'l> = dyn FnMut(&Ensemble) -> ControlFlow<()> + 'l;

/// Runs ladders on one problem, within a task's budget.
pub struct Tempering<'a> {
    pub task: &'a Task<'a>,
    pub engine: &'a Engine,
}

impl<'a> Tempering<'a> {
    pub fn round(&self) -> u64 {
        let by_size = ROUND_PER_CELL * self.engine.problem.cells() as u64;
        let by_size = by_size.clamp(SHORTEST_ROUND, LONGEST_ROUND);
        self.task.solver.exchange_every.unwrap_or(by_size)
    }

    pub fn sampler(&self, snapshot: &Snapshot, rng: Generator) -> Sampler<'a> {
        let lambdas = snapshot.lambdas.clone();
        let mut ensemble =
            Ensemble::new(self.engine, lambdas, &snapshot.states, rng, Watch::Nothing);
        ensemble.hit_q = snapshot.hit_q;
        Sampler::on_fixed_ladder(ensemble, self.round())
    }

    /// A sampler with the task's next seed. Samplers that run in parallel must not use this, as their order would
    /// decide their seeds.
    pub fn next_sampler(&self, snapshot: &Snapshot) -> Sampler<'a> {
        self.sampler(snapshot, seed::stream(self.task.next_seed(), 0))
    }

    /// The most ladders that can run side by side.
    pub fn workers(&self, snapshot: &Snapshot) -> usize {
        let in_memory = self.engine.most_replicas() / snapshot.lambdas.len();
        self.task.solver.thread_count().min(in_memory).max(1)
    }

    /// Steps until the budget is spent, the work is cancelled, or `on_round` breaks.
    pub fn spend(
        &self,
        sampler: &mut Sampler,
        budget: Budget,
        threads: usize,
        on_round: &mut OnRound,
    ) {
        let began = Instant::now();
        let rungs = sampler.ensemble.rungs() as u64;
        let first = sampler.steps;
        let last = budget
            .steps
            .map_or(u64::MAX, |steps| first.saturating_add(steps / rungs));
        let mut next_report = Duration::ZERO;
        let turn = |sampler: &mut Sampler| {
            let elapsed = began.elapsed();
            if sampler.steps == last || elapsed >= budget.time {
                return Break(());
            }
            if elapsed >= next_report {
                next_report = elapsed + REPORT_EVERY;
                self.task.report()?;
            }
            sampler.advance(last - sampler.steps);
            if !sampler.round_is_over() {
                return Continue(());
            }
            let verdict = on_round(&sampler.ensemble);
            sampler.end_round();
            verdict
        };
        sampler.drive(|| threads, turn);
        self.task.add_steps((sampler.steps - first) * rungs);
    }
}

impl Snapshot {
    /// Where an ensemble stands.
    pub fn of(ensemble: &Ensemble) -> Self {
        Self {
            lambdas: ensemble.lambdas().to_vec(),
            states: (0..ensemble.rungs())
                .map(|rung| ensemble.state(rung))
                .collect(),
            hit_q: ensemble.hit_q,
        }
    }

    /// Each new rung takes the state of the nearest old one that is no hotter.
    fn moved_to(&self, lambdas: Vec<f64>) -> Self {
        let top = self.lambdas.len() - 1;
        let nearest = |lambda: &f64| self.lambdas.partition_point(|old| old < lambda).min(top);
        let state = |lambda| self.states[nearest(lambda)].clone();
        Self {
            states: lambdas.iter().map(state).collect(),
            lambdas,
            hit_q: self.hit_q,
        }
    }
}
