//! Whether it pays to end each run early and start afresh (Luby, Sinclair and Zuckerman).
//!
//! If every run were ended at a time t, a hit would cost the seconds that all runs have spent by t, over their hits by t. The
//! *gain* is the seconds per hit as they were run, over that. So it is the share of the hits that came by t, over the share of
//! the seconds.
//!
//! Exponential times gain nothing at any t, yet the best t of a sample always seems to. But then the hits fall uniformly on
//! the seconds spent, and Berk and Jones's test tells whether the two shares differ by more than that explains.

use super::timing::{Timing, has_instant_hit, hits};

/// Exponential times show a gain in less than this share of samples.
const FALSE_ALARMS: f64 = 0.01;

#[derive(Debug, Clone, Copy)]
pub struct Restart {
    pub seconds: f64,
    pub gain: f64,
}

/// Of the times whose gain is beyond chance, the one with the highest lower confidence bound. The highest gain itself would
/// favour the earliest times, which rest on the fewest hits. The runs must be in [order](Timing::order).
pub fn best(runs: &[Timing]) -> Option<Restart> {
    if has_instant_hit(runs) {
        return None;
    }
    let all_hits = hits(runs) as f64;
    let all_seconds: f64 = runs.iter().map(|run| run.seconds).sum();
    // The times that a sample can tell apart grow with the log of its hits. The tests hold this to `FALSE_ALARMS`.
    let threshold = libm::log((1.0 + libm::log(all_hits)) / FALSE_ALARMS);

    let mut running = runs.len();
    let mut ended_seconds = 0.0;
    let mut early_hits = 0.0;
    let mut best = None;
    let mut best_bound = 0.0;
    for tied in runs.chunk_by(|a, b| a.seconds == b.seconds) {
        let seconds = tied[0].seconds;
        running -= tied.len();
        ended_seconds += seconds * tied.len() as f64;
        early_hits += hits(tied) as f64;
        let hit_share = early_hits / all_hits;
        let time_share = (ended_seconds + seconds * running as f64) / all_seconds;
        let gain = hit_share / time_share;
        if running > 0 && gain > 1.0 && all_hits * divergence(hit_share, time_share) > threshold {
            let variance_of_log = 1.0 / early_hits - 1.0 / all_hits;
            let bound = gain * libm::exp(-(2.0 * threshold * variance_of_log).sqrt());
            if bound > best_bound {
                best_bound = bound;
                best = Some(Restart { seconds, gain });
            }
        }
    }
    best
}

/// The Kullback-Leibler divergence of a coin with the chance `p` from one with the chance `q`.
fn divergence(p: f64, q: f64) -> f64 {
    let term = |p: f64, q: f64| if p > 0.0 { p * libm::log(p / q) } else { 0.0 };
    term(p, q) + term(1.0 - p, 1.0 - q)
}
