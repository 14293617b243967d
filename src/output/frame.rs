//! One moment of a chain, as text for a screen.

use std::collections::HashSet;

use itertools::Itertools;

use super::grid::drawn;
use crate::base::error::Result;
use crate::base::words::{grouped, printable, rounded};
use crate::puzzle::{Energy, Puzzle};
use crate::trace::TraceRow;

/// A grid of a trace, with what it breaks.
pub struct Frame {
    /// Two lines: the step and λ, and then Q with its parts.
    pub heading: String,
    /// A sentence for each broken term. A solution has none.
    pub faults: Vec<String>,
    /// Row by row.
    pub grid: Vec<i64>,
    /// For each cell, the broken terms that it lies in.
    pub broken_terms: Vec<usize>,
}

impl Frame {
    pub(crate) fn new(puzzle: &Puzzle, energy: Energy, row: &TraceRow) -> Result<Self> {
        let grid = row.grid();
        let verdict = puzzle.check(&grid, energy)?;
        let broken: HashSet<&str> = verdict.broken().iter().map(|fault| fault.name()).collect();

        // A cage or a rule may be several terms of one name, which count once.
        let terms = puzzle
            .structure
            .terms
            .iter()
            .filter(|term| broken.contains(term.name.as_str()));
        let places = terms.flat_map(|term| term.cells.iter().map(|&cell| (&term.name, cell)));
        let mut broken_terms = vec![0; grid.len()];
        for (_, cell) in places.unique() {
            broken_terms[cell] += 1;
        }

        let parts = row
            .kinds
            .iter()
            .zip(row.parts())
            .map(|(kind, q)| format!("{kind} {q}"));
        let objective = verdict.objective_after_q();
        Ok(Self {
            heading: format!(
                "step {}, λ = {}\nQ = {} ({}){objective}",
                grouped(row.step()),
                rounded(row.lambda(), 4),
                row.q(),
                parts.format(", ")
            ),
            faults: verdict
                .broken()
                .iter()
                .map(|fault| printable(fault.message()))
                .collect(),
            grid,
            broken_terms,
        })
    }

    /// `paint` takes a cell and its text, and may add colours.
    pub fn grid_text(&self, puzzle: &Puzzle, paint: &dyn Fn(usize, String) -> String) -> String {
        drawn(puzzle, self.grid.iter().copied().map(Some), paint)
    }
}
