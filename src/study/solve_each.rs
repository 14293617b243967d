//! Solves many puzzles, or one puzzle many times over, and delivers the runs in order.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::record::Run;
use super::stream;
use crate::error::{At, Error, Result, fail};
use crate::input::{Invalid, Meter, Puzzles};
use crate::message::message;
use crate::message::option::SOLUTIONS;
use crate::observer::{Observer, Progress};
use crate::puzzle::Puzzle;
use crate::search::outcome::Status;
use crate::search::run::{Standing, run};
use crate::search::solver::Solver;
use crate::seed;
use crate::words::plural;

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
    ///     if run.is_news() {
    ///         squares.extend(run.outcome().grid().map(Vec::from));
    ///     }
    ///     Ok(())
    /// })?;
    /// assert_eq!(squares.len(), 6);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Solver::solve`], and the first error of `deliver`.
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
        let job = Job {
            solver: self,
            master_seed: self.seed_or_draw(),
            observer,
            meter: puzzles.meter(),
            done: AtomicU64::new(0),
            failed: AtomicBool::new(false),
        };
        if solutions == 1 {
            return job.solve_once(puzzles, &mut deliver);
        }
        let mut complete = true;
        for (index, item) in puzzles.take_while(|_| !observer.is_cancelled()).enumerate() {
            match item {
                Ok(puzzle) => {
                    complete &= job.find_several(&puzzle, index, solutions, &mut deliver)?
                }
                Err(invalid) => deliver(Err(&invalid))?,
            }
            job.done.fetch_add(1, Relaxed);
        }
        Ok(complete)
    }
}

type Deliver<'a> = dyn FnMut(Result<&Run, &Invalid>) -> Result<()> + Send + 'a;

struct Job<'a> {
    solver: &'a Solver,
    master_seed: u64,
    observer: &'a dyn Observer,
    meter: Meter,
    /// Puzzles delivered.
    done: AtomicU64,
    failed: AtomicBool,
}

impl Job<'_> {
    fn seed(&self, index: usize) -> u64 {
        if index == 0 {
            self.master_seed
        } else {
            seed::of_run(self.master_seed, "puzzle", index as u64)
        }
    }

    fn keep_going(&self, standing: Standing) -> bool {
        let so_far = match self.done.load(Relaxed) {
            0 => String::new(),
            done => format!("{} done; ", plural(done, "puzzle")),
        };
        self.observer.progress(&Progress::new(
            self.meter.share(),
            format_args!("{so_far}{standing}"),
        ));
        !self.observer.is_cancelled() && !self.failed.load(Relaxed)
    }

    fn solve_once(&self, mut puzzles: Puzzles, deliver: &mut Deliver) -> Result<bool> {
        let (threads, solver) = if puzzles.is_single() {
            (1, self.solver.clone())
        } else {
            (self.solver.thread_count(), self.solver.clone().threads(1))
        };
        let work = |index: usize, item: Result<Puzzle, Invalid>| {
            let puzzle = item?;
            let outcome = run(&solver, &puzzle, self.seed(index), &|standing| {
                self.keep_going(standing)
            });
            Ok((puzzle, outcome))
        };
        let mut complete = true;
        let items = puzzles.take_while(|_| !self.observer.is_cancelled());
        stream::in_order(items, threads, work, |result| {
            let done = self.done.fetch_add(1, Relaxed) + 1;
            let share = self.meter.share();
            self.observer.progress(&Progress::new(
                share,
                format_args!("{} done", plural(done, "puzzle")),
            ));
            let delivered = match result {
                Ok((puzzle, Ok(outcome))) => {
                    complete &= outcome.status == Status::Solved;
                    deliver(Ok(&Run::first(&puzzle, &solver, outcome)))
                }
                Ok((puzzle, Err(error))) => Err(error.at(puzzle.name())),
                Err(invalid) => deliver(Err(&invalid)),
            };
            delivered.inspect_err(|_| self.failed.store(true, Relaxed))
        })?;
        Ok(complete)
    }

    /// Independent runs on one shared budget. Returns whether `wanted` of their solutions differ.
    fn find_several(
        &self,
        puzzle: &Puzzle,
        index: usize,
        wanted: u64,
        deliver: &mut Deliver,
    ) -> Result<bool> {
        let began = Instant::now();
        let whole = self.solver;
        let mut found = HashSet::new();
        let mut steps = 0;
        let mut number = 1;
        let mut seed = self.seed(index);
        let why = loop {
            let mut solver = whole.clone();
            solver.time_limit = whole
                .effective_time_limit()
                .map(|limit| limit.saturating_sub(began.elapsed()));
            solver.max_steps = whole.max_steps.map(|most| most.saturating_sub(steps));
            let spent =
                solver.time_limit.is_some_and(|left| left.is_zero()) || solver.max_steps == Some(0);
            let outcome = run(&solver, puzzle, seed, &|standing| self.keep_going(standing))
                .at(puzzle.name())?;
            // A run that starts on a solution still counts for a step, so that every budget ends.
            steps += outcome.steps.max(1);
            let is_news = match &outcome.grid {
                Some(grid) => found.insert(grid.clone()),
                None => found.is_empty(),
            };
            let run = Run {
                number,
                is_news,
                ..Run::first(puzzle, whole, outcome)
            };
            deliver(Ok(&run))?;

            if found.len() as u64 == wanted {
                return Ok(true);
            } else if run.outcome.status == Status::Impossible {
                return Ok(false);
            } else if run.outcome.search.is_none() {
                break "presolve shows that there is no other";
            } else if run.outcome.status == Status::Unsolved
                || spent
                || self.observer.is_cancelled()
            {
                break "there may be more";
            }
            number += 1;
            seed = seed::of_run(self.seed(index), "solution", number);
        };
        self.observer.note(&message!(
            "{}: found {} of {wanted} solutions; {why}",
            puzzle.name(),
            found.len()
        ));
        Ok(false)
    }
}
