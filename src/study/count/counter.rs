//! Runs the ladders of a count: a pilot that adapts, then independent ones that measure in batches.

use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::batch::{BATCHES, Batch, FRESH_HITS};
use super::ladder;
use crate::error::Result;
use crate::kernel::{Engine, Watch};
use crate::problem::State;
use crate::search::LogSum;
use crate::search::ensemble::Ensemble;
use crate::search::sampler::Sampler;
use crate::search::solver::Solver;
use crate::seed;
use crate::study::threads;

// The tuned constants here are set by the standard error on squares of order 6 and 10.

/// The pilot's share of the budget, at most.
const PILOT_SHARE: f64 = 0.25;
/// The pilot's first epochs have this many rounds, each counted as at least so many steps.
const PILOT_ROUNDS: u64 = 16;
const PILOT_ROUND_STEPS: u64 = 1024;
/// The pilot may end once an epoch has this many round trips for each rung.
const PILOT_TRIPS_PER_RUNG: u64 = 8;
/// Epochs double, so no budget lasts for more. Their streams of draws come before the ladders'.
const MOST_EPOCHS: u64 = 64;
const FIRST_LADDER_STREAM: u64 = 100;
/// The steps between exchanges for each free cell, and their bounds.
const ROUND_PER_CELL: u64 = 8;
const SHORTEST_ROUND: u64 = 128;
const LONGEST_ROUND: u64 = 4096;
/// Independent ladders, so that one which is trapped shows in the error bar.
const LADDERS: usize = 8;
/// The part of a batch that each ladder first leaves out, to forget the start that they share.
const BURN_IN: f64 = 0.5;

/// The time and the steps, over all replicas, that a stage may take.
#[derive(Clone, Copy)]
struct Budget {
    time: Duration,
    steps: u64,
}

impl Budget {
    fn share(self, share: f64) -> Self {
        let time =
            Duration::try_from_secs_f64(self.time.as_secs_f64() * share).unwrap_or(Duration::MAX);
        Self {
            time,
            steps: (self.steps as f64 * share) as u64,
        }
    }

    fn less(self, time: Duration, steps: u64) -> Self {
        Self {
            time: self.time.saturating_sub(time),
            steps: self.steps.saturating_sub(steps),
        }
    }
}

/// A ladder with a state on each rung.
struct Footing {
    lambdas: Vec<f64>,
    states: Vec<State>,
}

pub struct Measurements {
    pub lambdas: Vec<f64>,
    /// Those that ran for a round at least.
    pub batches: Vec<Batch>,
    pub ladders: usize,
    pub steps: u64,
}

pub struct Counter<'a> {
    pub solver: &'a Solver,
    pub engine: &'a Engine,
    pub seed: u64,
    /// Asked after each few steps, from any thread.
    pub keep_going: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Counter<'a> {
    /// Spends the solver's budget, whose time runs from `began`.
    pub fn run(&self, began: Instant) -> Result<Measurements> {
        let budget = Budget {
            time: self.solver.effective_time_limit().unwrap_or(Duration::MAX),
            steps: self.solver.max_steps.unwrap_or(u64::MAX),
        };
        let (footing, mut steps) =
            self.pilot(budget.less(began.elapsed(), 0).share(PILOT_SHARE))?;

        let threads = self.solver.thread_count();
        let workers = threads
            .min(self.engine.most_replicas() / footing.lambdas.len())
            .max(1);
        // Under a budget of steps the result must not depend on the threads. Under one of time it does anyway.
        let ladders = if self.solver.max_steps.is_some() {
            LADDERS
        } else {
            LADDERS.next_multiple_of(workers)
        };
        let left = budget.less(began.elapsed(), steps);
        let each = Budget {
            time: left.share(1.0 / ladders.div_ceil(workers) as f64).time,
            steps: left.steps / ladders as u64,
        };
        let measure = |ladder: usize| {
            // On a large puzzle, even setting up a ladder takes time.
            let set_up = Instant::now();
            if began.elapsed() >= budget.time || !(self.keep_going)() {
                return (Vec::new(), 0);
            }
            let sampler = self.sampler(&footing, FIRST_LADDER_STREAM + ladder as u64);
            let time = each
                .time
                .saturating_sub(set_up.elapsed())
                .min(budget.time.saturating_sub(began.elapsed()));
            self.measure(
                sampler,
                Budget { time, ..each },
                BATCHES.div_ceil(ladders),
                (threads / ladders).max(1),
            )
        };
        let all = || {
            (0..ladders)
                .into_par_iter()
                .with_max_len(1)
                .map(measure)
                .collect::<Vec<_>>()
        };
        let mut batches = Vec::new();
        for (own, taken) in threads::pool(workers.min(ladders))?.install(all) {
            batches.extend(own.into_iter().filter(|batch| batch.measured.rounds > 0));
            steps += taken;
        }
        Ok(Measurements {
            lambdas: footing.lambdas,
            batches,
            ladders,
            steps,
        })
    }

    fn round(&self) -> u64 {
        let by_size = ROUND_PER_CELL * self.engine.problem.cells() as u64;
        self.solver
            .exchange_every
            .unwrap_or(by_size.clamp(SHORTEST_ROUND, LONGEST_ROUND))
    }

    fn sampler(&self, footing: &Footing, stream: u64) -> Sampler<'a> {
        let rng = seed::stream(self.seed, stream);
        let ensemble = Ensemble::new(
            self.engine,
            footing.lambdas.clone(),
            &footing.states,
            rng,
            Watch::Nothing,
        );
        Sampler::on_fixed_ladder(ensemble, self.round())
    }

    /// Steps until the budget is spent, and calls `sample` at the end of each round.
    fn spend(
        &self,
        sampler: &mut Sampler,
        budget: Budget,
        threads: usize,
        mut sample: impl FnMut(&Ensemble),
    ) {
        let began = Instant::now();
        let last = sampler
            .steps
            .saturating_add(budget.steps / sampler.ensemble.rungs() as u64);
        let turn = |sampler: &mut Sampler| {
            if sampler.steps == last || began.elapsed() >= budget.time || !(self.keep_going)() {
                return Break(());
            }
            sampler.advance(last - sampler.steps);
            if sampler.round_is_over() {
                sample(&sampler.ensemble);
            }
            sampler.end_round();
            Continue(())
        };
        sampler.drive(|| threads, turn);
    }

    /// Adapts the ladder in epochs of doubling length. Returns it, and the steps taken.
    fn pilot(&self, budget: Budget) -> Result<(Footing, u64)> {
        let began = Instant::now();
        let problem = &self.engine.problem;
        let rng = &mut seed::stream(self.seed, 0);
        let lambdas = ladder::first(self.solver, self.engine, &problem.random_state(rng));
        self.engine.check_memory(lambdas.len())?;
        let states = lambdas.iter().map(|_| problem.random_state(rng)).collect();
        let mut footing = Footing { lambdas, states };
        let mut steps = 0;
        for epoch in 0..MOST_EPOCHS {
            let rungs = footing.lambdas.len();
            let left = budget.less(began.elapsed(), steps);
            // Each length is used twice: the first epochs also have to find the number of rungs.
            let length = self
                .round()
                .max(PILOT_ROUND_STEPS)
                .saturating_mul(PILOT_ROUNDS << (epoch / 2));
            let allowed = Budget {
                steps: left.steps.min(length.saturating_mul(rungs as u64)),
                ..left
            };
            let mut sampler = self.sampler(&footing, 1 + epoch);
            self.spend(&mut sampler, allowed, self.solver.thread_count(), |_| {});
            steps += sampler.steps * rungs as u64;
            footing.states = (0..rungs)
                .map(|rung| sampler.ensemble.state(rung))
                .collect();
            if sampler.steps < length {
                break;
            }
            let measured = &sampler.ensemble.diagnostics;
            if self.solver.ladder.is_none() {
                footing = footing.moved_to(ladder::adapted(self.solver, self.engine, measured));
            }
            let mixes = measured.round_trips >= PILOT_TRIPS_PER_RUNG * rungs as u64;
            if mixes && sampler.ensemble.fresh_hits >= FRESH_HITS {
                break;
            }
        }
        Ok((footing, steps))
    }

    /// One ladder's batches, and the steps taken.
    fn measure(
        &self,
        mut sampler: Sampler,
        budget: Budget,
        batches: usize,
        threads: usize,
    ) -> (Vec<Batch>, u64) {
        sampler.ensemble.measure = true;
        let part = |length: f64| budget.share(length / (batches as f64 + BURN_IN));
        self.batch(&mut sampler, part(BURN_IN), threads);
        let batches = (0..batches)
            .map(|_| self.batch(&mut sampler, part(1.0), threads))
            .collect();
        (batches, sampler.steps * sampler.ensemble.rungs() as u64)
    }

    fn batch(&self, sampler: &mut Sampler, budget: Budget, threads: usize) -> Batch {
        let problem = &self.engine.problem;
        let top = sampler.ensemble.rungs() - 1;
        // Only with both spares and repeats do grids differ in how many states show them.
        let has_repeats = problem.ascending.windows(2).any(|two| two[0] == two[1]);
        let varies = has_repeats && problem.places.contains(&None);
        let copies = problem.log_copies(&problem.ascending);
        let mut grids = LogSum::default();
        let mut example = None;
        sampler
            .ensemble
            .set_ladder(sampler.ensemble.lambdas().to_vec());
        self.spend(sampler, budget, threads, |ensemble| {
            if ensemble.q(top) == 0.0 {
                example.get_or_insert_with(|| ensemble.state(top));
                grids.add(-if varies {
                    problem.log_copies(&ensemble.state(top))
                } else {
                    copies
                });
            }
        });
        let ensemble = &sampler.ensemble;
        Batch {
            measured: ensemble.diagnostics.clone(),
            fresh_hits: ensemble.fresh_hits,
            grids,
            example,
        }
    }
}

impl Footing {
    /// Each new rung takes the state of the nearest old one that is no hotter.
    fn moved_to(&self, lambdas: Vec<f64>) -> Self {
        let top = self.lambdas.len() - 1;
        let nearest = |lambda: &f64| self.lambdas.partition_point(|old| old < lambda).min(top);
        let states = lambdas
            .iter()
            .map(|lambda| self.states[nearest(lambda)].clone())
            .collect();
        Self { lambdas, states }
    }
}
