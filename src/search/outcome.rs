//! What a run found.

use super::diagnostics::Diagnostics;
use super::sampler::Layout;

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A solution was found and verified.
    Solved,
    /// The budget ran out. A solution may still exist.
    Unsolved,
    /// The puzzle is proved to have no solution.
    Impossible,
}

impl Status {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Unsolved => "unsolved",
            Self::Impossible => "impossible",
        }
    }
}

/// The result of one run.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) grid: Option<Vec<i64>>,
    pub(crate) reason: Option<String>,
    pub(crate) seed: u64,
    pub(crate) steps: u64,
    pub(crate) seconds: f64,
    pub(crate) best_q: Option<f64>,
    pub(crate) lambda: Option<f64>,
    pub(crate) layout: Layout,
    /// `None` if presolve left nothing to search.
    pub(crate) search: Option<Search>,
}

#[derive(Debug, Clone)]
pub(crate) struct Search {
    pub lambda_range: (f64, f64),
    pub diagnostics: Diagnostics,
    pub interrupted: bool,
}

impl Outcome {
    /// How the run ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The solution, row by row.
    pub fn grid(&self) -> Option<&[i64]> {
        self.grid.as_deref()
    }

    /// Why the puzzle is impossible.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// The seed that repeats the run.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Proposed swaps in all replicas, up to the hit or the cut-off, tuning included.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Wall time up to the hit or the cut-off, presolve and tuning included.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The lowest Q that any replica reached; `None` for an impossible puzzle.
    pub fn best_q(&self) -> Option<f64> {
        self.best_q
    }

    /// The λ of the replica that hit; `None` without a hit, or if presolve alone solved the puzzle.
    pub fn lambda(&self) -> Option<f64> {
        self.lambda
    }

    pub(crate) fn interrupted(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.interrupted)
    }
}
