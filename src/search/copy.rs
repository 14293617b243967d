//! One copy of a subsearch's ladder. It shares nothing with the others, so any thread can take its next turn.

use std::ops::ControlFlow::{self, Break, Continue};

use super::ensemble::Hit;
use super::sampler::Sampler;
use super::solver::{Method, Solver};
use super::subsearch::Subsearch;
use super::warm_start::WarmStart;
use crate::kernel::Watch;
use crate::math::seed;
use crate::problem::State;

/// Each restart moves on by this many random streams. That is more than there are copies, so none shares a stream.
const STREAMS_PER_START: u64 = 1 << 32;

pub struct Found {
    pub state: State,
    pub lambda: f64,
    pub kernel: &'static str,
}

/// Why a turn ended early.
pub enum EarlyEnd {
    Hit(Found),
    CalledOff,
}

impl EarlyEnd {
    fn at(hit: Hit, kernel: &'static str) -> Self {
        Self::Hit(Found {
            state: hit.state,
            lambda: hit.lambda,
            kernel,
        })
    }
}

/// Is asked between rounds, with the steps of the turn so far and the lowest Q, whether to go on.
pub type BetweenRounds<'a> = dyn FnMut(u64, f64) -> bool + 'a;

pub struct LadderCopy<'a> {
    pub subsearch: Subsearch<'a>,
    solver: &'a Solver,
    seed: u64,
    stream: u64,
    /// `None` before its first turn.
    pub sampler: Option<Sampler<'a>>,
    /// The steps of the current turn, over all replicas.
    pub steps: u64,
    /// The lowest Q, also of earlier starts.
    pub best_q: f64,
    trial: Trial,
}

/// A tight fold can settle into an order that has no solution. So one that comes no lower within a trial starts
/// afresh. Each trial is twice as long as the last.
#[derive(Clone, Copy)]
struct Trial {
    /// In steps of each replica.
    length: u64,
    left: u64,
    best_q_before: f64,
}

impl<'a> LadderCopy<'a> {
    /// `number` tells it from the other copies of the run.
    pub fn new(solver: &'a Solver, subsearch: Subsearch<'a>, seed: u64, number: usize) -> Self {
        let length = match subsearch.engine.problem.is_folded() {
            true => (subsearch.share / subsearch.setup.replicas as u64).max(1),
            false => u64::MAX,
        };
        Self {
            subsearch,
            solver,
            seed,
            stream: number as u64,
            sampler: None,
            steps: 0,
            best_q: f64::MAX,
            trial: Trial {
                length,
                left: length,
                best_q_before: f64::MAX,
            },
        }
    }

    /// A further copy, which goes on from where this one stands.
    pub fn copy(&self, number: usize) -> Self {
        let stream = number as u64;
        let sampler = self
            .sampler
            .as_ref()
            .map(|own| own.copy(seed::stream(self.seed, stream)));
        Self {
            sampler,
            stream: stream + STREAMS_PER_START,
            trial: Trial {
                best_q_before: f64::MAX,
                ..self.trial
            },
            ..*self
        }
    }

    /// Takes `length` steps, which are a multiple of the replicas, with its packs on up to `threads()` threads.
    pub fn take_turn(
        &mut self,
        length: u64,
        threads: impl Fn() -> usize,
        goes_on: &mut BetweenRounds,
    ) -> ControlFlow<EarlyEnd> {
        let replicas = self.subsearch.setup.replicas as u64;
        self.steps = 0;
        loop {
            if self.sampler.is_none() {
                self.start(length - self.steps)?;
            }
            let steps = ((length - self.steps) / replicas).min(self.trial.left);
            self.advance(steps, &threads, goes_on)?;
            self.trial.left -= steps;
            if self.steps == length {
                return Continue(());
            }
            self.end_trial();
        }
    }

    fn end_trial(&mut self) {
        let best_q = self
            .sampler
            .as_ref()
            .map_or(f64::MAX, |sampler| sampler.ensemble.best_q());
        let is_trapped = best_q == self.trial.best_q_before;
        let length = self.trial.length.saturating_mul(2);
        self.trial = Trial {
            length,
            left: length,
            best_q_before: if is_trapped { f64::MAX } else { best_q },
        };
        if is_trapped {
            self.sampler = None;
        }
    }

    /// Starts its replicas. A warm start may take `most` steps.
    fn start(&mut self, most: u64) -> ControlFlow<EarlyEnd> {
        let Subsearch { engine, setup, .. } = self.subsearch;
        let mut warm_start = None;
        if self.solver.method == Method::Tempering && self.solver.takes_shortcuts() {
            let rng = seed::stream(self.seed, !self.stream);
            warm_start = WarmStart::new(engine, setup.replicas as u64, most, rng);
        }
        let state = warm_start
            .as_ref()
            .map(|warm_start| warm_start.state.clone());
        let rng = seed::stream(self.seed, self.stream);
        self.stream += STREAMS_PER_START;
        let sampler = Sampler::from_state(self.solver, engine, setup, state, rng, Watch::FirstHit);
        let ensemble = &self.sampler.insert(sampler).ensemble;
        self.best_q = self.best_q.min(ensemble.best_q());
        if let Some(WarmStart {
            kernel,
            lambda,
            steps,
            best_q,
            state,
        }) = warm_start
        {
            self.steps += steps;
            self.best_q = self.best_q.min(best_q);
            if best_q == 0.0 {
                return Break(EarlyEnd::Hit(Found {
                    state,
                    lambda,
                    kernel,
                }));
            }
        }
        match ensemble.hit_at_start() {
            Some(hit) => Break(EarlyEnd::at(hit, engine.kernel.name())),
            None => Continue(()),
        }
    }

    /// Takes `steps` steps in each replica.
    fn advance(
        &mut self,
        steps: u64,
        threads: impl Fn() -> usize,
        goes_on: &mut BetweenRounds,
    ) -> ControlFlow<EarlyEnd> {
        let Some(sampler) = &mut self.sampler else {
            return Continue(());
        };
        let kernel = self.subsearch.engine.kernel.name();
        let replicas = self.subsearch.setup.replicas as u64;
        let last = sampler.steps + steps;
        let round = |sampler: &mut Sampler| {
            if !goes_on(self.steps, self.best_q) {
                return Break(Break(EarlyEnd::CalledOff));
            }
            let from = sampler.steps;
            if from == last {
                return Break(Continue(()));
            }
            let hit = sampler.advance(last - from);
            self.best_q = self.best_q.min(sampler.ensemble.best_q());
            if let Some((step, hit)) = hit {
                self.steps += replicas * (step - from);
                return Break(Break(EarlyEnd::at(hit, kernel)));
            }
            self.steps += replicas * (sampler.steps - from);
            sampler.end_round();
            Continue(())
        };
        sampler.drive(threads, round)
    }
}
