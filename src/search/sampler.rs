//! Runs an ensemble round by round, and changes its λ between rounds as the method demands.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::ensemble::{Ensemble, Hit};
use super::prepare::Setup;
use super::solver::{Method, Solver};
use super::tuner::Tuner;
use crate::kernel::{Engine, MOST_STEPS, Watch};
use crate::math::seed::Generator;
use crate::problem::State;
use crate::tempering::ladder::Ladder;

/// Runs shorter than this never start a thread.
const SOLO_TIME: Duration = Duration::from_millis(1);
/// The most work between two readings of the clock, as steps × replicas × terms a cell. It takes some tens of
/// milliseconds.
const MOST_WORK: usize = 1 << 22;
/// A step with fewer terms a cell takes about as long as one with this many.
const LEAST_DEPTH: usize = 4;
/// The rounds of the first pass of annealing.
const FIRST_PASS: u64 = 16;

#[derive(Clone)]
enum Schedule {
    Fixed,
    Tuned(Tuner),
    Anneal {
        ladder: Ladder,
        round: u64,
        rounds: u64,
    },
}

pub struct Sampler<'a> {
    pub ensemble: Ensemble<'a>,
    schedule: Schedule,
    round: u64,
    /// Steps of each replica so far.
    pub steps: u64,
}

impl<'a> Sampler<'a> {
    pub fn new(
        solver: &Solver,
        engine: &'a Engine,
        setup: Setup,
        rng: Generator,
        watch: Watch,
    ) -> Self {
        Self::from_state(solver, engine, setup, None, rng, watch)
    }

    /// All replicas start from `state`, or else each from a random one.
    pub fn from_state(
        solver: &Solver,
        engine: &'a Engine,
        setup: Setup,
        state: Option<State>,
        rng: Generator,
        watch: Watch,
    ) -> Self {
        let guess = engine.kernel.guess(&engine.problem);
        let (lambdas, schedule) = match (solver.method, &solver.ladder) {
            (Method::Tempering, Some(ladder)) => (ladder.lambdas(setup.replicas), Schedule::Fixed),
            (Method::Tempering, None) => {
                let tuner = Tuner::new(engine, &guess, watch);
                let first = tuner.first_span(guess);
                (
                    engine.kernel.first_rungs(&first, setup.replicas),
                    Schedule::Tuned(tuner),
                )
            }
            (Method::Chain, _) => (
                vec![solver.lambda.unwrap_or(guess.at(0.5))],
                Schedule::Fixed,
            ),
            (Method::Anneal, ladder) => {
                let ladder = ladder.clone().unwrap_or(guess);
                (
                    vec![ladder.at(0.0)],
                    Schedule::Anneal {
                        ladder,
                        round: 0,
                        rounds: FIRST_PASS,
                    },
                )
            }
        };
        let mut ensemble = match state {
            Some(state) => Ensemble::new(engine, lambdas, &vec![state; setup.replicas], rng, watch),
            None => Ensemble::random(engine, lambdas, rng, watch),
        };
        ensemble.measure = solver.log_z && engine.kernel.samples();
        Self {
            ensemble,
            schedule,
            round: setup.round,
            steps: 0,
        }
    }

    pub fn on_fixed_ladder(ensemble: Ensemble<'a>, round: u64) -> Self {
        Self {
            ensemble,
            schedule: Schedule::Fixed,
            round,
            steps: 0,
        }
    }

    /// A sampler that goes on from here with other random numbers.
    pub fn copy(&self, rng: Generator) -> Self {
        Self {
            ensemble: self.ensemble.copy(rng),
            schedule: self.schedule.clone(),
            round: self.round,
            steps: 0,
        }
    }

    /// Stops adapting an automatic ladder.
    pub fn freeze(&mut self) {
        if let Schedule::Tuned(_) = self.schedule {
            self.schedule = Schedule::Fixed;
        }
    }

    /// The smallest and largest λ: of the ladder as it stands, or of the whole annealing schedule.
    pub fn lambda_range(&self) -> (f64, f64) {
        let lambdas = match &self.schedule {
            Schedule::Anneal { ladder, .. } => &ladder.0,
            _ => self.ensemble.lambdas(),
        };
        (lambdas[0], lambdas[lambdas.len() - 1])
    }

    /// Takes at most `most` steps in each replica, and no more than finish the round. Returns the
    /// first hit, and the step of each replica at which it came. Results do not depend on `most`.
    pub fn advance(&mut self, most: u64) -> Option<(u64, Hit)> {
        let work = self.ensemble.rungs() * self.ensemble.engine.depth.max(LEAST_DEPTH);
        let chunk = (MOST_WORK / work).clamp(1, MOST_STEPS as usize) as u64;
        let steps = most.min(chunk).min(self.round - self.steps % self.round);
        let hit = self
            .ensemble
            .advance(steps as u32)
            .map(|hit| (self.steps + u64::from(hit.step), hit));
        self.steps += steps;
        hit
    }

    pub fn round_is_over(&self) -> bool {
        self.steps.is_multiple_of(self.round)
    }

    /// If a round has just ended, exchanges and moves λ on. Call it between calls of `advance`.
    pub fn end_round(&mut self) {
        if !self.round_is_over() {
            return;
        }
        self.ensemble.exchange();
        match &mut self.schedule {
            Schedule::Fixed => {}
            Schedule::Tuned(tuner) => tuner.adapt(&mut self.ensemble),
            Schedule::Anneal {
                ladder,
                round,
                rounds,
            } => {
                *round += 1;
                if *round == *rounds {
                    *round = 0;
                    *rounds *= 2;
                }
                self.ensemble
                    .set_ladder(vec![ladder.at(*round as f64 / (*rounds - 1) as f64)]);
            }
        }
    }

    /// Calls `turn` until it breaks, with the packs spread over up to `threads()` threads.
    pub fn drive<T>(
        &mut self,
        threads: impl FnOnce() -> usize,
        mut turn: impl FnMut(&mut Self) -> ControlFlow<T>,
    ) -> T {
        let start = Instant::now();
        while self.ensemble.workers.len() == 1 || start.elapsed() < SOLO_TIME {
            if let ControlFlow::Break(result) = turn(self) {
                return result;
            }
        }
        let result = crossbeam::scope(|scope| {
            let _guard = self.ensemble.workers.spawn(scope, threads());
            loop {
                if let ControlFlow::Break(result) = turn(self) {
                    return result;
                }
            }
        });
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }
}
