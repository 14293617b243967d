//! JSON, one object a line.

use serde::Serialize;
use serde_json::{Value, json};

use crate::puzzle::Puzzle;
use crate::puzzle::verify::{Fault, Verdict};
use crate::search::diagnostics::Diagnostics;
use crate::search::outcome::{Outcome, Status};
use crate::study::count::Count;

/// A whole number without a decimal point, any other as it is, and null if it is not finite.
pub fn value(x: f64) -> Value {
    if x.fract() == 0.0 && x.abs() < 9e15 {
        json!(x as i64)
    } else {
        json!(x)
    }
}

/// A struct, as files of easy sudoku would spend more time on building a [`Value`] than on solving.
#[derive(Serialize, Default)]
struct Solved<'a> {
    puzzle: &'a str,
    status: String,
    grid: Option<Vec<&'a [i64]>>,
    q: Option<Value>,
    seed: Option<u64>,
    steps: u64,
    seconds: f64,
    lambda: Option<f64>,
    kernel: Option<&'a str>,
    reason: Option<&'a str>,
}

impl Solved<'_> {
    fn line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}

/// One line.
pub fn outcome(puzzle: &Puzzle, outcome: &Outcome) -> String {
    let solved = Solved {
        puzzle: puzzle.name(),
        status: outcome.status.to_string(),
        grid: outcome
            .grid()
            .map(|grid| grid.chunks(puzzle.columns()).collect()),
        q: outcome.best_q.map(value),
        seed: Some(outcome.seed),
        steps: outcome.steps,
        seconds: outcome.seconds,
        lambda: outcome.lambda,
        kernel: Some(outcome.kernel()),
        reason: outcome.reason(),
    };
    solved.line()
}

/// One line with the fields of an outcome, for an entry that cannot be read.
pub fn invalid(name: &str, reason: &str) -> String {
    Solved {
        puzzle: name,
        status: "invalid".into(),
        reason: Some(reason),
        ..Solved::default()
    }
    .line()
}

/// `doubt` is the count's, with its options spelled.
pub fn count(name: &str, count: &Count, doubt: Option<&str>) -> Value {
    let measured = count.diagnostics();
    let seed = count.enumerated().is_none().then_some(count.seed());
    let status = match count.status() {
        Status::Solved => "counted".into(),
        other => other.to_string(),
    };
    json!({
        "puzzle": name,
        "status": status,
        "log10": count.log10(),
        "log10_se": count.log10_se(),
        "reliable": count.is_reliable(),
        "exact": count.is_exact(),
        "count": count.as_text(),
        "log10_chance": count.log10_chance(),
        "reason": count.reason().or(doubt),
        "seed": seed,
        "steps": count.steps(),
        "seconds": count.seconds(),
        "replicas": measured.map_or(0, |measured| measured.lambdas().len()),
        "lambda_max": measured.and_then(|measured| measured.lambdas().last()),
        "barrier": measured.map(Diagnostics::barrier),
        "round_trips": measured.map_or(0, Diagnostics::round_trips),
        "predicted_round_trips": measured.map(Diagnostics::predicted_round_trips),
    })
}

/// The fields of a count, for an entry that cannot be read.
pub fn invalid_count(name: &str, reason: &str) -> Value {
    let mut object = count(name, &Count::default(), Some(reason));
    object["status"] = "invalid".into();
    object["reliable"] = false.into();
    object["exact"] = false.into();
    object["seed"] = Value::Null;
    object
}

pub fn verdict(puzzle: &Puzzle, verdict: &Verdict) -> Value {
    let fault = |fault: &Fault| {
        json!({
            "name": fault.name(),
            "by": value(fault.by()),
            "message": fault.message(),
        })
    };
    json!({
        "puzzle": puzzle.name(),
        "q": value(verdict.q()),
        "solved": verdict.solved(),
        "broken": verdict.broken().iter().map(fault).collect::<Vec<_>>(),
    })
}
