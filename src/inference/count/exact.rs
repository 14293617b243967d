//! Exact counts, within a solver's budget.

use std::fmt;
use std::time::Instant;

use super::result::Count;
use crate::batch::each_puzzle::EachPuzzle;
use crate::enumeration::{Enumeration, enumerate};
use crate::error::{Error, Result};
use crate::input::{Invalid, Puzzles};
use crate::message::message;
use crate::message::option::{EXACT, MAX_STEPS, TIME_LIMIT};
use crate::observer::{Observer, Progress, REPORT_EVERY};
use crate::puzzle::Puzzle;
use crate::search::prepare::certain;
use crate::search::solver::Solver;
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
    /// # Errors
    ///
    /// If an option is out of range, or the puzzle takes any values or over 1024 different ones.
    pub fn count_exact(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Count, Error> {
        self.validate()?;
        count(self, puzzle, &|progress| {
            observer.progress(&Progress::new(None, format_args!("{progress}")));
            !observer.is_cancelled()
        })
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
        let task = |_, puzzle: &Puzzle| count(self, puzzle, &|progress| each.keep_going(progress));
        each.run(puzzles, threads, task, deliver)
    }
}

fn count(
    solver: &Solver,
    puzzle: &Puzzle,
    keep_going: &dyn Fn(fmt::Arguments) -> bool,
) -> Result<Count> {
    puzzle.check_listed("a count")?;
    let began = Instant::now();
    let time_limit = solver.effective_time_limit();
    let mut next_report = REPORT_EVERY;
    let mut has_budget = |found: &Enumeration| {
        if solver.max_steps == Some(found.steps) {
            return false;
        }
        if !found.steps.is_multiple_of(STEPS_PER_CLOCK_READ) {
            return true;
        }
        let elapsed = began.elapsed();
        if elapsed >= next_report {
            next_report = elapsed + REPORT_EVERY;
            if !keep_going(format_args!("{} found", grouped(found.solutions))) {
                return false;
            }
        }
        time_limit.is_none_or(|limit| elapsed < limit)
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
    count.seconds = began.elapsed().as_secs_f64();
    Ok(count)
}
