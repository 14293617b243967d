//! A run whose grid is shown. It first makes sure that the puzzle has not lost a rule.

use super::outcome::Outcome;
use super::run::run;
use super::solver::Solver;
use super::unused::{UnusedNotes, unused_part_matters};
use crate::base::error::{Error, Result};
use crate::base::observer::{Observer, Quiet, reporting_to};
use crate::puzzle::Puzzle;
use crate::tempering::KeepGoing;

impl Solver {
    /// Searches for one solution, and verifies it.
    /// Fails if an option is out of range or does not fit the method, or the run would pass a limit. Fails too if the
    /// puzzle has several solutions, and its file holds [unused](crate::PuzzleOptions::ignore_unused) data or rules.
    pub fn solve(&self, puzzle: &Puzzle) -> Result<Outcome, Error> {
        self.solve_observed(puzzle, &Quiet)
    }

    /// As [`Solver::solve`], with progress and cancellation.
    pub fn solve_observed(
        &self,
        puzzle: &Puzzle,
        observer: &dyn Observer,
    ) -> Result<Outcome, Error> {
        self.validate()?;
        let keep_going = &reporting_to(observer);
        let (outcome, has_note) =
            run_checking_unused(self, puzzle, self.tempering.seed_or_draw(), keep_going)?;
        if has_note {
            UnusedNotes::default().show(puzzle, observer);
        }
        Ok(outcome)
    }
}

/// Returns too whether the puzzle's unused part needs a note.
pub fn run_checking_unused(
    solver: &Solver,
    puzzle: &Puzzle,
    seed: u64,
    keep_going: &KeepGoing,
) -> Result<(Outcome, bool)> {
    let outcome = run(solver, puzzle, seed, keep_going)?;
    let has_note =
        outcome.grid.is_some() && unused_part_matters(solver, puzzle, Some(&outcome), keep_going)?;
    Ok((outcome, has_note))
}
