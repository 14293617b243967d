//! What to change after a run that found nothing.

use super::diagnostics::Diagnostics;
use super::tuner::{ENOUGH_CHECKS, is_stuck};
use crate::message::option::{LADDER, MAX_STEPS, METHOD, REPLICAS, TIME_LIMIT};
use crate::message::{Message, message};
use crate::words::{plural, rounded};

/// If the coldest rung exceeds both this acceptance and this activity, it never settles near Q = 0.
const HOT_ACCEPTANCE: f64 = 0.03;
const HOT_ACTIVITY: f64 = 0.8;

/// Above this rejection rate a gap cuts the ladder in two.
const WIDE_GAP: f64 = 0.9;
/// The span of a suggested ladder: wide enough to hold the right λ after a bad miss.
const SPAN: f64 = 5.0;

/// The λ of a search cost are no guide to a ladder that the user fixes, as that is one for Q.
pub fn advice(measured: &Diagnostics, has_search_cost: bool) -> Message {
    let rungs = measured.lambdas.len();
    let top = rungs - 1;
    let low = measured.lambdas[0];
    let high = measured.lambdas[top];
    let ladder =
        |low: f64, high: f64| format!("try {LADDER} {}:{}", rounded(low, 2), rounded(high, 2));
    let acceptance = measured.acceptance(top);
    let trips = plural(measured.round_trips, "round trip");
    if rungs == 1 {
        message!("one replica is easily too hot or trapped; try {METHOD} tempering")
    } else if measured.checks < ENOUGH_CHECKS {
        message!("the run was too short to judge its λ; raise {TIME_LIMIT} or {MAX_STEPS}")
    } else if has_search_cost {
        message!("no replica met all the rules at once; raise {TIME_LIMIT} or {MAX_STEPS}")
    } else if acceptance > HOT_ACCEPTANCE && measured.activity(top) > HOT_ACTIVITY {
        let percent = rounded(100.0 * acceptance, 2);
        message!(
            "the coldest rung still accepts {percent}% of swaps; {}",
            ladder(high, high * SPAN)
        )
    } else if is_stuck(measured) {
        message!(
            "even the hottest rung is frozen; {}",
            ladder(low / SPAN, low)
        )
    } else if measured
        .rejections()
        .iter()
        .any(|&rejection| rejection > WIDE_GAP)
    {
        message!(
            "some neighbouring rungs hardly ever exchange; try {REPLICAS} {}",
            2 * rungs
        )
    } else if measured.round_trips < rungs as u64 {
        message!(
            "replicas get trapped ({trips}); raise the budget, or {}",
            ladder(low / 2.0, high)
        )
    } else {
        message!("the ladder mixes ({trips}), so solutions are rare or absent; raise the budget")
    }
}
