//! What a stretch of measuring yields, and the estimate that the stretches give together.

use itertools::Itertools;

use crate::message::option::{LADDER, MAX_STEPS, REPLICAS, TIME_LIMIT};
use crate::message::{Message, message};
use crate::problem::{Problem, State};
use crate::search::LogSum;
use crate::search::diagnostics::Diagnostics;
use crate::words::plural;

// What a reliable count needs. Set so that 95% intervals cover as `results/counts-coverage.csv` shows.

/// Batches for the jackknife.
pub const BATCHES: usize = 32;
/// Round trips for each rung of each ladder, and in all.
const TRIPS_PER_RUNG: f64 = 0.5;
const LEAST_TRIPS: f64 = 100.0;
/// Hits that came from the hot end.
pub const FRESH_HITS: u64 = 100;
/// Above this standard error of the log, the normal interval is a poor one.
const MOST_LOG_SE: f64 = 0.3;

/// Above this rejection rate a gap cuts the ladder in two.
const WIDE_GAP: f64 = 0.95;
/// A coldest rung that is more active than the first, with fewer hits than the second, is too hot.
const HOT_ACTIVITY: f64 = 0.5;
const HOT_HIT_SHARE: f64 = 1e-3;

/// Natural logarithms.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub log: f64,
    pub log_se: f64,
    /// The chance that a random grid is a solution.
    pub log_chance: f64,
}

#[derive(Clone, Default)]
pub struct Batch {
    pub measured: Diagnostics,
    /// Over rounds that ended with Q = 0 on the coldest rung, one over the states that show that grid.
    pub grids: LogSum,
    pub fresh_hits: u64,
    /// One of those states, for the verifier.
    pub example: Option<State>,
}

pub fn pooled<'a>(lambdas: &[f64], batches: impl Iterator<Item = &'a Batch>) -> Batch {
    let mut all = Batch {
        measured: Diagnostics::new(lambdas.to_vec()),
        ..Batch::default()
    };
    for batch in batches {
        all.measured.merge(&batch.measured);
        all.grids.add(batch.grids.log());
        all.fresh_hits += batch.fresh_hits;
    }
    all
}

/// `all` is the batches pooled. `None` without a hit.
pub fn estimate(problem: &Problem, all: &Batch, batches: &[Batch]) -> Option<Estimate> {
    let lambdas = &all.measured.lambdas;
    let top = lambdas.len() - 1;
    let log_states = |batch: &Batch| problem.log_states() + batch.measured.log_z()[top];
    let log_count =
        |batch: &Batch| log_states(batch) + batch.grids.log() - (batch.measured.rounds as f64).ln();
    let log = log_count(all);
    if !log.is_finite() {
        return None;
    }
    let without = |left_out| {
        pooled(
            lambdas,
            batches[..left_out].iter().chain(&batches[left_out + 1..]),
        )
    };
    let logs = (0..batches.len())
        .map(|left_out| log_count(&without(left_out)))
        .collect_vec();
    let log_chance = log_states(all) + all.measured.hit_share(top).ln() - problem.stated_log_states;
    Some(Estimate {
        log,
        log_se: jackknife_se(&logs),
        log_chance,
    })
}

/// The standard error from the estimates that each leave out one batch.
fn jackknife_se(estimates: &[f64]) -> f64 {
    let n = estimates.len() as f64;
    let mean = estimates.iter().sum::<f64>() / n;
    let squares: f64 = estimates
        .iter()
        .map(|estimate| (estimate - mean).powi(2))
        .sum();
    ((n - 1.0) / n * squares).sqrt()
}

/// Why an estimate cannot be relied on, and what to change.
pub fn doubt(
    all: &Batch,
    batches: usize,
    estimate: Option<Estimate>,
    ladders: usize,
) -> Option<Message> {
    let measured = &all.measured;
    let needed =
        (TRIPS_PER_RUNG * (measured.lambdas.len() * ladders) as f64).max(LEAST_TRIPS) as u64;
    let cause = if estimate.is_none() {
        "no solution was seen, which does not show that there is none".into()
    } else if measured.round_trips < needed {
        format!(
            "{}, where {needed} are needed",
            plural(measured.round_trips, "round trip")
        )
    } else if all.fresh_hits < FRESH_HITS {
        format!(
            "{}, where {FRESH_HITS} are needed",
            plural(all.fresh_hits, "independent hit")
        )
    } else if batches < BATCHES {
        "some batches did not run".into()
    } else if estimate.is_some_and(|estimate| estimate.log_se < MOST_LOG_SE) {
        return None;
    } else {
        "the batches disagree too much for an error bar".into()
    };
    Some(message!("{cause}; {}", remedy(measured)))
}

fn remedy(measured: &Diagnostics) -> String {
    let top = measured.lambdas.len() - 1;
    if measured
        .rejections()
        .iter()
        .any(|&rejection| rejection > WIDE_GAP)
    {
        format!("raise {REPLICAS} or the budget, or leave out {LADDER}")
    } else if measured.activity(top) > HOT_ACTIVITY && measured.hit_share(top) < HOT_HIT_SHARE {
        format!("raise the budget or the top of {LADDER}")
    } else {
        format!("raise {TIME_LIMIT} or {MAX_STEPS}")
    }
}
