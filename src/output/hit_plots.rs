//! The figures of a report.

use itertools::Itertools;

use super::axis::Axis;
use super::plot::{MOST_SERIES, Series, figure};
use super::summary_table::captions;
use crate::base::error::Result;
use crate::batch::Setting;
use crate::report::{Across, Curve, Point, Summary};

/// A curve is thinned to about this many steps, which keeps a page small.
const MOST_CORNERS: usize = 200;

/// As many figures as it takes to give each series a colour of its own.
fn figures(title: &str, x: Axis, y: Axis, series: &[Series]) -> Result<String> {
    series
        .chunks(MOST_SERIES)
        .map(|series| figure(title, x, y, series))
        .collect()
}

/// The hit times of a setting, in seconds or in steps.
type Times = fn(&Summary) -> &Curve;

/// For the settings of one puzzle, or of all together.
pub fn of_settings(group: &[Summary]) -> Result<String> {
    let in_seconds = in_unit(group, "seconds", |own| &own.seconds)?;
    Ok(in_seconds + &in_unit(group, "steps", |own| &own.steps)?)
}

fn in_unit(group: &[Summary], unit: &str, times: Times) -> Result<String> {
    let curve = |(summary, caption): (&Summary, String)| survival(caption, times(summary));
    let curves = group.iter().zip(captions(group)).map(curve).collect_vec();
    let by_lambda = sweeps(group, times, "ladder", Setting::lambda);
    let by_replicas = sweeps(group, times, "replicas", |setting| {
        setting.replicas().map(|n| n as f64)
    });

    let unsolved = Axis::linear("share of runs with no hit yet");
    let median = format!("median {unit} to a hit");
    let against = |x: Axis, series: &[Series]| {
        let title = format!("Hit time in {unit}, against {}", x.caption);
        figures(&title, x, Axis::log(&median), series)
    };
    Ok([
        figures(
            &format!("Survival in {unit}"),
            Axis::log(unit),
            unsolved,
            &curves,
        )?,
        against(Axis::linear("λ"), &by_lambda)?,
        against(Axis::levels("replicas"), &by_replicas)?,
    ]
    .concat())
}

pub fn across_puzzles(summaries: &[Summary], across: &[Across]) -> Result<String> {
    let mut solved = Vec::new();
    let mut ratios = Vec::new();
    for (index, (caption, own)) in captions(summaries).into_iter().zip(across).enumerate() {
        let mut line = staircase(0.0, thinned(&own.progress).copied());
        let end = summaries[index].seconds.end;
        line.extend(line.last().map(|&(_, height)| (end, height)));
        solved.push(Series {
            caption: caption.clone(),
            line,
            ..Series::default()
        });

        let row = Axis::row(index % MOST_SERIES);
        let mut series = Series {
            caption,
            ..Series::default()
        };
        if let Some(ratio) = own.ratio {
            series
                .dots
                .extend(ratio.estimate.map(|estimate| (estimate, row)));
            if ratio.low.or(ratio.high).is_some() {
                let ends = [
                    ratio.low.unwrap_or(0.0),
                    ratio.high.unwrap_or(f64::INFINITY),
                ];
                series.bars.push(ends.map(|end| (end, row)));
            }
        }
        ratios.push(series);
    }
    let ratio = Axis::log("time to a hit, as a multiple of the best setting's");
    let seconds = Axis::log("seconds a run");
    let puzzles = Axis::linear("puzzles solved");
    let progress = figures("Puzzles solved against time", seconds, puzzles, &solved)?;
    Ok(progress + &figures("Paired comparison", ratio, Axis::rows(), &ratios)?)
}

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

fn survival(caption: String, curve: &Curve) -> Series {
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

/// The medians of each set of settings that differ only in `column`.
fn sweeps(
    group: &[Summary],
    times: Times,
    column: &str,
    x: fn(&Setting) -> Option<f64>,
) -> Vec<Series> {
    let placed = group
        .iter()
        .zip(captions(group))
        .filter_map(|(own, caption)| {
            // The default length of a round follows the replicas.
            let rest = own.setting.without(&[column, "exchange_every"]);
            Some((rest.0, (x(&own.setting)?, own, caption)))
        });
    let sets = placed
        .into_group_map()
        .into_iter()
        .sorted_by(|a, b| a.0.cmp(&b.0));
    let varying = if column == "ladder" { "λ=" } else { "×" };
    let mut all = Vec::new();
    for (_, points) in sets.filter(|(_, points)| !points.iter().map(|point| point.0).all_equal()) {
        let words = points[0].2.split(' ');
        let caption = words.filter(|word| !word.starts_with(varying)).join(" ");
        let mut series = Series {
            caption,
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
        all.push(series);
    }
    all
}
