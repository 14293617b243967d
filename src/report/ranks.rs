//! The ratio of two settings' hit times where runs are cut off: Gehan's rank estimate, with a stratum for each
//! puzzle.
//!
//! Multiply the other setting's times by the true ratio. Of two runs, one from each setting, either is then as
//! likely to be known to hit first, whatever the cut-offs and the numbers of runs. The estimate is the factor at
//! which that balances. The interval holds the factors at which a t test over puzzles finds no imbalance.

use itertools::Itertools;

use super::pair::{LEAST_SECONDS, Logs, Pair, variance_of_sum};
use super::timing::Timing;

/// These bring the error in a log of the ratio to below 1e-10.
const BISECTIONS: usize = 40;

#[derive(Clone, Copy)]
struct Run {
    log_seconds: f64,
    is_hit: bool,
    is_own: bool,
}

/// The runs of both settings on one puzzle, each ascending in time.
struct Stratum {
    own: Vec<Run>,
    other: Vec<Run>,
}

/// The interval reaches to `t` standard errors of the score.
pub fn logs(pairs: &[Pair], t: Option<f64>) -> Logs {
    let strata = pairs.iter().map(Stratum::new).collect_vec();
    let all = strata
        .iter()
        .flat_map(|stratum| stratum.own.iter().chain(&stratum.other));
    let (least, most) = all
        .map(|run| run.log_seconds)
        .minmax()
        .into_option()
        .unwrap_or_default();
    // Beyond this shift, no two runs change their order.
    let reach = most - least + 1.0;

    // The total score falls as the shift grows. These are where it stops being above its margin, and starts being
    // below.
    let ends = |t: f64| {
        let is_above = |shift| total(&strata, shift, t).0 > 0.0;
        let is_not_below = |shift| total(&strata, shift, t).1 >= 0.0;
        (boundary(reach, is_above), boundary(reach, is_not_below))
    };
    let (first, last) = ends(0.0);
    let (low, high) = t.map_or((None, None), ends);
    [
        first.zip(last).map(|(first, last)| first.midpoint(last)),
        low,
        high,
    ]
}

/// Where `holds` turns false, if it does so within `reach` of zero.
fn boundary(reach: f64, holds: impl Fn(f64) -> bool) -> Option<f64> {
    let (mut low, mut high) = (-reach, reach);
    if !holds(low) || holds(high) {
        return None;
    }
    for _ in 0..BISECTIONS {
        let middle = low.midpoint(high);
        if holds(middle) {
            low = middle
        } else {
            high = middle
        }
    }
    Some(low.midpoint(high))
}

/// The sum of the scores, less and plus `t` standard errors.
fn total(strata: &[Stratum], shift: f64, t: f64) -> (f64, f64) {
    let (scores, variances): (Vec<f64>, Vec<f64>) =
        strata.iter().map(|stratum| stratum.score(shift)).unzip();
    // A few puzzles may agree by chance, so the variance is never taken to be below that within puzzles.
    let variance = variance_of_sum(&scores).max(variances.iter().sum());
    let sum: f64 = scores.iter().sum();
    (sum - t * variance.sqrt(), sum + t * variance.sqrt())
}

impl Stratum {
    fn new(pair: &Pair) -> Self {
        let sorted = |runs: &[Timing], is_own| {
            let run = |timing: &Timing| Run {
                log_seconds: libm::log(timing.seconds.max(LEAST_SECONDS)),
                is_hit: timing.solved,
                is_own,
            };
            runs.iter().map(run).sorted_by(|a, b| a.order(b)).collect()
        };
        Self {
            own: sorted(pair.own, true),
            other: sorted(pair.other, false),
        }
    }

    /// With `shift` added to the other setting's log times: the share of pairs in which the own run is known to
    /// be slower, less that in which it is known to be faster. Also the variance of that if the settings are alike.
    fn score(&self, shift: f64) -> (f64, f64) {
        let shifted = self.other.iter().map(|&run| Run {
            log_seconds: run.log_seconds + shift,
            ..run
        });
        let merged = self
            .own
            .iter()
            .copied()
            .merge_by(shifted, |a, b| a.order(b).is_le());
        let runs = (self.own.len() + self.other.len()) as f64;
        let mut hits_before = 0.0;
        let mut runs_after = runs;
        let mut own_sum = 0.0;
        let mut squares = 0.0;
        for run in merged {
            runs_after -= 1.0;
            let rank = hits_before - if run.is_hit { runs_after } else { 0.0 };
            own_sum += if run.is_own { rank } else { 0.0 };
            squares += rank * rank;
            hits_before += f64::from(run.is_hit);
        }
        let pairs = (self.own.len() * self.other.len()) as f64;
        (own_sum / pairs, squares / (pairs * runs * (runs - 1.0)))
    }
}

impl Run {
    /// At equal times, a hit comes before a cut-off.
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.log_seconds
            .total_cmp(&other.log_seconds)
            .then(other.is_hit.cmp(&self.is_hit))
    }
}
