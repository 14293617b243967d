//! The main figures of a report, as a table for people.

use itertools::{Itertools, chain};

use super::notation::Notation;
use super::table::table;
use crate::base::objective_value::ObjectiveValue;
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
    /// The main figures for people, as two tables with one row a setting. Settings that had an objective and no goal have
    /// two of their own.
    pub fn text(&self) -> String {
        SummaryTable::all(self).map(|table| table.text()).join("\n")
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
    /// That of hit times, and that of final objectives. One without rows is left out.
    pub fn all(report: &Report) -> impl Iterator<Item = Self> {
        let (timed, open_ended): (Vec<_>, Vec<_>) = report
            .summaries
            .iter()
            .partition(|own| own.objectives.is_none());
        let tables = [
            Self::of_hit_times(&timed, report.across.as_deref()),
            Self::of_objectives(&open_ended),
        ];
        tables.into_iter().filter(|table| table.names[0].len() > 1)
    }

    fn text(&self) -> String {
        let tables = |names: &[Column]| {
            let of_part = |part: &Vec<Column>| table(&rows(chain(names, part)), names.len());
            self.parts.each_ref().map(of_part)
        };
        let whole = tables(&self.names).join("\n");
        let is_wide = whole.lines().any(|line| line.chars().count() > LINE_LENGTH);
        match &self.names[..] {
            [puzzles, _] if is_wide => tables(&self.names[1..])
                .map(|table| under_headings(&table, puzzles))
                .join("\n"),
            _ => whole,
        }
    }

    fn of_objectives(summaries: &[&Summary]) -> Self {
        let all = summaries
            .iter()
            .filter_map(|own| own.objectives.as_ref())
            .collect_vec();
        let value =
            |figure: Option<ObjectiveValue>| figure.map_or("-".into(), |own| own.to_string());
        let median = column("median objective (95% CI)", &all, |own| {
            let [low, high] = own.median_interval();
            interval([own.median(), low, high].map(value))
        });
        let at_best = column("runs at the best of all", summaries, |own| {
            let count = own
                .objectives
                .as_ref()
                .map_or(0, |objectives| objectives.runs_at_best);
            format!("{count}/{}", own.runs)
        });
        let time = column("mean time", summaries, |own| {
            duration(own.total_seconds / own.runs as f64)
        });
        Self {
            names: names(summaries),
            parts: [
                vec![
                    column("best", &all, |own| value(own.best())),
                    median,
                    column("worst", &all, |own| value(own.worst())),
                ],
                vec![solved(summaries), at_best, time],
            ],
        }
    }

    fn of_hit_times(summaries: &[&Summary], across: Option<&[Across]>) -> Self {
        let time = |seconds: Option<f64>| seconds.map_or("-".into(), duration);
        let notation = Notation::of(summaries.iter().copied().flat_map(steps_shown).flatten());
        let steps = |steps| notation.show(steps, 3);
        let rates = Notation::of(summaries.iter().filter_map(|own| own.steps_per_second()));

        let solved = solved(summaries);
        let median_steps = column("median steps (95% CI)", summaries, |own| {
            interval(ends(own.steps.quantile(0.5)).map(steps))
        });
        let median_time = column("median time (95% CI)", summaries, |own| {
            interval(ends(own.seconds.quantile(0.5)).map(time))
        });
        let rate = column("steps/s", summaries, |own| {
            rates.show(own.steps_per_second(), 3)
        });

        if let Some(across) = across {
            // Quantiles other than the median would mostly show how the puzzles differ.
            let puzzles = column("puzzles solved", across, |own| {
                format!("{}/{}", own.puzzles_solved, own.puzzles)
            });
            return Self {
                names: names(summaries).split_off(1),
                parts: [
                    vec![puzzles, solved, against_best(across)],
                    vec![median_time, median_steps, rate],
                ],
            };
        }
        let tts99 = column("TTS99", summaries, |own| time(own.tts99));
        let quantile = |header, p| {
            column(header, summaries, |own| {
                steps(own.steps.quantile(p).estimate)
            })
        };
        Self {
            names: names(summaries),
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

/// The columns of the puzzle and of the setting.
fn names(summaries: &[&Summary]) -> Vec<Column> {
    vec![
        column("puzzle", summaries, |own| printable(own.setting.puzzle())),
        column(
            "setting",
            &captions(summaries.iter().copied()),
            String::clone,
        ),
    ]
}

fn solved(summaries: &[&Summary]) -> Column {
    column("runs solved", summaries, |own| {
        format!("{}/{}", own.solved, own.runs)
    })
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
pub fn captions<'a>(summaries: impl IntoIterator<Item = &'a Summary>) -> Vec<String> {
    let short = |Summary { setting, .. }: &&Summary| {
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
    let of_puzzle = |group: &[&Summary]| {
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
    Vec::from_iter(summaries)
        .chunk_by(|a, b| a.setting.puzzle() == b.setting.puzzle())
        .flat_map(of_puzzle)
        .map(|caption| printable(&caption))
        .collect()
}
