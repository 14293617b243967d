//! Summaries of hit times as rows: short ones for people, and full ones for programs.

use itertools::Itertools;
use serde_json::{Map, Value};

use super::json::value;
use crate::error::Error;
use crate::store::csv_file::as_text;
use crate::study::setting::SETTING;
use crate::study::summary::{Report, Summary};
use crate::study::survival::Quantile;
use crate::words::{duration, optional, printable, rounded};

impl Report {
    /// Every figure as CSV, with one row a setting. What censoring hides is empty.
    ///
    /// # Errors
    ///
    /// If the text cannot be written.
    pub fn csv(&self) -> Result<String, Error> {
        let field = |(name, value): (String, Value)| match value {
            Value::Null => String::new(),
            Value::String(text) if name != "puzzle" && text.parse::<f64>().is_ok() => text,
            Value::String(text) => as_text(&text),
            number => number.to_string(),
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(fields(&self.summaries[0]).keys())?;
        for summary in &self.summaries {
            writer.write_record(fields(summary).into_iter().map(field))?;
        }
        writer.flush()?;
        Ok(String::from_utf8_lossy(writer.get_ref()).into_owned())
    }
}

/// The setting and every figure. What censoring hides is null.
pub fn fields(summary: &Summary) -> Map<String, Value> {
    let mut fields = Map::new();
    for (name, text) in SETTING.iter().zip(&summary.setting.0) {
        let number = text
            .parse()
            .ok()
            .filter(|_| !["puzzle", "ladder", "version"].contains(name));
        fields.insert(
            (*name).into(),
            if text.is_empty() {
                Value::Null
            } else {
                number.map_or(text.as_str().into(), value)
            },
        );
    }
    let mut add = |name: String, x: Option<f64>| fields.insert(name, x.map_or(Value::Null, value));
    add("lambda".into(), summary.setting.lambda());
    add("runs".into(), Some(summary.runs as f64));
    add("solved".into(), Some(summary.solved as f64));
    add(
        "success_rate".into(),
        Some(summary.solved as f64 / summary.runs as f64),
    );
    for (unit, curve, total) in [
        ("steps", &summary.steps, summary.total_steps),
        ("seconds", &summary.seconds, summary.total_seconds),
    ] {
        for (name, p) in [
            ("median", 0.5),
            ("q10", 0.1),
            ("q25", 0.25),
            ("q75", 0.75),
            ("q90", 0.9),
        ] {
            let Quantile {
                estimate,
                low,
                high,
            } = curve.quantile(p);
            add(format!("{name}_{unit}"), estimate);
            add(format!("{name}_{unit}_low"), low);
            add(format!("{name}_{unit}_high"), high);
        }
        add(
            format!("{unit}_per_hit"),
            (summary.solved > 0).then(|| total / summary.solved as f64),
        );
    }
    add("tts99_seconds".into(), summary.tts99);
    add("steps_per_second".into(), summary.steps_per_second());
    fields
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
            label += &format!(" λ={ladder}");
        }
        label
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

/// A header and a row for each setting. The first two columns are text.
pub fn rows(summaries: &[Summary]) -> Vec<Vec<String>> {
    let header = [
        "puzzle",
        "setting",
        "solved",
        "median steps (95% CI)",
        "10%",
        "90%",
        "median time (95% CI)",
        "TTS99",
        "steps/s",
    ];
    let time = |seconds: Option<f64>| seconds.map_or("-".into(), duration);
    let interval = |Quantile {
                        estimate,
                        low,
                        high,
                    },
                    show: &dyn Fn(Option<f64>) -> String| {
        format!("{} ({} to {})", show(estimate), show(low), show(high))
    };
    let row = |(summary, label): (&Summary, String)| {
        let percent = rounded(
            (1000.0 * summary.solved as f64 / summary.runs as f64).floor() / 10.0,
            3,
        );
        vec![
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
    [header.map(String::from).to_vec()]
        .into_iter()
        .chain(summaries.iter().zip(labels(summaries)).map(row))
        .collect()
}
