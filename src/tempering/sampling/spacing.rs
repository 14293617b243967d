//! Chooses the rungs of a ladder, from λ = 0 to its cold end.

use crate::base::limits;
use crate::base::message::option::{LADDER, MAX_STEPS, REPLICAS, TIME_LIMIT};
use crate::tempering::diagnostics::Totals;
use crate::tempering::ladder::{Ladder, equalise};
use crate::tempering::options::Tempering;
use crate::tempering::target::{Profile, Target};
use crate::tempering::tuner::{FROZEN_ACTIVITY, SMALL_MOVE};

/// The coldest rung should be at the goal for a share of the time between these. Colder ones only slow
/// the round trips. Set, like the next, by the standard error on squares of order 6 and 10.
const FEW_VISITS: f64 = 0.05;
const ENOUGH_VISITS: f64 = 0.25;
/// Rungs for each unit of the barrier Λ.
const RUNGS_PER_BARRIER: f64 = 2.0;

/// The rungs of the first ladder, which fill the widest pack, and the fewest rungs of any later one.
const FIRST_RUNGS: usize = 32;
const LEAST_RUNGS: usize = 4;
/// The first λ above zero is `FIRST_STEP` over the spread of Q at λ = 0, and at most the largest λ over `LEAST_SPAN`.
const FIRST_STEP: f64 = 0.3;
const LEAST_SPAN: f64 = 8.0;
/// A rung this inactive gives next to no fresh samples, visits or not.
const LEAST_ACTIVITY: f64 = FROZEN_ACTIVITY / 4.0;
/// A rejection rate r above this says only that the gap is too wide; −ln(1 − r) / 2 is closer to the
/// barrier in it. A little is added to 1 − r, to keep that finite.
const SATURATED: f64 = 0.8;
const NEARLY_ONE: f64 = 1.001;
/// Memory is left for this many ladders side by side.
const LADDERS_IN_MEMORY: usize = 16;

/// When few round trips bring a visit, the visits limit the precision, so rungs are added where visits come soonest.
/// The ladder grows by its own length for every `TRIPS_TO_A_VISIT` round trips a visit, at most `MOST_ADDED_LADDERS`
/// times. The new rungs lie between `CONCENTRATE_FROM` times its last λ and that λ. Set by the standard error on
/// squares of order 7 and 8 that are pandiagonal and associative.
const CONCENTRATE_FROM: f64 = 0.85;
/// Such a ladder ends at the first rung that is less active than this.
const CONCENTRATE_ACTIVITY: f64 = 0.7;
const TRIPS_TO_A_VISIT: u64 = 12;
const MOST_ADDED_LADDERS: u64 = 3;

/// Stands in for λ = 0 at the top of a ladder, whose rungs must rise. No Q is large enough to tell them apart.
const LEAST_LAMBDA: f64 = 1e-30;

/// Above this rejection rate a gap cuts the ladder in two.
const WIDE_GAP: f64 = 0.95;
/// The coldest rung is too hot if it is more active than this, and at the goal for a smaller share of the time than
/// that.
const HOT_ACTIVITY: f64 = 0.5;
const HOT_VISIT_SHARE: f64 = 1e-3;

/// Where a ladder ends.
#[derive(Clone, Copy, PartialEq)]
pub enum ColdEnd {
    /// Where Q = 0 is common.
    Zero,
    /// Where the lowest Q that is ever seen is common.
    LeastQ,
    /// Here, above zero.
    Lambda(f64),
}

impl ColdEnd {
    pub fn at(lambda: f64) -> Self {
        Self::Lambda(lambda.max(LEAST_LAMBDA))
    }
}

/// The user's ladder with λ = 0 put first, or an initial ladder. `state` is any random one.
pub fn first<T: Target>(
    options: &Tempering,
    target: &T,
    cold_end: ColdEnd,
    state: &T::State,
) -> Vec<f64> {
    let rungs = options.stated_replicas().unwrap_or(FIRST_RUNGS);
    let initial = || {
        let coldest = match cold_end {
            ColdEnd::Lambda(lambda) => lambda,
            _ => target.hints().initial.at(1.0),
        };
        let first_step = FIRST_STEP / target.spread_of_q(state);
        Ladder(vec![first_step.min(coldest / LEAST_SPAN), coldest])
    };
    match options.ladder.clone().unwrap_or_else(initial) {
        ladder if ladder.0[0] == 0.0 => ladder.lambdas(rungs),
        ladder if rungs == 2 => vec![0.0, ladder.at(1.0)],
        ladder => [
            vec![0.0],
            ladder.lambdas(ladder.rungs().unwrap_or(rungs - 1)),
        ]
        .concat(),
    }
}

/// A better ladder: enough rungs for its barrier, equal rejection rates, and perhaps its cold end moved.
pub fn adapted(
    options: &Tempering,
    profile: &Profile,
    moves_end: bool,
    measured: &Totals,
) -> Vec<f64> {
    let mut lambdas = measured.lambdas.clone();
    let mut rejections = measured.rejections();
    let top = lambdas.len() - 1;
    let is_cold_enough = |&rung: &usize| {
        measured.visit_share(rung) >= ENOUGH_VISITS || measured.activity(rung) < LEAST_ACTIVITY
    };
    if moves_end && let Some(coldest) = (1..=top).find(is_cold_enough) {
        lambdas.truncate(coldest + 1);
        rejections.truncate(coldest);
    } else if moves_end && measured.visit_share(top) < FEW_VISITS {
        lambdas.push(lambdas[top] * SMALL_MOVE);
        rejections.push(rejections[top - 1]);
    }
    let in_gap = |&rate: &f64| {
        if rate > SATURATED {
            -libm::log(NEARLY_ONE - rate) / 2.0
        } else {
            rate
        }
    };
    let barrier: f64 = rejections.iter().map(in_gap).sum();
    let wanted = ((RUNGS_PER_BARRIER * barrier) as usize).max(LEAST_RUNGS);
    let wanted = wanted
        .next_multiple_of(profile.lanes)
        .min(most_rungs(profile));
    equalise(
        &lambdas,
        &rejections,
        options.stated_replicas().unwrap_or(wanted),
    )
}

fn most_rungs(profile: &Profile) -> usize {
    (profile.most_replicas() / LADDERS_IN_MEMORY).clamp(2, limits::REPLICAS)
}

fn scarcity(measured: &Totals, visits: u64) -> u64 {
    (measured.round_trips / (visits + 1) / TRIPS_TO_A_VISIT).min(MOST_ADDED_LADDERS)
}

/// Whether a ladder is cold enough, and its visits are still so scarce that it would get the most added rungs.
pub fn visits_are_scarce(measured: &Totals, visits: u64) -> bool {
    let is_cold = measured.activity(measured.lambdas.len() - 1) < CONCENTRATE_ACTIVITY;
    is_cold && visits > 0 && scarcity(measured, visits) == MOST_ADDED_LADDERS
}

/// If few round trips brought a visit, a ladder with most of its rungs where the activity starts to fall, as visits
/// come soonest there. It has no colder rungs: in those a replica would stay at a rare state of the goal so long that
/// no run reaches equilibrium.
pub fn concentrated(profile: &Profile, measured: &Totals, visits: u64) -> Option<Vec<f64>> {
    let lambdas = &measured.lambdas;
    let times = scarcity(measured, visits) as usize;
    let rungs = ((1 + times) * lambdas.len()).min(most_rungs(profile));
    if rungs <= lambdas.len() {
        return None;
    }
    let top = lambdas.len() - 1;
    let calm = (1..top)
        .find(|&rung| measured.activity(rung) < CONCENTRATE_ACTIVITY)
        .unwrap_or(top);
    let range = Ladder(vec![CONCENTRATE_FROM * lambdas[calm], lambdas[calm]]);
    let below = lambdas.partition_point(|&lambda| lambda < range.at(0.0));
    Some([&lambdas[..below], &range.lambdas(rungs - below)].concat())
}

/// What to change if a ladder to Q = 0 does not mix.
pub fn remedy(measured: &Totals, options: &Tempering) -> String {
    let top = measured.lambdas.len() - 1;
    let has_gap = measured
        .rejections()
        .iter()
        .any(|&rejection| rejection > WIDE_GAP);
    let is_too_hot =
        measured.activity(top) > HOT_ACTIVITY && measured.visit_share(top) < HOT_VISIT_SHARE;
    match options.ladder {
        Some(_) if has_gap => format!("raise {REPLICAS} or the budget, or leave out {LADDER}"),
        None if has_gap => format!("raise {REPLICAS} or the budget"),
        Some(_) if is_too_hot => format!("raise the budget or the top of {LADDER}"),
        _ => more_budget(),
    }
}

pub fn more_budget() -> String {
    format!("raise {TIME_LIMIT} or {MAX_STEPS}")
}
