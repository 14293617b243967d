//! The report as one self-contained page.

use html_escape::encode_safe as escape;
use itertools::Itertools;

use super::plot::{self, Axis, MOST_SERIES, Series};

use super::summaries;
use crate::error::{Error, Result};
use crate::study::setting::{SETTING, Setting};
use crate::study::summary::{Report, Summary};

/// Puzzles beyond these are in the table only.
const MOST_PUZZLES: usize = 24;

const HEAD: &str = "<!DOCTYPE html>
<html lang=\"en\"><head><meta charset=\"utf-8\"><title>pt-solve hit times</title><style>
body { font: 15px/1.4 sans-serif; margin: 2em; color: #222; background: #fff }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em .7em; border-bottom: 1px solid #ddd; text-align: right; white-space: nowrap }
tr > :nth-child(-n+2) { text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 9em }
svg { display: block; margin: 1em 0 }
</style></head><body><h1>Hit times</h1>
<p>Kaplan-Meier estimates: runs that were cut off count as censored, and a dash is a figure that censoring hides.
TTS99 is the time to a hit with 99% confidence. Bars are 95% intervals.</p>
";

impl Report {
    /// One self-contained page with the table and figures.
    ///
    /// # Errors
    ///
    /// If a figure cannot be drawn.
    pub fn html(&self) -> Result<String, Error> {
        page(&self.summaries)
    }
}

fn page(all: &[Summary]) -> Result<String> {
    let mut page = format!("{HEAD}<table>\n");
    for (index, row) in summaries::rows(all).iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        page += &format!(
            "<tr>{}</tr>\n",
            row.iter()
                .map(|cell| format!("<{tag}>{}</{tag}>", escape(cell)))
                .join("")
        );
    }
    page += "</table>\n";
    let mut puzzles = all.chunk_by(|a, b| a.setting.puzzle() == b.setting.puzzle());
    for group in puzzles.by_ref().take(MOST_PUZZLES) {
        page += &format!(
            "<h2>{}</h2>\n{}",
            escape(group[0].setting.puzzle()),
            figures(group)?
        );
    }
    if puzzles.next().is_some() {
        page += &format!("<p>Only the first {MOST_PUZZLES} puzzles are drawn.</p>\n");
    }
    Ok(page + "</body></html>\n")
}

fn figures(group: &[Summary]) -> Result<String> {
    if group.iter().all(|summary| summary.total_steps == 0.0) {
        return Ok("<p>No run took a step.</p>\n".into());
    }
    let log = |label| Axis { label, log: true };
    let linear = |label| Axis { label, log: false };
    let curves = group
        .iter()
        .zip(summaries::labels(group))
        .map(|(summary, label)| plot::survival(label, &summary.steps));
    let mut figures = String::new();
    for curves in curves.collect_vec().chunks(MOST_SERIES) {
        figures += &plot::figure(
            "Survival",
            log("steps"),
            linear("share of runs with no hit yet"),
            curves,
        )?;
    }
    for series in sweeps(group, "ladder", Setting::lambda).chunks(MOST_SERIES) {
        figures += &plot::figure(
            "Hit time against λ",
            linear("λ"),
            log("median steps"),
            series,
        )?;
    }
    for series in sweeps(group, "replicas", |setting| {
        setting.replicas().map(|n| n as f64)
    })
    .chunks(MOST_SERIES)
    {
        figures += &plot::figure(
            "Hit time against replicas",
            log("replicas"),
            log("median steps"),
            series,
        )?;
    }
    Ok(figures)
}

/// The medians of each set of settings that differ only in `column`.
fn sweeps(group: &[Summary], column: &str, x: fn(&Setting) -> Option<f64>) -> Vec<Series> {
    // The default length of a round follows the replicas.
    let rest = |summary: &Summary| {
        let names = SETTING
            .iter()
            .filter(|&&name| name != column && name != "exchange_every");
        names
            .map(|name| summary.setting.get(name).to_owned())
            .collect_vec()
    };
    let placed = group
        .iter()
        .zip(summaries::labels(group))
        .filter_map(|(own, label)| Some((rest(own), (x(&own.setting)?, own, label))));
    let sweep = |points: Vec<(f64, &Summary, String)>| {
        let varying = if column == "ladder" { "λ=" } else { "×" };
        let mut series = Series {
            label: points[0]
                .2
                .split(' ')
                .filter(|word| !word.starts_with(varying))
                .join(" "),
            ..Series::default()
        };
        for (x, summary, _) in points {
            let median = summary.steps.quantile(0.5);
            series.dots.extend(median.estimate.map(|y| (x, y)));
            series.bars.extend(
                median
                    .estimate
                    .and(median.low)
                    .map(|low| (x, low, median.high.unwrap_or(summary.steps.end))),
            );
        }
        Series {
            line: series.dots.clone(),
            ..series
        }
    };
    let sets = placed
        .into_group_map()
        .into_iter()
        .sorted_by(|a, b| a.0.cmp(&b.0))
        .map(|(_, points)| points);
    sets.filter(|points| !points.iter().map(|point| point.0).all_equal())
        .map(sweep)
        .collect()
}
