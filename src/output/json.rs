//! JSON, one object a line.

use serde_json::{Value, json};

use crate::puzzle::Puzzle;
use crate::search::outcome::Outcome;

/// A whole number without a decimal point, any other as it is, and null if it is not finite.
pub fn value(x: f64) -> Value {
    if x.fract() == 0.0 && x.abs() < 9e15 { json!(x as i64) } else { json!(x) }
}

pub fn outcome(puzzle: &Puzzle, outcome: &Outcome) -> Value {
    json!({
        "puzzle": puzzle.name(),
        "status": outcome.status.word(),
        "grid": outcome.grid().map(|grid| grid.chunks(puzzle.columns()).collect::<Vec<_>>()),
        "q": outcome.best_q.map(value),
        "seed": outcome.seed,
        "steps": outcome.steps,
        "seconds": outcome.seconds,
        "lambda": outcome.lambda,
        "kernel": outcome.layout.kernel,
        "reason": outcome.reason,
    })
}

pub fn invalid(name: &str, reason: &str) -> Value {
    json!({
        "puzzle": name, "status": "invalid", "grid": null, "q": null, "seed": null, "steps": 0, "seconds": 0,
        "lambda": null, "kernel": null, "reason": reason,
    })
}
