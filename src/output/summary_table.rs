//! The main figures of a report, as a table for people.

use itertools::{Itertools, chain};

use super::notation::Notation;
use super::table::table;
use crate::base::words::{duration, printable};
use crate::batch::SETTING;
use crate::report::{Across, Quantile, Report, Summary};

/// The characters in a line of a terminal.
const LINE_LENGTH: usize = 80;

/// A header, and a cell for each setting.
type Column = Vec<String>;

pub struct SummaryTable {
    /// The columns that say what a row is about: the puzzle, unless the puzzles are pooled, and the setting.
    pub names: Vec<Column>,
    /// The figures, in two parts that each fit on a line.
    parts: [Vec<Column>; 2],
}

impl Report {
    /// The main figures for people, as two tables with one row a setting.
    pub fn text(&self) -> String {
        let SummaryTable { names, parts } = SummaryTable::new(self);
        let tables = |names: &[Column]| {
            let of_part = |part: &Vec<Column>| table(&rows(chain(names, part)), names.len());
            parts.each_ref().map(of_part)
        };
        let whole = tables(&names).join("\n");
        let is_wide = whole.lines().any(|line| line.chars().count() > LINE_LENGTH);
        match &names[..] {
            [puzzles, _] if is_wide => {
                let tables = tables(&names[1..]);
                tables
                    .map(|table| under_headings(&table, puzzles))
                    .join("\n")
            }
            _ => whole,
        }
    }
}

/// Puts each puzzle's name on a line above its rows.
fn under_headings(table: &str, puzzles: &Column) -> String {
    let mut text = String::new();
    for (row, line) in table.lines().enumerate() {
        if row == 1 || row > 1 && puzzles[row] != puzzles[row - 1] {
            text += &format!("{}\n", puzzles[row]);
        }
        text += &format!("  {line}\n");
    }
    text
}

fn rows<'a>(columns: impl Iterator<Item = &'a Column>) -> Vec<Vec<String>> {
    let columns = columns.collect_vec();
    let row = |row: usize| columns.iter().map(|column| column[row].clone()).collect();
    (0..columns[0].len()).map(row).collect()
}

fn column<T>(header: &str, items: &[T], cell: impl Fn(&T) -> String) -> Column {
    chain([header.into()], items.iter().map(cell)).collect()
}

impl SummaryTable {
    pub fn new(report: &Report) -> Self {
        let summaries = &report.summaries;
        let time = |seconds: Option<f64>| seconds.map_or("-".into(), duration);
        let notation = Notation::of(summaries.iter().flat_map(steps_shown).flatten());
        let steps = |steps| notation.show(steps, 3);
        let rates = Notation::of(summaries.iter().filter_map(Summary::steps_per_second));

        let setting = column("setting", &captions(summaries), String::clone);
        let solved = column("runs solved", summaries, |own| {
            format!("{}/{}", own.solved, own.runs)
        });
        let median_steps = column("median steps (95% CI)", summaries, |own| {
            interval(ends(own.steps.quantile(0.5)).map(steps))
        });
        let median_time = column("median time (95% CI)", summaries, |own| {
            interval(ends(own.seconds.quantile(0.5)).map(time))
        });
        let rate = column("steps/s", summaries, |own| {
            rates.show(own.steps_per_second(), 3)
        });

        if let Some(across) = &report.across {
            // Quantiles other than the median would mostly show how the puzzles differ.
            let puzzles = column("puzzles solved", across, |own| {
                format!("{}/{}", own.puzzles_solved, own.puzzles)
            });
            return Self {
                names: vec![setting],
                parts: [
                    vec![puzzles, solved, against_best(across)],
                    vec![median_time, median_steps, rate],
                ],
            };
        }
        let puzzle = column("puzzle", summaries, |own| printable(own.setting.puzzle()));
        let tts99 = column("TTS99", summaries, |own| time(own.tts99));
        let quantile = |header, p| {
            column(header, summaries, |own| {
                steps(own.steps.quantile(p).estimate)
            })
        };
        Self {
            names: vec![puzzle, setting],
            parts: [
                vec![solved, median_time, tts99],
                vec![
                    median_steps,
                    quantile("10%", 0.1),
                    quantile("90%", 0.9),
                    rate,
                ],
            ],
        }
    }

    /// A header and a row for each setting, with all columns.
    pub fn rows(&self) -> Vec<Vec<String>> {
        rows(chain(&self.names, self.parts.iter().flatten()))
    }
}

fn ends(quantile: Quantile) -> [Option<f64>; 3] {
    [quantile.estimate, quantile.low, quantile.high]
}

fn interval([estimate, low, high]: [String; 3]) -> String {
    format!("{estimate} ({low} to {high})")
}

fn steps_shown(summary: &Summary) -> impl Iterator<Item = Option<f64>> {
    let outer = [0.1, 0.9].map(|p| summary.steps.quantile(p).estimate);
    chain(ends(summary.steps.quantile(0.5)), outer)
}

fn against_best(across: &[Across]) -> Column {
    let ratios = across.iter().filter_map(|own| own.ratio);
    let notation = Notation::of(
        ratios
            .flat_map(|ratio| [ratio.estimate, ratio.low, ratio.high])
            .flatten(),
    );
    column("time against the best (95% CI)", across, |own| {
        match own.ratio {
            _ if own.is_best => "best".into(),
            Some(ratio) => {
                let text =
                    interval([ratio.estimate, ratio.low, ratio.high].map(|x| notation.show(x, 3)));
                match ratio.censored {
                    0 => text,
                    censored => format!("{text}, {censored} censored"),
                }
            }
            None => "-".into(),
        }
    })
}

/// A long ladder by its ends.
fn short_ladder(ladder: &str) -> String {
    match ladder.split(':').collect_vec()[..] {
        [first, _, _, _, _, .., last] => format!("{first}:…:{last}"),
        _ => ladder.into(),
    }
}

/// A short name for each setting: its method, replicas and λ, and whatever else it takes to tell
/// it from the others of its puzzle.
pub fn captions(summaries: &[Summary]) -> Vec<String> {
    let short = |Summary { setting, .. }: &Summary| {
        let mut caption = setting.method().to_owned();
        if let Some(replicas @ 2..) = setting.replicas() {
            caption += &format!(" ×{replicas}");
        }
        let ladder = setting.get("ladder");
        if !["", "auto"].contains(&ladder) {
            caption += &format!(" λ={}", short_ladder(ladder));
        }
        for name in ["copies", "kernel"] {
            let stated = setting.get(&format!("stated_{name}"));
            if !stated.is_empty() {
                caption += &format!(" {name}={stated}");
            }
        }
        caption
    };
    let of_puzzle = |group: &[Summary]| {
        let mut captions = group.iter().map(short).collect_vec();
        for name in SETTING {
            let longer = captions
                .iter()
                .zip(group)
                .map(|(caption, own)| format!("{caption} {name}={}", own.setting.get(name)))
                .collect_vec();
            if longer.iter().unique().count() > captions.iter().unique().count() {
                captions = longer;
            }
        }
        captions
    };
    summaries
        .chunk_by(|a, b| a.setting.puzzle() == b.setting.puzzle())
        .flat_map(of_puzzle)
        .map(|caption| printable(&caption))
        .collect()
}
