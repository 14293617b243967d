//! The ladder for counting: from λ = 0, where Z is known, to a λ at which hits are common.

use crate::kernel::{Engine, reference};
use crate::limits;
use crate::presolve::problem::State;
use crate::search::diagnostics::Diagnostics;
use crate::search::ladder::{Ladder, equalise};
use crate::search::solver::Solver;
use crate::search::tuner::{self, FROZEN, NUDGE};

/// The coldest rung should be at Q = 0 for a share of the time between these. Colder ones only slow
/// the round trips. Set, like the next, by the standard error on squares of order 6 and 10.
const FEW_HITS: f64 = 0.05;
const ENOUGH_HITS: f64 = 0.25;
/// Rungs for each unit of the barrier Λ.
const RUNGS_PER_BARRIER: f64 = 2.0;

/// The user's ladder with λ = 0 put first, or a first guess. `state` is any random one.
pub fn first(solver: &Solver, engine: &Engine, state: &State) -> Vec<f64> {
    let rungs = solver.stated_replicas().unwrap_or(32);
    let guess = || {
        // The first step is about one over the spread of Q at λ = 0.
        let (problem, coldest) = (&engine.problem, tuner::guess(engine).at(1.0));
        let q = reference::parts(problem, state).iter().sum::<i64>() as f64 / problem.unit as f64;
        Ladder(vec![(0.3 * (problem.terms.len().max(1) as f64).sqrt() / q).min(coldest / 8.0), coldest])
    };
    match solver.ladder.clone().unwrap_or_else(guess) {
        ladder if ladder.0[0] == 0.0 => ladder.lambdas(rungs),
        ladder if rungs == 2 => vec![0.0, ladder.at(1.0)],
        ladder => [vec![0.0], ladder.lambdas(ladder.rungs().unwrap_or(rungs - 1))].concat(),
    }
}

/// A better ladder: its cold end moved, enough rungs for its barrier, and equal rejection rates.
pub fn adapted(solver: &Solver, engine: &Engine, measured: &Diagnostics) -> Vec<f64> {
    let (mut lambdas, mut rejections) = (measured.lambdas.clone(), measured.rejections());
    let top = lambdas.len() - 1;
    let is_cold_enough =
        |&rung: &usize| measured.hit_share(rung) >= ENOUGH_HITS || measured.activity(rung) < FROZEN / 4.0;
    if let Some(coldest) = (1..=top).find(is_cold_enough) {
        lambdas.truncate(coldest + 1);
        rejections.truncate(coldest);
    } else if measured.hit_share(top) < FEW_HITS {
        lambdas.push(lambdas[top] * NUDGE);
        rejections.push(rejections[top - 1]);
    }
    // A rate near 1 says only that the gap is too wide; −ln(1 − r) is closer to the barrier in it.
    let barrier: f64 = rejections.iter().map(|r| if *r > 0.8 { -(1.001 - r).ln() / 2.0 } else { *r }).sum();
    let most = (limits::STATE_BYTES / engine.replica_bytes() / 16).clamp(2, limits::REPLICAS);
    let wanted = ((RUNGS_PER_BARRIER * barrier) as usize).max(4).next_multiple_of(engine.lanes()).min(most);
    equalise(&lambdas, &rejections, solver.stated_replicas().unwrap_or(wanted))
}
