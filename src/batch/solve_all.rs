//! Lists every solution of each puzzle, by enumeration.

use std::time::Instant;

use super::each_puzzle::{EachPuzzle, as_invalid};
use super::run::Run;
use crate::base::error::{Error, Result};
use crate::base::message::message;
use crate::base::message::option::{MAX_STEPS, TIME_LIMIT};
use crate::base::observer::Observer;
use crate::base::words::plural;
use crate::enumeration::Enumeration;
use crate::input::{Invalid, Puzzles};
use crate::puzzle::{Puzzle, objective_of};
use crate::search::{
    Outcome, Solver, UnusedNotes, Wanted, exhaust, refuse_if_rule, unused_part_matters,
};

impl Solver {
    /// Hands every solution of each puzzle to `deliver` as it is found and verified. A puzzle without any gets
    /// one run that says why. Memory does not grow with the solutions.
    ///
    /// Each puzzle has the whole budget and all threads. A step is a value that is tried, and a run's
    /// steps and seconds count from the start of its puzzle. Returns whether every list is complete and not empty.
    ///
    /// ```
    /// use pt_solve::{PuzzleOptions, Quiet, Solver};
    ///
    /// let mut squares = 0;
    /// let puzzles = PuzzleOptions::new().open(&["magic:3"])?;
    /// let is_complete = Solver::new().solve_all(puzzles, &Quiet, |_| Ok(squares += 1))?;
    /// assert!(is_complete && squares == 8);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::count_exact`], and with the first error of `deliver`.
    pub fn solve_all(
        &self,
        puzzles: Puzzles,
        observer: &dyn Observer,
        deliver: impl FnMut(Result<&Run, &Invalid>) -> Result<(), Error> + Send,
    ) -> Result<bool, Error> {
        self.validate()?;
        self.list_each(puzzles, u64::MAX, observer, deliver)
    }

    /// The same up to `wanted` solutions of each puzzle, where `u64::MAX` stands for all.
    pub(super) fn list_each(
        &self,
        puzzles: Puzzles,
        wanted: u64,
        observer: &dyn Observer,
        mut deliver: impl FnMut(Result<&Run, &Invalid>) -> Result<()>,
    ) -> Result<bool> {
        let mut lister = Lister {
            solver: self,
            wanted,
            each: EachPuzzle::new(&puzzles, observer),
            seed: self.tempering.seed.unwrap_or(0),
            notes: UnusedNotes::default(),
        };
        let mut is_complete = true;
        for item in puzzles.take_while(|_| !observer.is_cancelled()) {
            match item {
                Ok(puzzle) => match lister.list(&puzzle, &mut |run| deliver(Ok(run))) {
                    Ok(has_all) => is_complete &= has_all,
                    Err(error) => deliver(Err(&as_invalid(&puzzle, error)?))?,
                },
                Err(invalid) => deliver(Err(&invalid))?,
            }
            lister.each.finish_one();
        }
        Ok(is_complete && !observer.is_cancelled())
    }
}

struct Lister<'a> {
    solver: &'a Solver,
    wanted: u64,
    each: EachPuzzle<'a>,
    /// It is only reported, as an enumeration draws nothing.
    seed: u64,
    notes: UnusedNotes,
}

impl Lister<'_> {
    /// Returns whether the puzzle has solutions, and all that are wanted were delivered.
    fn list(
        &mut self,
        puzzle: &Puzzle,
        deliver: &mut dyn FnMut(&Run) -> Result<()>,
    ) -> Result<bool> {
        puzzle.check_listed("a list of all solutions")?;
        let keep_going = &self.each.keep_going();
        let may_lack_a_rule = puzzle.origin.may_lack_a_rule();
        if !may_lack_a_rule && unused_part_matters(self.solver, puzzle, None, keep_going)? {
            self.notes.show(puzzle, self.each.observer);
        }
        let began = Instant::now();
        let mut deliver = |grid: Option<Vec<i64>>, proof: Option<String>, found: &Enumeration| {
            let mut outcome = Outcome::enumerated(self.seed, grid, proof);
            outcome.best_objective = outcome.grid().and_then(|grid| objective_of(puzzle, grid));
            outcome.steps = found.steps;
            outcome.seconds = began.elapsed().as_secs_f64();
            deliver(&Run {
                number: found.solutions.max(1),
                ..Run::first(puzzle, self.solver, outcome)
            })
        };
        // If a rule may be lost, a solution is held back until it is known to be the only one.
        let mut held = None;
        let mut take = |grid, found: &Enumeration| {
            if !may_lack_a_rule {
                deliver(Some(grid), None, found)?;
            } else if held.replace(grid).is_some() {
                refuse_if_rule(puzzle)?;
            }
            Ok(())
        };
        let exhausted = exhaust(
            self.solver,
            puzzle,
            keep_going,
            Wanted::Taken(self.wanted, &mut take),
        )?;
        let found = exhausted.found;
        if held.is_some() {
            if !found.is_complete {
                unused_part_matters(self.solver, puzzle, None, keep_going)?;
            }
            deliver(held, None, &found)?;
        }
        if found.solutions == 0 {
            deliver(None, exhausted.proof, &found)?;
        }
        if found.solutions == self.wanted {
            return Ok(true);
        }
        if found.is_complete && found.solutions > 0 && self.wanted < u64::MAX {
            self.each.observer.note(&message!(
                "{}: found {} of {} solutions; there is no other",
                puzzle.name(),
                found.solutions,
                self.wanted
            ));
            return Ok(false);
        }
        if !found.is_complete && !self.each.observer.is_cancelled() {
            self.each.observer.note(&message!(
                "{}: the budget ended after {}, and there may be more; raise {TIME_LIMIT} or {MAX_STEPS}",
                puzzle.name(),
                plural(found.solutions, "solution")
            ));
        }
        Ok(found.is_complete && found.solutions > 0)
    }
}
