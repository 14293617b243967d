//! How many times as long one setting takes as another, over many puzzles.

use itertools::Itertools;

use super::pair::Pair;
use super::timing::{Timing, hits};
use super::{means, ranks};
use crate::math::statistics::students_t;

/// With up to this share of a setting's runs cut off, the bias of means is far below their noise.
const MOST_CENSORED: f64 = 0.02;

#[derive(Debug, Clone, Copy)]
pub struct Ratio {
    /// This and the ends of the 95% interval are `None` where censoring hides them. An interval needs two puzzles.
    pub estimate: Option<f64>,
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub is_by_ranks: bool,
    pub puzzles: usize,
    /// Those that one of the two never solved.
    pub censored: usize,
}

impl Ratio {
    /// `None` if no puzzle has a hit.
    pub fn new<'a>(pairs: impl Iterator<Item = Pair<'a>>) -> Option<Self> {
        let mut pairs = pairs.collect_vec();
        let is_itself = pairs.iter().all(|pair| std::ptr::eq(pair.own, pair.other));
        let is_censored = is_censored(pairs.iter().flat_map(|pair| pair.own))
            || is_censored(pairs.iter().flat_map(|pair| pair.other));
        let is_by_ranks = is_censored && !is_itself;
        pairs.retain(|pair| hits(pair.own) + hits(pair.other) > 0);
        if pairs.is_empty() {
            return None;
        }
        let t = (pairs.len() > 1).then(|| students_t(pairs.len() - 1));
        let logs = if is_by_ranks {
            ranks::logs(&pairs, t)
        } else {
            means::logs(&pairs, t)
        };
        let [estimate, low, high] = logs.map(|log| log.map(libm::exp));
        let has_unsolved = |pair: &&Pair| hits(pair.own) == 0 || hits(pair.other) == 0;
        Some(Self {
            estimate,
            low,
            high,
            is_by_ranks,
            puzzles: pairs.len(),
            censored: pairs.iter().filter(has_unsolved).count(),
        })
    }
}

fn is_censored<'a>(runs: impl Iterator<Item = &'a Timing> + Clone) -> bool {
    let unsolved = runs.clone().filter(|run| !run.solved).count();
    unsolved as f64 > MOST_CENSORED * runs.count() as f64
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::math::seed;

    /// Runs of one setting: how many a puzzle, and their cut-off.
    type Plan = (usize, f64);

    /// How many of 200 intervals hold the true ratio. Hit times are exponential, to the power of `skew`, and
    /// puzzles differ by a factor of up to 400.
    fn coverage(puzzles: usize, own: Plan, other: Plan, truth: f64, skew: f64) -> usize {
        let mut rng = seed::stream(1, 0);
        let mut runs = |scale: f64, (count, cut_off): Plan| {
            let run = |_| {
                let seconds = scale * (-rng.random::<f64>().ln()).powf(skew);
                Timing::cut_off(seconds, cut_off)
            };
            (0..count).map(run).collect_vec()
        };
        let is_covered = |_: &usize| {
            let scales = (0..puzzles).map(|puzzle| (puzzle as f64 % 7.0).exp());
            let both = scales
                .map(|scale| (runs(truth * scale, own), runs(scale, other)))
                .collect_vec();
            let ratio = Ratio::new(both.iter().map(|(own, other)| Pair { own, other })).unwrap();
            let (low, high) = (ratio.low.unwrap(), ratio.high.unwrap());
            assert!(high / low < 8.0, "{ratio:?}");
            (low..=high).contains(&truth)
        };
        (0..200).filter(is_covered).count()
    }

    #[test]
    fn intervals_hold_the_true_ratio_with_unequal_and_censored_runs() {
        let never = f64::INFINITY;
        let cases = [
            (100, (1, never), (20, never), 1.0, 1.0),
            (100, (3, never), (10, never), 2.0, 2.0),
            (8, (20, never), (20, never), 3.0, 1.0),
            (100, (1, 50.0), (20, 50.0), 1.0, 1.0),
            (100, (5, 50.0), (5, 50.0), 4.0, 1.0),
            (100, (2, 10.0), (10, 300.0), 0.5, 1.5),
            (8, (30, 100.0), (10, 100.0), 2.0, 1.0),
        ];
        for case @ (puzzles, own, other, truth, skew) in cases {
            // 95% of 200 is 190, with a standard deviation of 3.
            let covered = coverage(puzzles, own, other, truth, skew);

            assert!(covered >= 182, "{case:?}: {covered}");
        }
    }

    #[test]
    fn a_setting_without_a_hit_has_only_a_lower_end() {
        let [own, other] = [99.0, 2.0].map(|seconds| [Timing::cut_off(seconds, 10.0)]);
        let ratio = Ratio::new((0..20).map(|_| Pair {
            own: &own,
            other: &other,
        }))
        .unwrap();
        assert_eq!(
            (ratio.estimate, ratio.high, ratio.censored),
            (None, None, 20)
        );
        assert!((ratio.low.unwrap() - 5.0).abs() < 1e-6);
    }
}
