//! Checks a user's grid: by the verifier, or only whether the chains could reach it, whatever its Q.

use itertools::Itertools;

use super::verify::{Verdict, overused_values, verify, verify_at, wrong_cells};
use super::{Energy, Puzzle};
use crate::base::error::{Error, fail};

impl Puzzle {
    /// Scores a filled grid, given row by row.
    ///
    /// ```
    /// use pt_solve::{Energy, Puzzle};
    ///
    /// let puzzle: Puzzle = "magic:3".parse()?;
    /// let verdict = puzzle.check(&[2, 7, 6, 9, 5, 1, 4, 8, 3], Energy::default())?;
    /// assert_eq!(verdict.q(), 15.0);
    /// assert_eq!(verdict.broken()[0].message(), "column 2 sums to 20, not 15: off by 5");
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails if the grid has another number of cells than the puzzle, or a value beyond the limit, or if its objective is a
    /// function that returns NaN.
    pub fn check(&self, grid: &[i64], energy: Energy) -> Result<Verdict, Error> {
        self.check_size(grid)?;
        // A function may rely on the givens and the pools.
        let is_state = || why_no_state(self, grid).is_none();
        let Some(function) = self.function().filter(|_| is_state()) else {
            return Ok(verify(self, grid, energy));
        };
        let measure = function.measures(grid, self.structure.shape)?[0];
        let verdict = verify_at(self, grid, energy, measure.map(i128::from));
        Ok(if measure.is_some() {
            verdict
        } else {
            verdict.forbidden()
        })
    }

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
