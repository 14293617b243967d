//! Ladders in equilibrium, where every rung samples exp(−λQ) exactly.
//!
//! A ladder here starts at λ = 0, where Z is known and a replica is drawn afresh. A `pilot` run finds the rungs, by
//! the rules in `spacing`. Then `segments` measure on them, or `drawing` takes independent draws. All stages of one
//! `task` share its budget.

mod drawing;
mod pilot;
mod reweighting;
mod segments;
mod spacing;
mod task;
mod thinning;

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use super::ensemble::Ensemble;
use super::sampler::Sampler;
use super::target::{Target, Watch};
use crate::base::observer::REPORT_EVERY;
use crate::math::seed::{self, Generator};
use crate::tempering::Budget;
pub use drawing::{DrawCounter, DrawTotals, Drawing};
pub use reweighting::Reweighting;
pub use segments::{SEGMENTS, Segments};
pub use spacing::{ColdEnd, more_budget, remedy};
pub use task::Task;

/// The steps between exchanges for each variable, and their bounds. Set by the standard error of counts of
/// squares of order 6 and 10.
const ROUND_PER_VARIABLE: u64 = 8;
const SHORTEST_ROUND: u64 = 128;
const LONGEST_ROUND: u64 = 4096;

pub const NO_VISIT: &str = "no solution was seen, which does not show that there is none";

/// A ladder with a state on each rung, from which samplers can start.
pub struct Snapshot<S> {
    pub lambdas: Vec<f64>,
    pub states: Vec<S>,
    /// [`Ensemble::goal`].
    pub goal: f64,
}

/// Called at the end of each round.
pub type OnRound<'f, T> = dyn FnMut(&Ensemble<T>) -> ControlFlow<()> + Send + 'f;

/// Runs ladders on one target, within a task's budget.
pub struct Sampling<'a, T> {
    pub task: &'a Task<'a>,
    pub target: &'a T,
}

impl<'a, T: Target> Sampling<'a, T> {
    pub fn round(&self) -> u64 {
        let by_size = ROUND_PER_VARIABLE * self.target.profile().size as u64;
        let by_size = by_size.clamp(SHORTEST_ROUND, LONGEST_ROUND);
        self.task.options.exchange_every.unwrap_or(by_size)
    }

    pub fn sampler(&self, snapshot: &Snapshot<T::State>, rng: Generator) -> Sampler<'a, T> {
        let lambdas = snapshot.lambdas.clone();
        let mut ensemble =
            Ensemble::new(self.target, lambdas, &snapshot.states, rng, Watch::Nothing);
        ensemble.goal = snapshot.goal;
        ensemble.history = None;
        ensemble.redraws = snapshot.lambdas[0] == 0.0;
        Sampler::on_fixed_ladder(ensemble, self.round())
    }

    /// A sampler with the task's next seed. Samplers that run in parallel must not use this, as their order would
    /// decide their seeds.
    pub fn next_sampler(&self, snapshot: &Snapshot<T::State>) -> Sampler<'a, T> {
        self.sampler(snapshot, seed::stream(self.task.next_seed(), 0))
    }

    /// The most ladders that can run side by side.
    pub fn workers(&self, snapshot: &Snapshot<T::State>) -> usize {
        let in_memory = self.target.profile().most_replicas() / snapshot.lambdas.len();
        self.task.options.thread_count().min(in_memory).max(1)
    }

    /// Steps until the budget is spent, the work is cancelled, or `on_round` breaks.
    pub fn spend(
        &self,
        sampler: &mut Sampler<T>,
        budget: Budget,
        threads: usize,
        on_round: &mut OnRound<T>,
    ) {
        let began = Instant::now();
        let rungs = sampler.ensemble.rungs() as u64;
        let first = sampler.steps;
        let last = budget
            .steps
            .map_or(u64::MAX, |steps| first.saturating_add(steps / rungs));
        let mut next_report = Duration::ZERO;
        let mut check_clock = || {
            let elapsed = began.elapsed();
            if elapsed >= budget.time {
                return Break(());
            }
            if elapsed >= next_report {
                next_report = elapsed + REPORT_EVERY;
                self.task.report()?;
            }
            Continue(())
        };
        if check_clock().is_continue() {
            let _ = sampler.run(last, &|| threads, &mut |sampler, _| {
                if sampler.is_exchange_due {
                    on_round(&sampler.ensemble)?;
                }
                check_clock()
            });
            sampler.end_round();
        }
        self.task.add_steps((sampler.steps - first) * rungs);
    }
}

impl<S: Clone> Snapshot<S> {
    /// Where an ensemble stands.
    pub fn of(ensemble: &Ensemble<impl Target<State = S>>) -> Self {
        Self {
            lambdas: ensemble.lambdas().to_vec(),
            states: (0..ensemble.rungs())
                .map(|rung| ensemble.state(rung))
                .collect(),
            goal: ensemble.goal,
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
            goal: self.goal,
        }
    }
}
