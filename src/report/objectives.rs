//! The final objectives of runs that had no goal.

use std::cmp::Ordering;

use itertools::Itertools;

use crate::base::objective_value::ObjectiveValue;
use crate::batch::Ending;
use crate::math::binomial;
use crate::puzzle::Sense;

/// Those of one setting. A run that found no grid counts as the worst, and a figure that falls on one is `None`.
#[derive(Debug)]
pub struct Objectives {
    sense: Sense,
    runs: usize,
    /// The best first.
    values: Vec<ObjectiveValue>,
    /// The runs that reached the best value of any setting for this puzzle.
    pub runs_at_best: usize,
}

impl Objectives {
    /// `None` if there are no endings.
    pub fn new(endings: &[Ending]) -> Option<Self> {
        let mut objectives = Self {
            sense: endings.first()?.sense,
            runs: endings.len(),
            values: Vec::new(),
            runs_at_best: 0,
        };
        let values = endings.iter().filter_map(|ending| ending.objective);
        objectives.values = values.sorted_by(|&a, &b| objectives.order(a, b)).collect();
        Some(objectives)
    }

    /// The better comes first.
    fn order(&self, a: ObjectiveValue, b: ObjectiveValue) -> Ordering {
        match self.sense {
            Sense::Minimize => a.order(b),
            Sense::Maximize => b.order(a),
        }
    }

    fn at(&self, place: usize) -> Option<ObjectiveValue> {
        self.values.get(place).copied()
    }

    pub fn best(&self) -> Option<ObjectiveValue> {
        self.at(0)
    }

    pub fn worst(&self) -> Option<ObjectiveValue> {
        self.at(self.runs - 1)
    }

    /// Of an even number of runs, it lies midway between two.
    pub fn median(&self) -> Option<ObjectiveValue> {
        let (a, b) = (self.at((self.runs - 1) / 2)?, self.at(self.runs / 2)?);
        Some(match a.as_i64().zip(b.as_i64()) {
            Some((a, b)) => ObjectiveValue::of_fraction(i128::from(a) + i128::from(b), 2),
            None => a.as_f64().midpoint(b.as_f64()).into(),
        })
    }

    /// The lower and the upper end of the sign test's interval for the median. It covers at least 95%, and needs six runs.
    pub fn median_interval(&self) -> [Option<ObjectiveValue>; 2] {
        let [better, worse] =
            binomial::quantile_interval(self.runs, 0.5).map(|place| self.at(place?));
        match self.sense {
            Sense::Minimize => [better, worse],
            Sense::Maximize => [worse, better],
        }
    }
}

/// Fills in [`Objectives::runs_at_best`] for the settings of one puzzle.
pub fn compare(settings: Vec<&mut Objectives>) {
    let bests = settings.iter().filter_map(|own| own.best());
    let best = bests.min_by(|&a, &b| settings[0].order(a, b));
    for own in settings {
        let at_best = own.values.iter().filter(|&&value| Some(value) == best);
        own.runs_at_best = at_best.count();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(sense: Sense, values: impl IntoIterator<Item = Option<i64>>) -> Objectives {
        let ending = |value: Option<i64>| Ending {
            sense,
            objective: value.map(Into::into),
        };
        Objectives::new(&values.into_iter().map(ending).collect_vec()).unwrap()
    }

    /// The ranks are those of `qbinom(0.025, n, 0.5)` in R.
    #[test]
    fn the_interval_is_that_of_the_sign_test() {
        for (runs, rank) in [
            (5, None),
            (6, Some(1)),
            (9, Some(2)),
            (20, Some(6)),
            (100, Some(40)),
            (5000, Some(2431)),
        ] {
            let ends = [rank, rank.map(|rank| runs + 1 - rank)]
                .map(|end: Option<i64>| end.map(Into::into));
            for sense in [Sense::Minimize, Sense::Maximize] {
                assert_eq!(
                    of(sense, (1..=runs).map(Some)).median_interval(),
                    ends,
                    "{runs}"
                );
            }
        }
    }

    #[test]
    fn runs_are_counted_at_the_best_of_all_settings() {
        let mut settings =
            [[5, 3, 3], [4, 4, 4], [3, 9, 9]].map(|own| of(Sense::Minimize, own.map(Some)));
        compare(settings.iter_mut().collect());
        assert_eq!(settings.map(|own| own.runs_at_best), [2, 0, 1]);
    }

    #[test]
    fn a_run_without_a_grid_is_the_worst() {
        let objectives = of(Sense::Maximize, [Some(-3), None, Some(8), Some(-2)]);
        assert_eq!(objectives.best(), Some(8.into()));
        assert_eq!(objectives.median(), Some((-2.5).into()));
        assert_eq!(objectives.worst(), None);
    }
}
