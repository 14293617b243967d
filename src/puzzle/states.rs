//! Tells whether a grid is one that the chains could reach, whatever its Q.

use itertools::Itertools;

use super::Puzzle;
use super::verify::{overused_values, wrong_cells};
use crate::base::error::{Error, fail};

impl Puzzle {
    /// Fails unless the grid keeps the givens, and each pool holds its own values.
    pub(crate) fn check_state(&self, grid: &[i64]) -> Result<(), Error> {
        self.check_size(grid)?;
        match why_no_state(self, grid) {
            Some(cause) => fail!("this is no grid of {}: {cause}", self.name),
            None => Ok(()),
        }
    }
}

fn why_no_state(puzzle: &Puzzle, grid: &[i64]) -> Option<String> {
    let structure = &puzzle.structure;
    if let Some(fault) = wrong_cells(puzzle, grid).next() {
        return Some(fault.message().into());
    }
    if !structure.digits {
        return Some(overused_values(puzzle, grid).first()?.message().into());
    }
    let pool = match (&structure.spec.regions, structure.blocks) {
        (Some(_), _) => "region",
        (None, Some(_)) => "box",
        (None, None) => "row",
    };
    let again = structure
        .pools
        .iter()
        .find_map(|pool| pool.cells.iter().duplicates_by(|&&cell| grid[cell]).next())?;
    Some(format!(
        "{} repeats the {} in its {pool}, and the model's swaps keep each {pool} whole",
        structure.shape.name(*again),
        grid[*again]
    ))
}
