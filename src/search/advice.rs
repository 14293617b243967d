//! What to change after a run that found nothing.

use crate::base::message::option::{LADDER, MAX_STEPS, METHOD, REPLICAS, TIME_LIMIT};
use crate::base::message::{Message, message};
use crate::base::words::{plural, rounded};
use crate::tempering::{ENOUGH_CHECKS, Totals, is_stuck};

/// A coldest rung that is more active than this is too hot if it also accepts more swaps than that, or if its mean Q
/// lies more than `HOT_DEVIATIONS` standard deviations above 0 on a fixed ladder.
const HOT_ACTIVITY: f64 = 0.8;
const HOT_ACCEPTANCE: f64 = 0.03;
const HOT_DEVIATIONS: f64 = 2.0;

/// Above this rejection rate a gap cuts the ladder in two.
const WIDE_GAP: f64 = 0.9;
/// The span of a suggested ladder: wide enough to hold the right λ after a bad miss.
const SPAN: f64 = 5.0;

/// The λ of a search cost are no guide to a ladder that the user fixes, as that is one for Q. `is_fixed` says whether
/// the user has fixed this one.
pub fn advice(measured: &Totals, has_search_cost: bool, is_fixed: bool) -> Message {
    let rungs = measured.lambdas.len();
    let top = rungs - 1;
    let low = measured.lambdas[0];
    let high = measured.lambdas[top];
    let ladder =
        |low: f64, high: f64| format!("try {LADDER} {}:{}", rounded(low, 2), rounded(high, 2));
    let acceptance = measured.acceptance(top);
    let is_active = measured.activity(top) > HOT_ACTIVITY;
    let mean_q = measured.mean_q(top);
    let is_far_from_zero = mean_q > HOT_DEVIATIONS * measured.variance_of_q(top).sqrt();
    let trips = plural(measured.round_trips, "round trip");
    if rungs == 1 {
        message!("one replica is easily too hot or trapped; try {METHOD} tempering")
    } else if measured.checks < ENOUGH_CHECKS {
        message!("the run was too short to judge its λ; raise {TIME_LIMIT} or {MAX_STEPS}")
    } else if has_search_cost {
        message!("no replica met all the rules at once; raise {TIME_LIMIT} or {MAX_STEPS}")
    } else if is_active && acceptance > HOT_ACCEPTANCE {
        let percent = rounded(100.0 * acceptance, 2);
        message!(
            "the coldest rung still accepts {percent}% of swaps; {}",
            ladder(high, high * SPAN)
        )
    } else if is_active && is_far_from_zero && is_fixed {
        message!(
            "the coldest rung is still too hot, with a mean Q of {}; {}",
            rounded(mean_q, 2),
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
    } else if is_active {
        message!("the ladder mixes ({trips}), but no replica came down to Q = 0; raise the budget")
    } else {
        message!("the ladder mixes ({trips}), so solutions are rare or absent; raise the budget")
    }
}
