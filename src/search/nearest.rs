//! The nearest grid of a run that has found no solution.

use crate::puzzle::{Energy, Puzzle, Verdict, verify};

/// A full grid, and what the verifier finds in it.
#[derive(Debug, Clone)]
pub struct Nearest {
    pub grid: Vec<i64>,
    pub verdict: Verdict,
}

impl Nearest {
    /// The one of some grids with the lowest Q.
    pub fn among(
        grids: impl IntoIterator<Item = Vec<i64>>,
        puzzle: &Puzzle,
        energy: Energy,
    ) -> Option<Self> {
        let judged = grids.into_iter().map(|grid| Self {
            verdict: verify(puzzle, &grid, energy),
            grid,
        });
        judged.min_by(|a, b| a.verdict.q().total_cmp(&b.verdict.q()))
    }
}
