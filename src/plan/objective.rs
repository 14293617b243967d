//! The engine for an objective: its kernel, its first ladder, and what the tuner should aim at.

use rand::RngExt;

use super::ladders::{LEAST_REPLICAS, swaps};
use super::request::Request;
use super::scale::cost_scale;
use super::tuning::Tuning;
use crate::base::error::{Error, Result, fail};
use crate::base::message::option::{KERNEL, MOVES, PAPER};
use crate::kernel::{Engine, KernelInput, KernelName, LadderDefaults, SearchCosts, optimiser};
use crate::math::seed;
use crate::problem::{Aggregate, FreeObjective, Problem};
use crate::tempering::{Hints, Ladder, ObjectiveHints};

/// About this many changes of a cell are tried, or fewer if their parts would have more than `MOST_MENTIONS` together.
const TRIALS: usize = 256;
const MOST_MENTIONS: usize = 1 << 20;
/// The hottest rung is at least this many times as mobile as the coldest.
const LEAST_RANGE: f64 = 8.0;
/// An epoch has at least this many rounds.
const LEAST_ROUNDS: f64 = 8.0;
/// The penalty rises until the least change in Q costs this many typical changes in the objective.
const MOST_PENALTY: f64 = 1e3;
/// Only the parts near the worst one count, so a swap changes the cost by about this share of what it changes a part.
const NEAR_WORST: f64 = 0.2;

/// Fails if the request states another kernel, or the problem is beyond the limits of this one.
pub fn engine(problem: Problem, objective: &FreeObjective, request: &Request) -> Result<Engine> {
    let name = KernelName::Objective;
    match request.kernel {
        KernelName::Auto | KernelName::Objective => {}
        KernelName::Reference => {
            fail!("the paper's swaps take no objective; leave out {KERNEL}, {MOVES} and {PAPER}")
        }
        other => fail!("{KERNEL} {other} cannot run this puzzle, as it takes no objective"),
    }
    let tuning = request.tuning;
    let input = KernelInput::new(&problem, request.needs)?;
    let unfit = |cause| {
        Error::new(format!(
            "the kernel for objectives cannot run this puzzle, as {cause}"
        ))
    };
    let kernel = optimiser(&input, objective, tuning.objective_ceiling as usize).map_err(unfit)?;
    let ladder = LadderDefaults {
        replicas: kernel.lanes().max(LEAST_REPLICAS),
        round: tuning.objective_round as u64,
        hints: hints(&problem, objective, tuning),
    };
    let depth = input.depth;
    let engine = Engine::new(problem, name, kernel, SearchCosts::default(), ladder, depth);
    Ok(engine.with_objective(objective.scale))
}

fn hints(problem: &Problem, objective: &FreeObjective, tuning: &Tuning) -> Hints {
    let change = typical_change(problem, objective);
    let swaps = swaps(problem) as f64;
    let ruled = if problem.is_covered_by(|_| true) {
        tuning.ruled_moves
    } else {
        1.0
    };
    let hot_mobility = tuning
        .most_mobility
        .min(ruled * tuning.hot_moves * problem.shown_cells() as f64 / swaps);
    let least_q = if problem.terms.is_empty() {
        1.0
    } else {
        cost_scale(problem)
    };
    let penalty = change / least_q;
    // At this penalty, even the greatest Q counts for less than a typical swap.
    let least_penalty = penalty.min(change * problem.unit / problem.q_bound().max(1) as f64);
    let ladder = [tuning.hot_objective_lambda, tuning.cold_objective_lambda];
    Hints {
        objective: Some(ObjectiveHints {
            hot_mobility,
            cold_mobility: (ruled * tuning.cold_moves / swaps).min(hot_mobility / LEAST_RANGE),
            penalty,
            penalties: least_penalty..=MOST_PENALTY * penalty.max(change * problem.unit),
            epoch: (tuning.objective_epoch * swaps).max(LEAST_ROUNDS * tuning.objective_round)
                as u64,
        }),
        ..Hints::new(Ladder(ladder.map(|lambda| lambda / change).into()))
    }
}

/// About how far a swap moves the cost of the objective in a random state, in the user's unit.
fn typical_change(problem: &Problem, objective: &FreeObjective) -> f64 {
    let rng = &mut seed::stream(0, 0);
    let state = problem.random_state(rng);
    let (mut squares, mut mentions, mut trials) = (0.0, 0, 0);
    while !objective.parts.is_empty() && trials < TRIALS && mentions < MOST_MENTIONS {
        let (part, by) = &objective.parts[rng.random_range(0..objective.parts.len())];
        let mut cells = Vec::new();
        part.for_each_mention(&mut |cell| cells.push(cell));
        let moved = cells.get(rng.random_range(0..cells.len().max(1))).copied();
        let new = state[rng.random_range(0..state.len())];
        let before = part.value(&|cell| problem.value(state[cell]));
        let after = part.value(&|cell| {
            problem.value(if Some(cell) == moved {
                new
            } else {
                state[cell]
            })
        });
        squares += (*by as f64 * (after - before) as f64).powi(2);
        mentions += cells.len();
        trials += 1;
    }
    let of_part = (squares / trials as f64).sqrt();
    let all_mentions = mentions as f64 / trials as f64 * objective.parts.len() as f64;
    let change = match objective.aggregate {
        Aggregate::Sum => {
            of_part
                * (2.0 * all_mentions / problem.shown_cells() as f64)
                    .max(1.0)
                    .sqrt()
        }
        Aggregate::Worst => of_part * NEAR_WORST,
    };
    change.max(1.0) * objective.factor as f64 / objective.scale.denominator as f64
}
