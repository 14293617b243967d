//! The ratio of two settings' hit times where hardly any run is cut off.
//!
//! The log of a mean of few runs is lower on average than that of many, so only means of equally many are compared.

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::pair::{LEAST_SECONDS, Logs, Pair, variance_of_sum};
use super::timing::Timing;
use crate::math::seed::{self, Hash};

/// The mean over puzzles of the log ratio of seconds per hit, with `t` standard errors to each side.
pub fn logs(pairs: &[Pair], t: Option<f64>) -> Logs {
    let log_ratio = |pair: &Pair| {
        let size = pair.own.len().min(pair.other.len());
        log_seconds_per_hit(pair.own, size) - log_seconds_per_hit(pair.other, size)
    };
    let logs = pairs.iter().map(log_ratio).collect_vec();
    let n = logs.len() as f64;
    let mean = logs.iter().sum::<f64>() / n;
    let margin = t.map(|t| t * variance_of_sum(&logs).sqrt() / n);
    [
        Some(mean),
        margin.map(|margin| mean - margin),
        margin.map(|margin| mean + margin),
    ]
}

/// Its mean over groups of `size` runs. The runs stand on a circle in random order, and a group starts at each.
fn log_seconds_per_hit(runs: &[Timing], size: usize) -> f64 {
    // The order follows from the times alone, so that the order of a file's rows plays no part.
    let by_time = |a: &&Timing, b: &&Timing| {
        a.seconds
            .total_cmp(&b.seconds)
            .then(a.solved.cmp(&b.solved))
    };
    let mut circle = runs.iter().sorted_by(by_time).collect_vec();
    let mut hash = Hash::default();
    hash.list(circle.iter().map(|run| run.seconds.to_bits()));
    circle.shuffle(&mut seed::stream(hash.finish(), 0));

    let mut totals = vec![(0.0, 0)];
    for run in circle.iter().cycle().take(runs.len() + size) {
        let (seconds, hits) = totals[totals.len() - 1];
        totals.push((seconds + run.seconds, hits + usize::from(run.solved)));
    }
    let of_group = |start: usize| {
        let (before, after) = (totals[start], totals[start + size]);
        let seconds: f64 = after.0 - before.0;
        libm::log(seconds.max(LEAST_SECONDS) / (after.1 - before.1).max(1) as f64)
    };
    (0..runs.len()).map(of_group).sum::<f64>() / runs.len() as f64
}
