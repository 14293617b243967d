//! Counts solutions: |states| × Z(λ)/Z(0) × P(Q = 0 at λ), by stepping stones along a frozen ladder.
//!
//! A pilot adapts the ladder. Independent ladders then start from its states and measure in
//! batches, over which a jackknife gives the standard error.

use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use itertools::Itertools;
use rayon::prelude::*;

use super::{KeepGoing, count_ladder};
use crate::error::Result;
use crate::kernel::{Engine, Watch};
use crate::presolve::problem::State;
use crate::puzzle::Puzzle;
use crate::search::diagnostics::{Diagnostics, LogSum};
use crate::search::ensemble::Ensemble;
use crate::search::run::verified;
use crate::search::sampler::{Sampler, check_memory};
use crate::search::solver::Solver;
use crate::seed;
use crate::words::plural;

/// The pilot's share of the budget, at most.
const PILOT_SHARE: f64 = 0.25;
const LADDERS: usize = 8;
const BATCHES: usize = 32;
/// The part of a batch that each ladder first leaves out, to forget the start that they share.
const BURN_IN: f64 = 0.5;
/// For a reliable count: round trips for each rung of each ladder, and hits that came from the hot end.
const TRIPS_PER_RUNG: f64 = 0.5;
const FRESH_HITS: u64 = 100;

/// Natural logarithms.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub log: f64,
    pub log_se: f64,
    /// The chance that a random grid is a solution.
    pub log_chance: f64,
}

pub struct Count {
    /// `None` without a hit, which never means that there is no solution.
    pub estimate: Option<Estimate>,
    /// Why the estimate cannot be relied on, and what to change.
    pub doubt: Option<String>,
    pub diagnostics: Diagnostics,
    pub steps: u64,
}

/// The time and the steps, over all replicas, that a stage may take.
#[derive(Clone, Copy)]
struct Budget {
    time: Duration,
    steps: u64,
}

impl Budget {
    fn share(self, share: f64) -> Self {
        let time = Duration::try_from_secs_f64(self.time.as_secs_f64() * share).unwrap_or(Duration::MAX);
        Self { time, steps: (self.steps as f64 * share) as u64 }
    }

    fn less(self, time: Duration, steps: u64) -> Self {
        Self { time: self.time.saturating_sub(time), steps: self.steps.saturating_sub(steps) }
    }
}

#[derive(Clone, Default)]
struct Batch {
    measured: Diagnostics,
    /// Over rounds that ended with Q = 0 on the coldest rung, one over the states that show that grid.
    grids: LogSum,
    fresh_hits: u64,
    /// One of those states, for the verifier.
    example: Option<State>,
}

struct Counter<'a> {
    solver: &'a Solver,
    engine: &'a Engine,
    seed: u64,
    round: u64,
    keep_going: &'a KeepGoing<'a>,
}

pub fn count(
    solver: &Solver,
    puzzle: &Puzzle,
    engine: &Engine,
    seed: u64,
    keep_going: &KeepGoing,
) -> Result<Count> {
    let began = Instant::now();
    let round = solver.exchange_every.unwrap_or((8 * engine.problem.cells() as u64).clamp(128, 4096));
    let counter = Counter { solver, engine, seed, round, keep_going };
    let time = solver.effective_time_limit().unwrap_or(Duration::MAX);
    let budget = Budget { time, steps: solver.max_steps.unwrap_or(u64::MAX) };
    let (lambdas, states, pilot_steps) = counter.pilot(budget.share(PILOT_SHARE))?;

    // Under a budget of steps the result must not depend on the threads. Under one of time it does anyway.
    let threads = solver.thread_count();
    let workers = threads.min((crate::limits::STATE_BYTES / (engine.replica_bytes() * lambdas.len())).max(1));
    let ladders = if solver.max_steps.is_some() { LADDERS } else { LADDERS.next_multiple_of(workers) };
    let (left, batches) = (budget.less(began.elapsed(), pilot_steps), BATCHES.div_ceil(ladders));
    let each = Budget {
        time: left.share(1.0 / ladders.div_ceil(workers) as f64).time,
        steps: left.steps / ladders as u64,
    };
    let measure =
        |ladder: usize| counter.measure(ladder, &lambdas, &states, each, batches, (threads / ladders).max(1));
    let measured: Vec<(Vec<Batch>, u64)> = super::thread_pool(workers.min(ladders))?
        .install(|| (0..ladders).into_par_iter().with_max_len(1).map(measure).collect());

    let steps = pilot_steps + measured.iter().map(|(_, steps)| steps).sum::<u64>();
    let batches =
        measured.into_iter().flat_map(|(batches, _)| batches).filter(|b| b.measured.rounds > 0).collect_vec();
    for state in batches.iter().filter_map(|batch| batch.example.as_ref()) {
        verified(puzzle, engine.problem.grid(state))?;
    }
    let all = pooled(&lambdas, batches.iter());
    let estimate = counter.estimate(&all, &batches);
    Ok(Count { doubt: doubt(&all, &batches, estimate, ladders), estimate, diagnostics: all.measured, steps })
}

impl<'a> Counter<'a> {
    fn sampler(&self, lambdas: &[f64], states: &[State], stream: u64) -> Sampler<'a> {
        let ensemble = Ensemble::new(
            self.engine,
            lambdas.to_vec(),
            states,
            seed::stream(self.seed, stream),
            Watch::Nothing,
        );
        Sampler::on_fixed_ladder(ensemble, self.round)
    }

    /// Steps until the budget is spent, and calls `sample` at the end of each round.
    fn spend(
        &self,
        sampler: &mut Sampler,
        budget: Budget,
        threads: usize,
        mut sample: impl FnMut(&Ensemble),
    ) {
        let (began, last) =
            (Instant::now(), sampler.steps.saturating_add(budget.steps / sampler.ensemble.rungs() as u64));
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

    /// Adapts the ladder in epochs of doubling length. Returns it, a state for each rung, and the steps taken.
    fn pilot(&self, budget: Budget) -> Result<(Vec<f64>, Vec<State>, u64)> {
        let (began, problem, rng) = (Instant::now(), &self.engine.problem, &mut seed::stream(self.seed, 0));
        let mut lambdas = count_ladder::first(self.solver, self.engine, &problem.random_state(rng));
        check_memory(self.engine, lambdas.len())?;
        let mut states = lambdas.iter().map(|_| problem.random_state(rng)).collect_vec();
        let mut steps = 0;
        for epoch in 0..64u32 {
            // Each length is used twice: the first epochs also have to find the number of rungs.
            let (rungs, left) = (lambdas.len(), budget.less(began.elapsed(), steps));
            let length = (16 * self.round.max(1024)).saturating_mul(1 << (epoch / 2));
            let mut sampler = self.sampler(&lambdas, &states, 1 + u64::from(epoch));
            let allowed = Budget { steps: left.steps.min(length.saturating_mul(rungs as u64)), ..left };
            self.spend(&mut sampler, allowed, self.solver.thread_count(), |_| {});
            steps += sampler.steps * rungs as u64;
            states = (0..rungs).map(|rung| sampler.ensemble.state(rung)).collect();
            let measured = &sampler.ensemble.diagnostics;
            if sampler.steps < length {
                break;
            }
            if self.solver.ladder.is_none() {
                let adapted = count_ladder::adapted(self.solver, self.engine, measured);
                let nearest = |lambda: &f64| lambdas.partition_point(|old| old < lambda).min(rungs - 1);
                states = adapted.iter().map(|lambda| states[nearest(lambda)].clone()).collect();
                lambdas = adapted;
            }
            if measured.round_trips >= 8 * rungs as u64 && sampler.ensemble.fresh_hits >= FRESH_HITS {
                break;
            }
        }
        Ok((lambdas, states, steps))
    }

    /// One ladder's batches, and the steps taken.
    fn measure(
        &self,
        ladder: usize,
        lambdas: &[f64],
        states: &[State],
        budget: Budget,
        batches: usize,
        threads: usize,
    ) -> (Vec<Batch>, u64) {
        let (problem, top) = (&self.engine.problem, lambdas.len() - 1);
        let mut sampler = self.sampler(lambdas, states, 100 + ladder as u64);
        sampler.ensemble.measure = true;
        // Only with both spares and repeats do grids differ in how many states show them.
        let varies = problem.places.contains(&None) && !problem.ascending.iter().all_unique();
        let copies = problem.log_copies(&problem.ascending);
        let mut batch = |length: f64| {
            let (mut grids, mut example) = (LogSum::default(), None);
            sampler.ensemble.set_ladder(lambdas.to_vec());
            self.spend(
                &mut sampler,
                budget.share(length / (batches as f64 + BURN_IN)),
                threads,
                |ensemble| {
                    if ensemble.q(top) == 0.0 {
                        example.get_or_insert_with(|| ensemble.state(top));
                        grids.add(-if varies { problem.log_copies(&ensemble.state(top)) } else { copies });
                    }
                },
            );
            Batch {
                measured: sampler.ensemble.diagnostics.clone(),
                fresh_hits: sampler.ensemble.fresh_hits,
                grids,
                example,
            }
        };
        batch(BURN_IN);
        let batches = (0..batches).map(|_| batch(1.0)).collect();
        (batches, sampler.steps * lambdas.len() as u64)
    }

    fn estimate(&self, all: &Batch, batches: &[Batch]) -> Option<Estimate> {
        let (problem, top) = (&self.engine.problem, all.measured.lambdas.len() - 1);
        let log_states = |batch: &Batch| problem.log_states() + batch.measured.log_z()[top];
        let log_count =
            |batch: &Batch| log_states(batch) + batch.grids.log() - (batch.measured.rounds as f64).ln();
        let log = Some(log_count(all)).filter(|log| log.is_finite())?;
        let without = |left_out| {
            pooled(&all.measured.lambdas, batches[..left_out].iter().chain(&batches[left_out + 1..]))
        };
        let logs = (0..batches.len()).map(|left_out| log_count(&without(left_out))).collect_vec();
        let (n, mean) = (logs.len() as f64, logs.iter().sum::<f64>() / logs.len() as f64);
        let log_se = ((n - 1.0) / n * logs.iter().map(|log| (log - mean).powi(2)).sum::<f64>()).sqrt();
        let log_chance = log_states(all) + all.measured.hit_share(top).ln() - problem.stated_log_states;
        Some(Estimate { log, log_se, log_chance })
    }
}

fn pooled<'a>(lambdas: &[f64], batches: impl Iterator<Item = &'a Batch>) -> Batch {
    let mut all = Batch { measured: Diagnostics::new(lambdas.to_vec()), ..Batch::default() };
    for batch in batches {
        all.measured.merge(&batch.measured);
        all.grids.add(batch.grids.log());
        all.fresh_hits += batch.fresh_hits;
    }
    all
}

fn doubt(all: &Batch, batches: &[Batch], estimate: Option<Estimate>, ladders: usize) -> Option<String> {
    let (measured, rungs) = (&all.measured, all.measured.lambdas.len());
    let needed = (TRIPS_PER_RUNG * (rungs * ladders) as f64).max(100.0) as u64;
    let remedy = match () {
        _ if measured.rejections().iter().any(|&r| r > 0.95) => {
            "raise --replicas or the budget, or leave out --ladder"
        }
        _ if measured.activity(rungs - 1) > 0.5 && measured.hit_share(rungs - 1) < 1e-3 => {
            "raise the budget or the top of --ladder"
        }
        _ => "raise --time-limit or --max-steps",
    };
    let cause = match estimate {
        None => "no solution was seen, which does not show that there is none".into(),
        _ if measured.round_trips < needed => {
            format!("{}, where {needed} are needed", plural(measured.round_trips, "round trip"))
        }
        _ if all.fresh_hits < FRESH_HITS => {
            format!("{}, where {FRESH_HITS} are needed", plural(all.fresh_hits, "independent hit"))
        }
        _ if batches.len() < BATCHES => "some batches did not run".into(),
        Some(estimate) if estimate.log_se < 0.3 => return None,
        Some(_) => "the batches disagree too much for an error bar".into(),
    };
    Some(format!("{cause}; {remedy}"))
}
