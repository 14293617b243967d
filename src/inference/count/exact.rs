//! Exact counts, within a solver's budget.

use super::result::Count;
use crate::batch::EachPuzzle;
use crate::enumeration::{Enumeration, enumerate};
use crate::error::{Error, Result};
use crate::input::{Invalid, Puzzles};
use crate::message::message;
use crate::message::option::{EXACT, MAX_STEPS, TIME_LIMIT};
use crate::observer::{Observer, report};
use crate::puzzle::Puzzle;
use crate::search::{Clock, KeepGoing, Solver, certain};
use crate::words::grouped;

/// The clock is read once in so many steps, which take a millisecond on the largest puzzles.
const STEPS_PER_CLOCK_READ: u64 = 16;

impl Solver {
    /// Counts the solutions one by one, which suits sudoku and small squares. Only the budget plays a
    /// part; a step is a value that is tried. If the budget ends first, the count is a lower bound.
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
        count(self, puzzle, &|so_far| report(observer, so_far))
    }

    /// As [`Solver::count_exact`] for each puzzle, with a thread and the whole budget for each. The counts,
    /// and entries that cannot be read, go to `deliver` in input order.
    pub fn count_each_exact(
        &self,
        mut puzzles: Puzzles,
        observer: &dyn Observer,
        deliver: impl FnMut(Result<(&Puzzle, Count), &Invalid>) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        self.validate()?;
        let threads = if puzzles.is_single() {
            1
        } else {
            self.thread_count()
        };
        let each = EachPuzzle::new(&puzzles, observer);
        let task = |_, puzzle: &Puzzle| count(self, puzzle, &|so_far| each.keep_going(so_far));
        each.run(puzzles, threads, task, deliver)
    }
}

fn count(solver: &Solver, puzzle: &Puzzle, keep_going: &KeepGoing) -> Result<Count> {
    puzzle.check_listed("a count")?;
    let mut clock = Clock::start(solver);
    let mut has_budget = |found: &Enumeration| {
        if solver.max_steps == Some(found.steps) {
            return false;
        }
        let report = || keep_going(format_args!("{} found", grouped(found.solutions)));
        !found.steps.is_multiple_of(STEPS_PER_CLOCK_READ) || clock.stop(report).is_none()
    };
    let known = &puzzle.structure.impossible;
    let found = match known {
        Some(_) => Enumeration {
            is_complete: true,
            ..Enumeration::default()
        },
        None => enumerate(puzzle, &mut has_budget)?,
    };
    let mut count = Count {
        steps: found.steps,
        ..Count::default()
    };
    if !found.is_complete {
        count.doubt = Some(message!(
            "not all were counted; raise {TIME_LIMIT} or {MAX_STEPS}, or leave out {EXACT} for an estimate"
        ));
    } else if found.solutions == 0 {
        let reason = known
            .clone()
            .unwrap_or("every way to fill it breaks a rule".into());
        count.proof = Some(certain(puzzle, reason)?);
    }
    count.enumeration = Some(found);
    count.seconds = clock.seconds();
    Ok(count)
}
