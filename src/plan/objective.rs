//! The engine for an objective: its kernel, its first ladder, and what the tuner should aim at.

use rand::RngExt;

use super::ladders::{LEAST_REPLICAS, swaps};
use super::request::Request;
use super::scale::cost_scale;
use super::tuning::Tuning;
use crate::base::error::{Error, Result, fail};
use crate::base::message::option::{KERNEL, MOVES, PAPER};
use crate::kernel::{
    Calls, Engine, FunctionKernel, FunctionSettings, KernelInput, KernelName, LadderDefaults,
    SearchCosts, optimiser,
};
use crate::math::seed;
use crate::problem::{Aggregate, FreeObjective, FreeTerm, Problem};
use crate::tempering::{Hints, Ladder, ObjectiveHints};

/// Users know both kernels by one name.
const NAME: KernelName = KernelName::Objective;
/// About this many changes of a cell are tried, or fewer if their parts would have more than `MOST_MENTIONS` together.
const TRIALS: usize = 256;
const MOST_MENTIONS: usize = 1 << 20;
/// The hottest rung is at least this many times as mobile as the coldest.
const LEAST_RANGE: f64 = 8.0;
/// For a function, a cell counts as having no more spare values than this, as near ones are drawn most.
const SPARE_VALUES: usize = 32;
/// An epoch has at least this many rounds.
const LEAST_ROUNDS: f64 = 8.0;
/// The penalty rises until the least change in Q costs this many typical changes in the objective.
const MOST_PENALTY: f64 = 1e3;
/// Only the parts near the worst one count, so a swap changes the cost by about this share of what it changes a part.
const NEAR_WORST: f64 = 0.2;

/// What the tuner starts from and aims at. Each pair is for the hottest rung and the coldest.
struct Aims {
    /// Each λ times the typical change of a swap.
    ladder: [f64; 2],
    mobilities: [f64; 2],
    resistance: Option<f64>,
    round: f64,
    /// The steps of the first epoch.
    epoch: f64,
}

/// Fails if the request states another kernel, or the problem is beyond the limits of this one.
pub fn of_formula(
    problem: Problem,
    objective: &FreeObjective,
    request: &Request,
) -> Result<Engine> {
    let tuning = request.tuning;
    let input = input(&problem, request)?;
    let unfit = |cause| {
        Error::new(format!(
            "the kernel for objectives cannot run this puzzle, as {cause}"
        ))
    };
    let kernel = optimiser(&input, objective, tuning.objective_ceiling as usize).map_err(unfit)?;
    let ruled = match problem.is_covered_by(|_| true) {
        true => tuning.ruled_moves,
        false => 1.0,
    };
    let swaps = swaps(&problem) as f64;
    let aims = Aims {
        ladder: [tuning.hot_objective_lambda, tuning.cold_objective_lambda],
        mobilities: mobilities(&problem, swaps, ruled, tuning),
        resistance: None,
        round: tuning.objective_round,
        epoch: tuning.objective_epoch * swaps,
    };
    let ladder = LadderDefaults {
        replicas: kernel.lanes().max(LEAST_REPLICAS),
        round: aims.round as u64,
        hints: aims.hints(&problem, typical_change(&problem, objective)),
    };
    let depth = input.depth;
    Ok(Engine::new(
        problem,
        NAME,
        kernel,
        SearchCosts::default(),
        ladder,
        depth,
    ))
}

/// `bound` is the measure of the goal. It tries the function on a few grids.
/// Fails if the request states another kernel, or the function fails.
pub fn of_function(
    problem: Problem,
    calls: Calls,
    bound: Option<i64>,
    request: &Request,
) -> Result<Engine> {
    let tuning = request.tuning;
    let depth = input(&problem, request)?.depth;
    let cells = problem.shown_cells();
    let swaps = swaps(&problem).min(cells * (cells + SPARE_VALUES)) as f64;
    let mobilities = match problem.is_covered_by(|_| true) {
        true => [tuning.screened_hot_mobility, tuning.screened_cold_mobility],
        false => mobilities(&problem, swaps, 1.0, tuning),
    };
    let replicas = tuning.function_replicas as usize;
    let aims = Aims {
        ladder: [tuning.function_hot_lambda, tuning.function_cold_lambda],
        resistance: Some(tuning.least_resistance),
        round: tuning.function_round,
        epoch: tuning.function_epoch * swaps,
        mobilities,
    };
    let settings = FunctionSettings {
        lanes: calls
            .function
            .most_grids(calls.shape)
            .min(request.replicas.unwrap_or(replicas)),
        near_share: match problem.is_covered_by(FreeTerm::is_running_sum) {
            true => tuning.summed_near_share,
            false => tuning.near_share,
        },
        screened_share: tuning.screened_share,
        enough: bound.unwrap_or(i64::MIN),
    };
    let kernel = FunctionKernel::new(&problem, calls, settings);
    let ladder = LadderDefaults {
        round: aims.round as u64,
        hints: aims.hints(&problem, kernel.typical_change(&problem)?),
        replicas,
    };
    Ok(Engine::new(
        problem,
        NAME,
        Box::new(kernel),
        SearchCosts::default(),
        ladder,
        depth,
    ))
}

/// Fails if the request states another kernel, or Q could overflow.
fn input<'a>(problem: &'a Problem, request: &Request) -> Result<KernelInput<'a>> {
    match request.kernel {
        KernelName::Auto | NAME => KernelInput::new(problem, request.needs),
        KernelName::Reference => {
            fail!("the paper's swaps take no objective; leave out {KERNEL}, {MOVES} and {PAPER}")
        }
        other => fail!("{KERNEL} {other} cannot run this puzzle, as it takes no objective"),
    }
}

/// Those of the hottest rung and the coldest among this many `swaps`, times a `factor`.
fn mobilities(problem: &Problem, swaps: f64, factor: f64, tuning: &Tuning) -> [f64; 2] {
    let hot = tuning
        .most_mobility
        .min(factor * tuning.hot_moves * problem.shown_cells() as f64 / swaps);
    [
        hot,
        (factor * tuning.cold_moves / swaps).min(hot / LEAST_RANGE),
    ]
}

impl Aims {
    /// `change` is what a swap typically does to the objective.
    fn hints(&self, problem: &Problem, change: f64) -> Hints {
        let least_q = if problem.terms.is_empty() {
            1.0
        } else {
            cost_scale(problem)
        };
        let penalty = change / least_q;
        // At this penalty, even the greatest Q counts for less than a typical swap.
        let least_penalty = penalty.min(change * problem.unit / problem.q_bound().max(1) as f64);
        Hints {
            objective: Some(ObjectiveHints {
                hot_mobility: self.mobilities[0],
                cold_mobility: self.mobilities[1],
                resistance: self.resistance,
                penalty,
                penalties: least_penalty..=MOST_PENALTY * penalty.max(change * problem.unit),
                epoch: self.epoch.max(LEAST_ROUNDS * self.round) as u64,
            }),
            ..Hints::new(Ladder(self.ladder.map(|lambda| lambda / change).into()))
        }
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
