//! The Kaplan-Meier estimate of a hit time's distribution, with R's `survfit` conventions:
//! Greenwood's variance on the log scale, and the midpoint where a curve rests exactly on a level.

use getset::CopyGetters;

use crate::math::statistics::Z;

/// As in R: a curve this close to a level rests on it.
const TOLERANCE: f64 = 1.5e-8;

/// The chance of no hit yet, from `time` on, with its 95% band.
#[derive(Debug)]
pub struct Point {
    pub time: f64,
    pub survival: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Debug)]
pub struct Curve {
    pub points: Vec<Point>,
    /// The longest time seen, hit or not.
    pub end: f64,
}

/// A figure, such as a quantile, and its 95% interval; `None` where censoring hides it.
#[derive(Debug, Clone, Copy, PartialEq, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Estimate {
    /// The estimate, which is Kaplan and Meier's for a quantile.
    pub(crate) estimate: Option<f64>,
    /// The lower end of the interval.
    pub(crate) low: Option<f64>,
    /// The upper end of the interval.
    pub(crate) high: Option<f64>,
}

impl Estimate {
    pub(crate) const UNKNOWN: Self = Self {
        estimate: None,
        low: None,
        high: None,
    };
}

impl Curve {
    /// From each run's time, and whether it ended in a hit.
    pub fn new(mut runs: Vec<(f64, bool)>) -> Self {
        runs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut at_risk = runs.len() as f64;
        let mut survival = 1.0;
        let mut variance = 0.0;
        let mut points = Vec::new();
        for tied in runs.chunk_by(|a, b| a.0 == b.0) {
            let hits = tied.iter().filter(|run| run.1).count() as f64;
            if hits > 0.0 {
                survival *= 1.0 - hits / at_risk;
                variance += hits / (at_risk * (at_risk - hits));
                // At zero the band is undefined, and NaN reaches no level.
                let factor = if survival > 0.0 {
                    libm::exp(Z * variance.sqrt())
                } else {
                    f64::NAN
                };
                points.push(Point {
                    time: tied[0].0,
                    survival,
                    low: survival / factor,
                    high: survival * factor,
                });
            }
            at_risk -= tied.len() as f64;
        }
        Self {
            points,
            end: runs.last().map_or(0.0, |run| run.0),
        }
    }

    /// The time by which a share `p` of runs have hit.
    pub fn quantile(&self, p: f64) -> Estimate {
        let crossing = |height: fn(&Point) -> f64| {
            // The upper band may rise again. Its first crossing counts, as when R prints a fit.
            let first_below =
                |level: f64| Some(self.points.iter().find(|point| height(point) < level)?.time);
            let reached = first_below(1.0 - p + TOLERANCE)?;
            Some((reached + first_below(1.0 - p - TOLERANCE).unwrap_or(self.end)) / 2.0)
        };
        Estimate {
            estimate: crossing(|p| p.survival),
            low: crossing(|p| p.low),
            high: crossing(|p| p.high),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_censoring_the_median_is_the_ordinary_one() {
        let median = |times: &[f64]| {
            Curve::new(times.iter().map(|&t| (t, true)).collect())
                .quantile(0.5)
                .estimate
        };
        assert_eq!(median(&[5.0, 1.0, 3.0]), Some(3.0));
        assert_eq!(median(&[1.0, 2.0, 4.0, 9.0]), Some(3.0));
    }

    /// Miller's leukaemia trial, `aml` in R, for which `survfit` prints a median of 27 (18 to 45).
    /// Its upper band rises again at 48.
    #[test]
    fn censored_data_give_the_median_and_interval_of_r() {
        let hits = [
            9, 13, 18, 23, 31, 34, 48, 5, 5, 8, 8, 12, 23, 27, 30, 33, 43, 45,
        ]
        .map(|t| (t as f64, true));
        let censored = [13, 28, 45, 161, 16].map(|t| (t as f64, false));
        let curve = Curve::new([&hits[..], &censored].concat());
        assert_eq!(
            curve.quantile(0.5),
            Estimate {
                estimate: Some(27.0),
                low: Some(18.0),
                high: Some(45.0)
            }
        );
        assert_eq!(curve.quantile(0.95).estimate, None);
    }
}
