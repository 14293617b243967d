//! The lines, bands and dots of the figures of a report.

use itertools::{Itertools, chain};

use super::plot::Series;
use crate::batch::Setting;
use crate::report::{Across, Curve, Point, Summary};

/// A curve is thinned to about this many steps, which keeps a page small.
const MOST_CORNERS: usize = 200;

/// The hit times of a setting, in seconds or in steps.
pub type Times = fn(&Summary) -> &Curve;
/// A setting with its place on an axis, and its caption.
type Placed<'a> = (f64, &'a Summary, &'a str);

fn thinned<T>(points: &[T]) -> impl Iterator<Item = &T> + Clone {
    points
        .iter()
        .step_by(points.len().div_ceil(MOST_CORNERS).max(1))
        .chain(points.last())
}

/// The corners of a curve that starts at `height`, and steps to each of `points`.
fn staircase(mut height: f64, points: impl Iterator<Item = (f64, f64)>) -> Vec<(f64, f64)> {
    let mut corners = Vec::new();
    for (time, next) in points {
        corners.extend([(time, height), (time, next)]);
        height = next;
    }
    corners
}

pub fn survival(caption: String, curve: &Curve) -> Series {
    let mut points = thinned(&curve.points).collect_vec();
    let to_end = |height: fn(&Point) -> f64, points: &[&Point]| {
        let mut corners = staircase(1.0, points.iter().map(|point| (point.time, height(point))));
        corners.push((curve.end, corners.last().map_or(1.0, |&(_, height)| height)));
        corners
    };
    let line = to_end(|point| point.survival, &points);
    // At zero there is no band.
    points.retain(|point| point.survival > 0.0);
    let mut band = to_end(|point| point.high.min(1.0), &points);
    band.extend(to_end(|point| point.low, &points).iter().rev());
    // A dot shows where runs were cut off.
    let dots = Vec::from_iter(line.last().copied().filter(|&(_, height)| height > 0.0));
    Series {
        caption,
        line,
        band,
        dots,
        ..Series::default()
    }
}

/// The cumulative hazard. On log scales, a Weibull distribution is a line whose slope is its shape.
pub fn weibull_plot(summary: &Summary, caption: String) -> Series {
    let points = summary.seconds.points.iter();
    let shown = points
        .filter(|point| point.time > 0.0 && point.survival > 0.0)
        .collect_vec();
    // The first hits take up most of the figure, so they are not thinned.
    let (first, later) = shown.split_at(shown.len().min(MOST_CORNERS));
    let corners = chain(first, thinned(later));
    Series {
        caption,
        line: corners
            .map(|point| (point.time, -libm::log(point.survival)))
            .collect(),
        ..Series::default()
    }
}

pub fn speedups(summary: &Summary, caption: String, cores: &[usize]) -> Series {
    let point = |&cores: &usize| Some((cores as f64, summary.speedup(cores)?));
    let dots = chain(&[1], cores).dedup().filter_map(point).collect_vec();
    Series {
        caption,
        line: dots.clone(),
        dots,
        ..Series::default()
    }
}

/// How many puzzles one run of each would solve within a time.
pub fn puzzles_solved(summary: &Summary, caption: String, across: &Across) -> Series {
    let mut line = staircase(0.0, thinned(&across.progress).copied());
    line.extend(
        line.last()
            .map(|&(_, height)| (summary.seconds.end, height)),
    );
    Series {
        caption,
        line,
        ..Series::default()
    }
}

/// The time of a setting over that of the best, at the height `row`.
pub fn time_ratio(caption: String, across: &Across, row: f64) -> Series {
    let ratio = across.ratio.iter();
    let bounded = ratio.clone().filter(|own| own.low.or(own.high).is_some());
    let ends = bounded.map(|own| [own.low.unwrap_or(0.0), own.high.unwrap_or(f64::INFINITY)]);
    Series {
        caption,
        dots: ratio.filter_map(|own| Some((own.estimate?, row))).collect(),
        bars: ends.map(|ends| ends.map(|end| (end, row))).collect(),
        ..Series::default()
    }
}

/// The medians of each set of settings that differ only in the number in `column`. In their captions, that is the word which
/// starts with `word`.
pub fn sweeps(
    settings: &[(&Summary, String)],
    times: Times,
    column: &str,
    word: &str,
) -> Vec<Series> {
    let place = |setting: &Setting| setting.get(column).parse::<f64>().ok();
    let placed = settings
        .iter()
        .filter_map(|(own, caption)| Some((place(&own.setting)?, *own, caption.as_str())))
        .collect_vec();
    // The default length of a round follows the replicas. So rounds tell sets apart only if a batch has varied them.
    let mut without_rounds = placed
        .iter()
        .map(|point| point.1.setting.without(&["exchange_every"]));
    let ignored = match without_rounds.all_unique() {
        true => vec![column, "exchange_every"],
        false => vec![column],
    };
    let sets = placed
        .into_iter()
        .into_group_map_by(|point| point.1.setting.without(&ignored));
    let sets = sets
        .into_iter()
        .sorted_by(|(a, _), (b, _)| a.order(b).then(a.0.cmp(&b.0)));
    let is_sweep = |points: &Vec<Placed>| !points.iter().map(|point| point.0).all_equal();
    sets.map(|(_, points)| points)
        .filter(is_sweep)
        .map(|points| medians(points, times, word))
        .collect()
}

fn medians(mut points: Vec<Placed>, times: Times, word: &str) -> Series {
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let words = points[0].2.split(' ');
    let mut series = Series {
        caption: words.filter(|own| !own.starts_with(word)).join(" "),
        ..Series::default()
    };
    for (x, summary, _) in points {
        let median = times(summary).quantile(0.5);
        match median.estimate {
            Some(estimate) => series.dots.push((x, estimate)),
            None => series.bounds.push((x, times(summary).end)),
        }
        let bar = |low| [(x, low), (x, median.high.unwrap_or(f64::INFINITY))];
        series.bars.extend(median.low.map(bar));
    }
    series.line.clone_from(&series.dots);
    series
}
