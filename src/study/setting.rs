//! The setting that a run belongs to: its puzzle, and what was asked of the search.

use crate::puzzle::Puzzle;
use crate::search::solver::Solver;
use crate::search::start::Layout;
use crate::words::shown;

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
            solver.method.to_string(),
            known(layout.replicas as u64),
            ladder.unwrap_or("auto".into()),
            known(layout.round),
            solver.energy.to_string(),
            solver.moves.to_string(),
            u8::from(!solver.no_presolve).to_string(),
            shown(
                solver
                    .effective_time_limit()
                    .map(|limit| limit.as_secs_f64()),
            ),
            shown(solver.max_steps),
            env!("CARGO_PKG_VERSION").into(),
        ])
    }

    pub fn get(&self, column: &str) -> &str {
        SETTING
            .iter()
            .position(|&name| name == column)
            .map_or("", |index| &self.0[index])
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
