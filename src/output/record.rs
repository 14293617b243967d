//! The hit-time CSV's columns, and the setting that a run belongs to.

use itertools::Itertools;

use crate::puzzle::Puzzle;
use crate::search::outcome::{Outcome, Status};
use crate::search::sampler::Layout;
use crate::search::solver::Solver;
use crate::words::word;

/// The last column has a fixed length, by which a torn line is told from a whole one.
pub const COLUMNS: [&str; 24] = [
    "puzzle",
    "method",
    "replicas",
    "lambda_min",
    "lambda_max",
    "run",
    "seed",
    "status",
    "solved",
    "steps",
    "seconds",
    "best_q",
    "version",
    "lambda_hit",
    "ladder",
    "exchange_every",
    "energy",
    "moves",
    "presolve",
    "kernel",
    "time_limit",
    "max_steps",
    "master_seed",
    "puzzle_hash",
];

/// The columns that make a setting. All but the last three decide the path of a run.
pub const SETTING: [&str; 12] = [
    "puzzle",
    "puzzle_hash",
    "method",
    "replicas",
    "ladder",
    "exchange_every",
    "energy",
    "moves",
    "presolve",
    "time_limit",
    "max_steps",
    "version",
];

/// What was asked for, as text in the order of [`SETTING`]. Empty is unknown or not set.
#[derive(Debug, Clone, PartialEq)]
pub struct Setting(pub [String; 12]);

impl Setting {
    pub fn new(puzzle: &Puzzle, solver: &Solver, layout: Layout) -> Self {
        let known = |count: u64| shown((count > 0).then_some(count));
        let ladder = solver
            .ladder
            .as_ref()
            .map(ToString::to_string)
            .or(solver.lambda.map(|lambda| lambda.to_string()));
        Self([
            puzzle.name().into(),
            format!("h{:016x}", puzzle.fingerprint()),
            word(solver.method),
            known(layout.replicas as u64),
            ladder.unwrap_or("auto".into()),
            known(layout.round),
            word(solver.energy),
            word(solver.moves),
            u8::from(!solver.no_presolve).to_string(),
            shown(solver.effective_time_limit().map(|limit| limit.as_secs_f64())),
            shown(solver.max_steps),
            env!("CARGO_PKG_VERSION").into(),
        ])
    }

    pub fn get(&self, column: &str) -> &str {
        SETTING.iter().position(|&name| name == column).map_or("", |index| &self.0[index])
    }

    pub fn puzzle(&self) -> &str {
        self.get("puzzle")
    }

    pub fn method(&self) -> &str {
        self.get("method")
    }

    pub fn version(&self) -> &str {
        self.get("version")
    }

    pub fn replicas(&self) -> Option<u64> {
        self.get("replicas").parse().ok()
    }

    /// The λ that a chain was given.
    pub fn lambda(&self) -> Option<f64> {
        self.get("ladder").parse().ok()
    }

    /// What seeds follow from. It leaves out the budget, so that a larger one prolongs the same runs.
    pub fn identity(&self) -> String {
        self.0[..SETTING.len() - 3].join(",")
    }

    /// All but the version, so that a later release can resume a file.
    pub fn key(&self) -> String {
        self.0[..SETTING.len() - 1].join(",")
    }
}

fn shown(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

/// One row to write.
pub struct Record<'a> {
    pub setting: &'a Setting,
    pub run: u64,
    pub master_seed: Option<u64>,
    pub outcome: &'a Outcome,
}

impl Record<'_> {
    pub fn fields(&self) -> [String; 24] {
        let outcome = self.outcome;
        let range = outcome.search.as_ref().map(|search| search.lambda_range);
        COLUMNS.map(|column| match column {
            "puzzle" => as_text(self.setting.puzzle()),
            "lambda_min" => shown(range.map(|range| range.0)),
            "lambda_max" => shown(range.map(|range| range.1)),
            "run" => self.run.to_string(),
            "seed" => outcome.seed.to_string(),
            "status" => outcome.status.word().into(),
            "solved" => u8::from(outcome.status == Status::Solved).to_string(),
            "steps" => outcome.steps.to_string(),
            "seconds" => format!("{:.9}", outcome.seconds),
            "best_q" => shown(outcome.best_q),
            "lambda_hit" => shown(outcome.lambda),
            "kernel" => outcome.layout.kernel.into(),
            "master_seed" => shown(self.master_seed),
            setting => self.setting.get(setting).into(),
        })
    }
}

/// Whether a line holds a whole row.
pub fn is_whole(line: &str) -> bool {
    let last =
        line.trim_end_matches(['\r', '"']).rsplit_once(',').map(|(_, last)| last.trim_start_matches('"'));
    line.matches(',').count() >= COLUMNS.len() - 1
        && last.is_some_and(|last| last.len() == 17 && last.starts_with('h'))
}

/// A name behind a `'` if R or a spreadsheet would take it for a number, a missing value or a formula.
pub fn as_text(name: &str) -> String {
    let words = ["na", "n/a", "null", "none", "true", "false", "t", "f"];
    let special = name.starts_with(['=', '+', '-', '@', '\'', ' ', '#'])
        || name.parse::<f64>().is_ok()
        || words.iter().contains(&name.to_lowercase().as_str());
    if special { format!("'{name}") } else { name.into() }
}

/// One row as read back.
pub struct StoredRun {
    pub line: u64,
    pub setting: Setting,
    pub run: u64,
    pub seed: u64,
    pub master_seed: Option<u64>,
    pub solved: bool,
    pub steps: f64,
    pub seconds: f64,
}
