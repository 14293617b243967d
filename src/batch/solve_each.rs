//! Solves many puzzles, or one puzzle many times over, and delivers the runs in order.

use std::collections::HashSet;
use std::time::Instant;

use super::each_puzzle::{EachPuzzle, as_invalid};
use super::run::Run;
use crate::base::error::{Error, Result, fail};
use crate::base::message::message;
use crate::base::message::option::{EXACT, SOLUTIONS};
use crate::base::observer::Observer;
use crate::enumeration::is_within_reach;
use crate::input::{Invalid, Puzzles};
use crate::math::seed;
use crate::puzzle::Puzzle;
use crate::search::{Method, Outcome, Solver, Status, UnusedNotes, run, run_checking_unused};

impl Solver {
    /// Seeks `solutions` different solutions of each puzzle, and hands each run, or entry that cannot be
    /// read, to `deliver` in input order. Memory does not grow with the input.
    ///
    /// One puzzle has all threads for its ladder; of many, each has one. The runs for one puzzle share its
    /// budget. Returns whether every puzzle that was run gave as many solutions as were sought.
    ///
    /// ```
    /// use pt_solve::{PuzzleOptions, Quiet, Solver};
    ///
    /// let puzzles = PuzzleOptions::new().open(&["magic:4", "magic:5"])?;
    /// let mut squares = Vec::new();
    /// Solver::new().solve_each(puzzles, 3, &Quiet, |run| {
    ///     let run = run.map_err(|invalid| invalid.error().clone())?;
    ///     if run.is_new() {
    ///         squares.extend(run.outcome().grid().map(Vec::from));
    ///     }
    ///     Ok(())
    /// })?;
    /// assert_eq!(squares.len(), 6);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::solve`], and the first error of `deliver`.
    pub fn solve_each(
        &self,
        puzzles: Puzzles,
        solutions: u64,
        observer: &dyn Observer,
        mut deliver: impl FnMut(Result<&Run, &Invalid>) -> Result<(), Error> + Send,
    ) -> Result<bool, Error> {
        self.validate()?;
        if solutions == 0 {
            fail!("{SOLUTIONS} must be at least 1");
        }
        if self.method == Method::Exact && solutions > 1 {
            return self.list_each(puzzles, solutions, observer, deliver);
        }
        let job = Job {
            solver: self,
            master_seed: self.tempering.seed_or_draw(),
            each: EachPuzzle::new(&puzzles, observer),
        };
        if solutions == 1 {
            return job.solve_once(puzzles, &mut deliver);
        }
        let mut notes = UnusedNotes::default();
        let mut complete = true;
        for (index, item) in puzzles.take_while(|_| !observer.is_cancelled()).enumerate() {
            match item {
                Ok(puzzle) => {
                    complete &=
                        job.find_several(&puzzle, index, solutions, &mut notes, &mut deliver)?
                }
                Err(invalid) => deliver(Err(&invalid))?,
            }
            job.each.finish_one();
        }
        Ok(complete)
    }
}

type Deliver<'a> = dyn FnMut(Result<&Run, &Invalid>) -> Result<()> + Send + 'a;

struct Job<'a> {
    solver: &'a Solver,
    master_seed: u64,
    each: EachPuzzle<'a>,
}

impl Job<'_> {
    fn seed(&self, index: usize) -> u64 {
        if index == 0 {
            self.master_seed
        } else {
            seed::of_run(self.master_seed, "puzzle", index as u64)
        }
    }

    /// Returns too whether the puzzle's unused part needs a note, which only its first run looks into.
    fn run(
        &self,
        solver: &Solver,
        puzzle: &Puzzle,
        seed: u64,
        number: u64,
    ) -> Result<(Outcome, bool)> {
        let keep_going = &self.each.keep_going();
        if number == 1 {
            run_checking_unused(solver, puzzle, seed, keep_going)
        } else {
            Ok((run(solver, puzzle, seed, keep_going)?, false))
        }
    }

    fn solve_once(&self, mut puzzles: Puzzles, deliver: &mut Deliver) -> Result<bool> {
        let (threads, solver) = self.solver.share_threads(&mut puzzles);
        let work = |index: usize, puzzle: &Puzzle| self.run(&solver, puzzle, self.seed(index), 1);
        let mut notes = UnusedNotes::default();
        let mut complete = true;
        self.each
            .run(puzzles, threads, work, |result| match result {
                Ok((puzzle, (outcome, has_note))) => {
                    if has_note {
                        notes.show(puzzle, self.each.observer);
                    }
                    complete &= outcome.status == Status::Solved;
                    deliver(Ok(&Run::first(puzzle, &solver, outcome)))
                }
                Err(invalid) => deliver(Err(invalid)),
            })?;
        Ok(complete)
    }

    /// Independent runs on one shared budget. Returns whether `wanted` of their solutions differ.
    fn find_several(
        &self,
        puzzle: &Puzzle,
        index: usize,
        wanted: u64,
        notes: &mut UnusedNotes,
        deliver: &mut Deliver,
    ) -> Result<bool> {
        if let Err(error) = puzzle.check_is_set_of_solutions("a search for several solutions") {
            deliver(Err(&as_invalid(puzzle, error)?))?;
            return Ok(false);
        }
        let began = Instant::now();
        let whole = self.solver;
        let mut found = HashSet::new();
        let mut steps = 0;
        let mut number = 1;
        let mut seed = self.seed(index);
        let why = loop {
            let mut solver = whole.clone();
            solver.tempering.time_limit = whole
                .tempering
                .effective_time_limit()
                .map(|limit| limit.saturating_sub(began.elapsed()));
            solver.tempering.max_steps = whole
                .tempering
                .max_steps
                .map(|most| most.saturating_sub(steps));
            let spent = solver
                .tempering
                .time_limit
                .is_some_and(|left| left.is_zero())
                || solver.tempering.max_steps == Some(0);
            let outcome = match self.run(&solver, puzzle, seed, number) {
                Ok((outcome, has_note)) => {
                    if has_note {
                        notes.show(puzzle, self.each.observer);
                    }
                    outcome
                }
                Err(error) => {
                    deliver(Err(&as_invalid(puzzle, error)?))?;
                    return Ok(false);
                }
            };
            // A run that starts on a solution still counts for a step, so that every budget ends.
            steps += outcome.steps.max(1);
            let is_new = match &outcome.grid {
                Some(grid) => found.insert(grid.clone()),
                None => found.is_empty(),
            };
            let run = Run {
                number,
                is_new,
                ..Run::first(puzzle, whole, outcome)
            };
            deliver(Ok(&run))?;

            if found.len() as u64 == wanted {
                return Ok(true);
            } else if run.outcome.status == Status::Impossible {
                return Ok(false);
            } else if run.outcome.search.is_none() {
                break "presolve shows that there is no other".into();
            } else if run.outcome.status == Status::Unsolved
                || spent
                || self.each.observer.is_cancelled()
            {
                let pointer = if is_within_reach(puzzle) {
                    format!(", which count {EXACT} tells")
                } else {
                    String::new()
                };
                break format!("there may be more{pointer}");
            }
            number += 1;
            seed = seed::of_run(self.seed(index), "solution", number);
        };
        self.each.observer.note(&message!(
            "{}: found {} of {wanted} solutions; {why}",
            puzzle.name(),
            found.len()
        ));
        Ok(false)
    }
}
