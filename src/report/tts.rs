//! TTS99: the time to a solution with 99% confidence.
//!
//! Either 99% of the runs hit, and it is their quantile. Or runs as long as the cut-off are repeated until one does.

use super::survival::{Curve, Estimate};
use super::timing::Timing;
use crate::math::binomial;

const CONFIDENCE: f64 = 0.99;
const RISK: f64 = 0.01;

/// Each end of the interval is found likewise: from the exact interval of the quantile if that end falls on a hit, and else
/// from that of the success rate. The runs must be in [order](Timing::order), and `curve` is that of their seconds.
pub fn tts99(runs: &[Timing], curve: &Curve) -> Estimate {
    let (hits, misses): (Vec<_>, Vec<_>) = runs.iter().partition(|run| run.solved);
    let cut_off = misses.iter().map(|run| run.seconds).sum::<f64>() / misses.len() as f64;
    let repeated = |rate: f64| {
        let is_known = rate > 0.0 && !misses.is_empty();
        is_known.then(|| cut_off * libm::log(RISK) / libm::log(1.0 - rate.min(CONFIDENCE)))
    };

    let rate = hits.len() as f64 / runs.len() as f64;
    let estimate = if rate >= CONFIDENCE {
        curve.quantile(CONFIDENCE).estimate.or(Some(curve.end))
    } else {
        repeated(rate)
    };

    let [least_rate, most_rate] = binomial::chance_interval(hits.len(), runs.len());
    let [first, last] = binomial::quantile_interval(runs.len(), CONFIDENCE);
    let hit = |place: Option<usize>| Some(hits.get(place?)?.seconds);
    let low = hit(first).or_else(|| repeated(most_rate));
    let high = hit(last).or_else(|| repeated(least_rate));
    // Runs that were cut off at different times can put an end on the wrong side.
    Estimate {
        estimate,
        low: low.map(|low| estimate.map_or(low, |own| own.min(low))),
        high: high.map(|high| estimate.map_or(high, |own| own.max(high))),
    }
}
