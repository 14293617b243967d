//! Work on each of many puzzles, on all cores. Results come in input order, and memory does not grow with the
//! input.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::observer::{Observer, Progress, progress};
use crate::base::words::plural;
use crate::input::{Invalid, Puzzles, ReadProgress};
use crate::puzzle::Puzzle;
use crate::search::Solver;
use crate::tempering::threads;

impl Solver {
    /// The threads that share out some puzzles, and the solver for each puzzle. One puzzle has all threads to itself;
    /// of many, each has one.
    pub(crate) fn share_threads(&self, puzzles: &mut Puzzles) -> (usize, Self) {
        if puzzles.is_single() {
            (1, self.clone())
        } else {
            (self.tempering.thread_count(), self.clone().threads(1))
        }
    }
}

pub struct EachPuzzle<'a> {
    pub observer: &'a dyn Observer,
    read_progress: ReadProgress,
    /// Puzzles delivered.
    done: AtomicU64,
    failed: AtomicBool,
}

impl<'a> EachPuzzle<'a> {
    pub fn new(puzzles: &Puzzles, observer: &'a dyn Observer) -> Self {
        Self {
            observer,
            read_progress: puzzles.read_progress(),
            done: AtomicU64::new(0),
            failed: AtomicBool::new(false),
        }
    }

    /// A function that reports how far the work on one puzzle is, and returns whether it should go on.
    pub fn keep_going(&self) -> impl Fn(&Progress) -> bool + Sync {
        |progress| {
            match self.done.load(Relaxed) {
                0 => self.observer.progress(progress),
                done => {
                    let share = self.read_progress.share().or(progress.share());
                    progress!(self.observer, share, "{done} done; {progress}");
                }
            }
            !self.observer.is_cancelled() && !self.failed.load(Relaxed)
        }
    }

    pub fn finish_one(&self) {
        let done = self.done.fetch_add(1, Relaxed) + 1;
        let share = self.read_progress.share();
        progress!(self.observer, share, "{} done", plural(done, "puzzle"));
    }

    /// Calls `work` with each puzzle and its index.
    pub fn run<T: Send>(
        &self,
        puzzles: Puzzles,
        threads: usize,
        work: impl Fn(usize, &Puzzle) -> Result<T> + Sync,
        mut deliver: impl FnMut(Result<(&Puzzle, T), &Invalid>) -> Result<()> + Send,
    ) -> Result<()> {
        let items = puzzles.take_while(|_| !self.observer.is_cancelled());
        let work = |index, item: Result<Puzzle, Invalid>| {
            item.map(|puzzle| (work(index, &puzzle), puzzle))
        };
        threads::in_order(items, threads, work, |result| {
            self.finish_one();
            let delivered = match result {
                Ok((Ok(done), puzzle)) => deliver(Ok((&puzzle, done))),
                Ok((Err(error), puzzle)) => {
                    as_invalid(&puzzle, error).and_then(|invalid| deliver(Err(&invalid)))
                }
                Err(invalid) => deliver(Err(&invalid)),
            };
            delivered.inspect_err(|_| self.failed.store(true, Relaxed))
        })
    }
}

/// If presolve shows that a puzzle was probably misread, it counts as an entry that cannot be read. Any other
/// error ends the work.
pub fn as_invalid(puzzle: &Puzzle, error: Error) -> Result<Invalid> {
    let error = error.at(puzzle.name());
    if error.kind() != ErrorKind::Ambiguous {
        return Err(error);
    }
    Ok(Invalid {
        name: puzzle.name().into(),
        error,
    })
}
