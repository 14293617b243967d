//! Summaries of hit times as rows: short ones for people, and full ones for programs.

use itertools::Itertools;
use serde_json::{Map, Value};

use super::table::table;
use crate::base::error::Error;
use crate::base::record::json_number;
use crate::base::words::{duration, optional, printable, rounded};
use crate::batch::SETTING;
use crate::report::{Across, Quantile, Report, Summary};
use crate::store::fields::as_text;

const QUANTILES: [(&str, f64); 5] = [
    ("median", 0.5),
    ("q10", 0.1),
    ("q25", 0.25),
    ("q75", 0.75),
    ("q90", 0.9),
];

impl Report {
    /// The main figures as a table for people, with one row a setting.
    pub fn text(&self) -> String {
        table(&rows(self), text_columns(self))
    }

    /// Every figure as JSON, with one object a line. What censoring hides is null.
    pub fn json(&self) -> String {
        let line = |fields| format!("{}\n", Value::Object(fields));
        fields(self).map(line).collect()
    }

    /// Every figure as CSV, with one row a setting. What censoring hides is empty.
    pub fn csv(&self) -> Result<String, Error> {
        let field = |(name, value): (String, Value)| match value {
            Value::Null => String::new(),
            Value::String(text) if name != "puzzle" && text.parse::<f64>().is_ok() => text,
            Value::String(text) => as_text(&text),
            number => number.to_string(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        for (index, fields) in fields(self).enumerate() {
            if index == 0 {
                writer.write_record(fields.keys())?;
            }
            writer.write_record(fields.into_iter().map(field))?;
        }
        writer.flush()?;
        Ok(String::from_utf8_lossy(writer.get_ref()).into_owned())
    }
}

/// For each summary, its setting and every figure. What censoring hides is null.
fn fields(report: &Report) -> impl Iterator<Item = Map<String, Value>> {
    report.summaries.iter().enumerate().map(|(index, summary)| {
        let mut fields = own_fields(summary);
        if let Some(across) = &report.across {
            fields.extend(across_fields(&across[index]));
        }
        fields
    })
}

fn across_fields(across: &Across) -> [(String, Value); 9] {
    let ratio = across.ratio;

    let paired = ratio.map_or(0, |ratio| ratio.puzzles);
    let censored = ratio.map_or(0, |ratio| ratio.censored);
    let fields = [
        ("puzzles", across.puzzles.into()),
        ("puzzles_solved", across.puzzles_solved.into()),
        ("best", across.is_best.into()),
        ("time_ratio", ratio.and_then(|ratio| ratio.estimate).into()),
        ("time_ratio_low", ratio.and_then(|ratio| ratio.low).into()),
        ("time_ratio_high", ratio.and_then(|ratio| ratio.high).into()),
        ("paired_puzzles", paired.into()),
        ("censored_puzzles", censored.into()),
        (
            "by_ranks",
            ratio.is_some_and(|ratio| ratio.is_by_ranks).into(),
        ),
    ];
    fields.map(|(name, value)| (name.to_owned(), value))
}

fn own_fields(summary: &Summary) -> Map<String, Value> {
    let mut fields = Map::new();
    for (name, text) in SETTING.iter().zip(&summary.setting.0) {
        let number = text
            .parse()
            .ok()
            .filter(|_| !["puzzle", "ladder", "version"].contains(name));
        let value = number.map_or(text.as_str().into(), json_number);
        let value = if text.is_empty() { Value::Null } else { value };
        fields.insert((*name).into(), value);
    }
    let mut add =
        |name: String, x: Option<f64>| fields.insert(name, x.map_or(Value::Null, json_number));
    add("lambda".into(), summary.setting.lambda());
    add("runs".into(), Some(summary.runs as f64));
    add("solved".into(), Some(summary.solved as f64));
    let success_rate = summary.solved as f64 / summary.runs as f64;
    add("success_rate".into(), Some(success_rate));
    for (unit, curve, total) in [
        ("steps", &summary.steps, summary.total_steps),
        ("seconds", &summary.seconds, summary.total_seconds),
    ] {
        for (name, p) in QUANTILES {
            let quantile = curve.quantile(p);
            add(format!("{name}_{unit}"), quantile.estimate);
            add(format!("{name}_{unit}_low"), quantile.low);
            add(format!("{name}_{unit}_high"), quantile.high);
        }
        let per_hit = (summary.solved > 0).then(|| total / summary.solved as f64);
        add(format!("{unit}_per_hit"), per_hit);
    }
    add("tts99_seconds".into(), summary.tts99);
    add("steps_per_second".into(), summary.steps_per_second());
    fields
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
pub fn labels(summaries: &[Summary]) -> Vec<String> {
    let short = |Summary { setting, .. }: &Summary| {
        let mut label = setting.method().to_owned();
        if let Some(replicas @ 2..) = setting.replicas() {
            label += &format!(" ×{replicas}");
        }
        let ladder = setting.get("ladder");
        if !["", "auto"].contains(&ladder) {
            label += &format!(" λ={}", short_ladder(ladder));
        }
        match setting.get("stated_copies") {
            "" => label,
            copies => format!("{label} copies={copies}"),
        }
    };
    let of_puzzle = |group: &[Summary]| {
        let mut labels = group.iter().map(short).collect_vec();
        for name in SETTING {
            let longer = labels
                .iter()
                .zip(group)
                .map(|(label, own)| format!("{label} {name}={}", own.setting.get(name)))
                .collect_vec();
            if longer.iter().unique().count() > labels.iter().unique().count() {
                labels = longer;
            }
        }
        labels
    };
    summaries
        .chunk_by(|a, b| a.setting.puzzle() == b.setting.puzzle())
        .flat_map(of_puzzle)
        .map(|label| printable(&label))
        .collect()
}

/// How many of the first columns of [`rows`] are text.
pub fn text_columns(report: &Report) -> usize {
    if report.across.is_some() { 1 } else { 2 }
}

/// A header and a row for each setting.
pub fn rows(report: &Report) -> Vec<Vec<String>> {
    let rows = own_rows(&report.summaries);
    let Some(across) = &report.across else {
        return rows.into_iter().map(Vec::from).collect();
    };
    let header = ["puzzles solved", "time against the best (95% CI)"].map(String::from);
    let more = [header].into_iter().chain(across.iter().map(across_cells));
    // The column of the puzzle is left out. So are the 10% and 90% quantiles, which would mostly show how the
    // puzzles differ.
    let row = |(row, [puzzles, ratio]): (Row, [String; 2])| {
        let [_, setting, solved, steps, _, _, seconds, _, speed] = row;
        vec![setting, puzzles, ratio, solved, steps, seconds, speed]
    };
    rows.into_iter().zip(more).map(row).collect()
}

fn across_cells(across: &Across) -> [String; 2] {
    let against_best = match across.ratio {
        _ if across.is_best => "best".into(),
        Some(ratio) => {
            let [estimate, low, high] =
                [ratio.estimate, ratio.low, ratio.high].map(|x| optional(x, 3));
            let text = format!("{estimate} ({low} to {high})");
            if ratio.censored > 0 {
                format!("{text}, {} censored", ratio.censored)
            } else {
                text
            }
        }
        None => "-".into(),
    };
    [
        format!("{}/{}", across.puzzles_solved, across.puzzles),
        against_best,
    ]
}

type Row = [String; 9];

fn own_rows(summaries: &[Summary]) -> Vec<Row> {
    let header = [
        "puzzle",
        "setting",
        "runs solved",
        "median steps (95% CI)",
        "10%",
        "90%",
        "median time (95% CI)",
        "TTS99",
        "steps/s",
    ];
    let time = |seconds: Option<f64>| seconds.map_or("-".into(), duration);
    let interval = |own: Quantile, show: &dyn Fn(Option<f64>) -> String| {
        let [estimate, low, high] = [own.estimate, own.low, own.high].map(show);
        format!("{estimate} ({low} to {high})")
    };
    let row = |(summary, label): (&Summary, String)| {
        let permille = (1000.0 * summary.solved as f64 / summary.runs as f64).floor();
        let percent = rounded(permille / 10.0, 3);
        [
            printable(summary.setting.puzzle()),
            label,
            format!("{}/{} ({percent}%)", summary.solved, summary.runs),
            interval(summary.steps.quantile(0.5), &|steps| optional(steps, 3)),
            optional(summary.steps.quantile(0.1).estimate, 3),
            optional(summary.steps.quantile(0.9).estimate, 3),
            interval(summary.seconds.quantile(0.5), &time),
            time(summary.tts99),
            optional(summary.steps_per_second(), 3),
        ]
    };
    [header.map(String::from)]
        .into_iter()
        .chain(summaries.iter().zip(labels(summaries)).map(row))
        .collect()
}
