//! Every figure of a report, as JSON and CSV.

use itertools::chain;
use serde_json::{Map, Value};

use crate::base::error::Error;
use crate::base::objective_value::ObjectiveValue;
use crate::base::record::json_number;
use crate::batch::SETTING;
use crate::report::{Across, Estimate, Objectives, Report, Summary};
use crate::store::fields::as_text;

const QUANTILES: [(&str, f64); 5] = [
    ("median", 0.5),
    ("q10", 0.1),
    ("q25", 0.25),
    ("q75", 0.75),
    ("q90", 0.9),
];

impl Report {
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
    let has_objectives = report
        .summaries
        .iter()
        .any(|summary| summary.objectives.is_some());
    report
        .summaries
        .iter()
        .enumerate()
        .map(move |(index, summary)| {
            let (success_rate, tts99) = (summary.success_rate(), summary.tts99());
            let mut fields = own_fields(summary, success_rate, tts99);
            if has_objectives {
                fields.extend(objective_fields(summary.objectives.as_ref()));
            }
            if let Some(across) = &report.across {
                fields.extend(across_fields(&across[index]));
            }
            fields.extend(later_fields(summary, success_rate, tts99));
            if report.across.is_none() {
                fields.extend(distribution_fields(summary, &report.cores));
            }
            fields
        })
}

fn objective_fields(objectives: Option<&Objectives>) -> [(String, Value); 6] {
    let value = |figure: Option<ObjectiveValue>| {
        figure.map_or(Value::Null, |own| {
            own.as_i64().map_or(own.as_f64().into(), Value::from)
        })
    };
    let [low, high] = objectives.map_or([None; 2], Objectives::median_interval);
    let fields = [
        (
            "best_objective",
            value(objectives.and_then(Objectives::best)),
        ),
        (
            "median_objective",
            value(objectives.and_then(Objectives::median)),
        ),
        ("median_objective_low", value(low)),
        ("median_objective_high", value(high)),
        (
            "worst_objective",
            value(objectives.and_then(Objectives::worst)),
        ),
        (
            "runs_at_best",
            objectives.map(|own| own.runs_at_best).into(),
        ),
    ];
    fields.map(|(name, value)| (name.to_owned(), value))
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

fn own_fields(summary: &Summary, success_rate: Estimate, tts99: Estimate) -> Map<String, Value> {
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
    let runs = [
        figure("lambda", summary.setting.lambda()),
        figure("runs", Some(summary.runs as f64)),
        figure("solved", Some(summary.solved as f64)),
        figure("success_rate", success_rate.estimate),
    ];
    fields.extend(runs);
    for (unit, curve, total) in [
        ("steps", &summary.steps, summary.total_steps),
        ("seconds", &summary.seconds, Some(summary.total_seconds)),
    ] {
        for (name, p) in QUANTILES {
            fields.extend(with_interval(&format!("{name}_{unit}"), curve.quantile(p)));
        }
        fields.extend([figure(&format!("{unit}_per_hit"), summary.per_hit(total))]);
    }
    fields.extend([
        figure("tts99_seconds", tts99.estimate),
        figure("steps_per_second", summary.steps_per_second()),
    ]);
    fields
}

/// These follow the columns that earlier releases wrote, so that those keep their places.
fn later_fields(
    summary: &Summary,
    success_rate: Estimate,
    tts99: Estimate,
) -> impl Iterator<Item = (String, Value)> {
    let kernels = summary.kernels.as_ref().map(ToString::to_string);
    chain!(
        interval("success_rate", success_rate),
        interval("tts99_seconds", tts99),
        [
            figure(
                "cpu_seconds_per_hit",
                summary.per_hit(summary.total_cpu_seconds)
            ),
            ("kernels".into(), kernels.into()),
        ]
    )
}

/// These would mislead for the pooled runs of several puzzles, as a fresh run is no fresh puzzle.
fn distribution_fields(
    summary: &Summary,
    cores: &[usize],
) -> impl Iterator<Item = (String, Value)> {
    let restart = summary.restart();
    let speedup = |&cores| figure(&format!("speedup_{cores}"), summary.speedup(cores));
    chain!(
        with_interval("shape", summary.shape()),
        [
            figure("restart_seconds", restart.map(|own| own.seconds)),
            figure("restart_gain", restart.map(|own| own.gain)),
        ],
        cores.iter().map(speedup)
    )
}

fn figure(name: &str, x: Option<f64>) -> (String, Value) {
    (name.into(), x.map_or(Value::Null, json_number))
}

fn interval(name: &str, estimate: Estimate) -> [(String, Value); 2] {
    [
        figure(&format!("{name}_low"), estimate.low),
        figure(&format!("{name}_high"), estimate.high),
    ]
}

fn with_interval(name: &str, estimate: Estimate) -> [(String, Value); 3] {
    let [low, high] = interval(name, estimate);
    [figure(name, estimate.estimate), low, high]
}
