//! The Weibull distribution that fits the seconds best, by maximum likelihood with censoring.
//!
//! The chance of no hit by the time t is exp(−(t / scale)ᵏ), and k is the *shape*. The best scale for a shape has a closed
//! form. What is left is one equation: 1 / k is the mean of log t, weighted by tᵏ over all runs, less its mean over the hits.

use itertools::Itertools;

use super::survival::Estimate;
use super::timing::{Timing, has_instant_hit, hits};
use crate::math::statistics::students_t;

/// With fewer hits, the estimate is far too high on average.
const LEAST_HITS: usize = 5;
/// From here on, Student's t is the normal quantile to four digits.
const MOST_FREEDOM: usize = 10_000;
const MOST_ITERATIONS: usize = 100;
const TOLERANCE: f64 = 1e-12;

/// The interval is Wald's for the log of the shape, with Student's t for the hits less one.
pub fn shape(runs: &[Timing]) -> Estimate {
    let hits = hits(runs);
    if hits < LEAST_HITS || has_instant_hit(runs) {
        return Estimate::UNKNOWN;
    }
    // With the longest run as the unit, no power overflows.
    let longest = runs.iter().map(|run| run.seconds).fold(0.0, f64::max);
    let log = |run: &Timing| libm::log(run.seconds) - libm::log(longest);
    let mean_of_hits = runs.iter().filter(|run| run.solved).map(log).sum::<f64>() / hits as f64;
    // If every hit is as late as the longest run, the likelihood grows with the shape for ever.
    if mean_of_hits == 0.0 {
        return Estimate::UNKNOWN;
    }
    let logs = runs
        .iter()
        .filter(|run| run.seconds > 0.0)
        .map(log)
        .collect_vec();

    let shape = 1.0 / inverse_shape(&logs, mean_of_hits);
    let (_, variance) = weighted_moments(&logs, shape);
    let information = hits as f64 * (1.0 + shape * shape * variance);
    let factor = libm::exp(students_t((hits - 1).min(MOST_FREEDOM)) / information.sqrt());
    Estimate {
        estimate: Some(shape),
        low: Some(shape / factor),
        high: Some(shape * factor),
    }
}

/// Newton's method, which falls back on bisection where it would leave the bounds of the root.
fn inverse_shape(logs: &[f64], mean_of_hits: f64) -> f64 {
    let (mut low, mut high) = (0.0, -mean_of_hits);
    let mut inverse = high / 2.0;
    for _ in 0..MOST_ITERATIONS {
        let (mean, variance) = weighted_moments(logs, 1.0 / inverse);
        let excess = inverse - (mean - mean_of_hits);
        if excess.abs() < TOLERANCE * inverse {
            break;
        }
        if excess < 0.0 {
            low = inverse;
        } else {
            high = inverse;
        }
        inverse -= excess / (1.0 + variance / (inverse * inverse));
        if inverse <= low || inverse >= high {
            inverse = f64::midpoint(low, high);
        }
    }
    inverse
}

/// The mean and the variance of log t, weighted by t to the power of `shape`.
fn weighted_moments(logs: &[f64], shape: f64) -> (f64, f64) {
    let (mut total, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for &log in logs {
        let weight = libm::exp(shape * log);
        total += weight;
        sum += weight * log;
        squares += weight * log * log;
    }
    let mean = sum / total;
    (mean, squares / total - mean * mean)
}
