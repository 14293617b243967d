//! Exact counts, within a solver's budget.

use super::result::Count;
use crate::batch::EachPuzzle;

use crate::base::error::{Error, Result};
use crate::base::message::message;
use crate::base::message::option::{EXACT, MAX_STEPS, TIME_LIMIT};
use crate::base::observer::{Observer, reporting_to};
use crate::input::{Invalid, Puzzles};
use crate::puzzle::Puzzle;
use crate::search::{Solver, UnusedNotes, Wanted, exhaust, refuse_if_rule};
use crate::tempering::KeepGoing;

impl Solver {
    /// Counts the solutions one by one, which suits sudoku and small squares. Only the budget and the
    /// threads play a part; a step is a value that is tried. If the budget ends first, the count is a lower bound.
    ///
    /// ```
    /// use pt_solve::{Quiet, Solver};
    ///
    /// let count = Solver::new().count_exact(&"sudoku".parse()?, &Quiet)?;
    /// assert!(count.is_exact() && count.enumerated() == Some(1));
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails if an option is out of range, or the puzzle takes any values or over 1024 different ones.
    pub fn count_exact(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Count, Error> {
        self.validate()?;
        let count = count(self, puzzle, &reporting_to(observer))?;
        if count.enumerated() > Some(1) {
            UnusedNotes::default().show(puzzle, observer);
        }
        Ok(count)
    }

    /// As [`Solver::count_exact`] for each puzzle, with the whole budget for each. The counts,
    /// and entries that cannot be read, go to `deliver` in input order.
    pub fn count_each_exact(
        &self,
        mut puzzles: Puzzles,
        observer: &dyn Observer,
        mut deliver: impl FnMut(Result<(&Puzzle, Count), &Invalid>) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        self.validate()?;
        let (threads, solver) = self.share_threads(&mut puzzles);
        let each = EachPuzzle::new(&puzzles, observer);
        let task = |_, puzzle: &Puzzle| count(&solver, puzzle, &each.keep_going());
        let mut notes = UnusedNotes::default();
        each.run(puzzles, threads, task, |item| {
            if let Ok((puzzle, count)) = &item
                && count.enumerated() > Some(1)
            {
                notes.show(puzzle, observer);
            }
            deliver(item)
        })
    }
}

fn count(solver: &Solver, puzzle: &Puzzle, keep_going: &KeepGoing) -> Result<Count> {
    puzzle.check_listed("a count")?;
    let exhausted = exhaust(solver, puzzle, keep_going, Wanted::Counted)?;
    let found = exhausted.found;
    if found.solutions > 1 {
        refuse_if_rule(puzzle)?;
    }
    let doubt = || {
        message!(
            "not all were counted; raise {TIME_LIMIT} or {MAX_STEPS}, or leave out {EXACT} for an estimate"
        )
    };
    Ok(Count {
        steps: found.steps,
        seconds: exhausted.seconds,
        doubt: (!found.is_complete).then(doubt),
        proof: exhausted.proof,
        enumeration: Some(found),
        ..Count::default()
    })
}
