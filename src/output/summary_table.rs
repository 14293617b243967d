//! The main figures of a report, as a table for people.

use itertools::{Itertools, chain};

use super::captions::{captions, titles};
use super::notation::Notation;
use super::table::table;
use crate::base::objective_value::ObjectiveValue;
use crate::base::words::{duration, optional};
use crate::report::{Across, Estimate, Report, Summary};

/// The characters in a line of a terminal.
const LINE_LENGTH: usize = 80;

/// A header, and a cell for each setting.
type Column = Vec<String>;

pub struct SummaryTable {
    /// The columns that say what a row is about: the puzzle, unless the puzzles are pooled, and the setting.
    pub names: Vec<Column>,
    /// The figures, in parts that each fit on a line.
    parts: Vec<Vec<Column>>,
}

impl Report {
    /// The main figures for people, as a few tables with one row a setting. Settings that had an objective and no goal have
    /// tables of their own.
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
    /// Those of hit times, of their distribution, and of final objectives. One without rows is left out.
    pub fn all(report: &Report) -> impl Iterator<Item = Self> {
        let (timed, open_ended): (Vec<_>, Vec<_>) = report
            .summaries
            .iter()
            .partition(|own| own.objectives.is_none());
        let tables = [
            Self::of_hit_times(&timed, report.across.as_deref()),
            Self::of_distribution(
                if report.across.is_some() { &[] } else { &timed },
                &report.cores,
            ),
            Self::of_objectives(&open_ended),
        ];
        tables.into_iter().filter(|table| table.names[0].len() > 1)
    }

    fn text(&self) -> String {
        let tables = |names: &[Column]| {
            let parts = self.parts_after(names);
            parts.map(|rows| table(&rows, names.len())).collect_vec()
        };
        let whole = tables(&self.names).join("\n");
        let is_wide = whole.lines().any(|line| line.chars().count() > LINE_LENGTH);
        match &self.names[..] {
            [puzzles, _] if is_wide => tables(&self.names[1..])
                .iter()
                .map(|table| under_headings(table, puzzles))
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
            parts: vec![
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

        let has_steps = summaries.iter().any(|own| own.total_steps.is_some());
        let if_steps = |columns| if has_steps { columns } else { Vec::new() };

        if let Some(across) = across {
            // Quantiles other than the median would mostly show how the puzzles differ.
            let puzzles = column("puzzles solved", across, |own| {
                format!("{}/{}", own.puzzles_solved, own.puzzles)
            });
            return Self {
                names: names(summaries).split_off(1),
                parts: vec![
                    vec![puzzles, solved, against_best(across)],
                    [vec![median_time], if_steps(vec![median_steps, rate])].concat(),
                ],
            };
        }
        let success = column("% (95% CI)", summaries, |own| {
            interval(ends(own.success_rate()).map(|rate| optional(rate.map(|own| 100.0 * own), 3)))
        });
        let quantile = |header, p| {
            column(header, summaries, |own| {
                steps(own.steps.quantile(p).estimate)
            })
        };
        Self {
            names: names(summaries),
            parts: vec![
                vec![solved, success, median_time],
                if_steps(vec![
                    median_steps,
                    quantile("10%", 0.1),
                    quantile("90%", 0.9),
                    rate,
                ]),
            ],
        }
    }

    /// Restarts and kernels have a column only where a setting has something to show.
    fn of_distribution(summaries: &[&Summary], cores: &[usize]) -> Self {
        let tts99 = column("TTS99 (95% CI)", summaries, |own| {
            interval(ends(own.tts99()).map(time))
        });
        let shape = column("Weibull shape (95% CI)", summaries, |own| {
            interval(ends(own.shape()).map(|shape| optional(shape, 3)))
        });
        let speedup = |&cores: &usize| {
            column(&format!("gain on {cores} cores"), summaries, |own| {
                optional(own.speedup(cores), 3)
            })
        };
        let mut gains = cores.iter().map(speedup).collect_vec();

        let restarts = summaries.iter().map(|own| own.restart()).collect_vec();
        if restarts.iter().any(Option::is_some) {
            gains.extend([
                column("restart at", &restarts, |own| {
                    time(own.map(|own| own.seconds))
                }),
                column("its gain", &restarts, |own| {
                    optional(own.map(|own| own.gain), 3)
                }),
            ]);
        }
        let kernels = summaries
            .iter()
            .map(|own| own.kernels.as_ref())
            .collect_vec();
        if kernels.iter().flatten().any(|own| own.are_several()) {
            gains.push(column("hits by kernel", &kernels, |own| {
                own.map_or("-".into(), ToString::to_string)
            }));
        }
        Self {
            names: names(summaries),
            parts: vec![vec![tts99, shape], gains],
        }
    }

    /// For each part, a header and a row for each setting, which start with the columns `names`.
    pub fn parts_after(&self, names: &[Column]) -> impl Iterator<Item = Vec<Vec<String>>> {
        let parts = self.parts.iter().filter(|part| !part.is_empty());
        parts.map(move |part| rows(chain(names, part)))
    }
}

/// The columns of the puzzle and of the setting.
fn names(summaries: &[&Summary]) -> Vec<Column> {
    vec![
        column("puzzle", &titles(summaries.iter().copied()), String::clone),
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

fn ends(figure: Estimate) -> [Option<f64>; 3] {
    [figure.estimate, figure.low, figure.high]
}

fn time(seconds: Option<f64>) -> String {
    seconds.map_or("-".into(), duration)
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
