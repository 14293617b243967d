//! The report as one self-contained page.

use itertools::Itertools;

use super::hit_plots::MOST_PUZZLES;
use super::summary_table::SummaryTable;
use crate::base::error::{Error, Result};
use crate::report::Report;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>pt-solve hit times</title><style>
body { font: 15px/1.4 sans-serif; max-width: 80em; margin: 2em auto; padding: 0 1em }
body { color: #222; background: #fff }
div { overflow-x: auto; margin: 1.5em 0 }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: .25em .75em; border-bottom: 1px solid #ddd; text-align: right }
td { white-space: nowrap }
.text { text-align: left; white-space: normal; overflow-wrap: anywhere; min-width: 8em }
h2 { overflow-wrap: anywhere }
svg { display: block; width: 100%; max-width: 960px; height: auto; margin: 1em 0 }
</style></head><body><h1>Hit times</h1>
<p>Kaplan-Meier estimates: runs that were cut off count as censored, and a dash is a figure that
censoring hides. TTS99 is the time to a hit with 99% confidence. Bands and bars are 95% intervals,
and a bar that ends in an arrow has no bound on that side. A triangle is a median that lies above the longest run, and
a dot ends a survival curve whose longest run was cut off.</p>
<p>Steps are summed over the replicas, of which up to 32 step together. So more replicas can take more steps and yet
less time: choose a setting by seconds.</p>
"#;

const ACROSS: &str =
    "<p>The best setting is the fastest of those that solve nearly as many puzzles as any. The
others are compared with it puzzle by puzzle: the geometric mean of the ratios of seconds per hit, in
groups of equally many runs. Where runs were cut off, the ratio comes from their ranks. A puzzle that one of the
two never solved counts as censored.</p>
";

const DISTRIBUTION: &str =
    "<p>The Weibull shape is 1 for exponential times, and is the slope in a Weibull plot. Below 1 the tail is heavy, and above 1
a run needs time to warm up. A restart is shown only where its gain is beyond chance. The gain on several cores is that of
independent runs, of which the first hit ends all.</p>
";

const OBJECTIVES: &str =
    "<p>Runs with an objective and no goal have no hit times, so their final objectives are compared. A run that
found no grid counts as the worst. The interval of the median is that of the sign test.</p>
";

impl Report {
    /// One self-contained page with the tables and figures.
    pub fn html(&self) -> Result<String, Error> {
        let mut page = HEAD.to_owned() + &SummaryTable::all(self).map(tables).join("");
        if self.summaries.iter().any(|own| own.objectives.is_some()) {
            page += OBJECTIVES;
        }
        let sections = self.sections()?;
        if self.across.is_some() {
            page += ACROSS;
        } else if !sections.is_empty() {
            page += DISTRIBUTION;
        }
        for section in sections {
            if !section.title.is_empty() {
                page += &format!("<h2>{}</h2>\n", escape(&section.title));
            }
            page.extend(section.figures.into_iter().map(|(_, svg)| svg));
        }
        if self.has_undrawn_puzzles() {
            page += &format!("<p>Only the first {MOST_PUZZLES} puzzles are drawn.</p>\n");
        }
        Ok(page + "</body></html>\n")
    }
}

fn tables(summaries: SummaryTable) -> String {
    let parts = summaries.parts_after(&summaries.names);
    parts
        .map(|rows| table(&rows, summaries.names.len()))
        .collect()
}

/// The first `text_columns` are set flush left.
fn table(rows: &[Vec<String>], text_columns: usize) -> String {
    let mut table = "<div><table>\n".to_owned();
    for (index, row) in rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        let cell = |(column, cell): (usize, &String)| {
            let class = if column < text_columns {
                r#" class="text""#
            } else {
                ""
            };
            format!("<{tag}{class}>{}</{tag}>", escape(cell))
        };
        table += &format!("<tr>{}</tr>\n", row.iter().enumerate().map(cell).join(""));
    }
    table + "</table></div>\n"
}

/// Text as it must stand between two tags.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
