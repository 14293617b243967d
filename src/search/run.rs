//! One run: presolve, search until a hit or the end of the budget, and verify.

use std::time::Instant;

use super::outcome::{Outcome, Remedy, Status};
use super::prepare::Prepared;
use super::solver::Solver;
use super::turns::{self, KeepGoing, RunProgress};
use crate::error::{Error, Result};
use crate::kernel::Purpose;
use crate::observer::{Observer, Progress, Quiet};
use crate::presolve;
use crate::puzzle::Puzzle;
use crate::puzzle::verify::verified;

impl Solver {
    /// Searches for one solution, and verifies it.
    ///
    /// # Errors
    ///
    /// If an option is out of range or does not fit the method, or the run would pass a limit.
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
        let keep_going = |progress: RunProgress| {
            observer.progress(&Progress::new(None, format_args!("{progress}")));
            !observer.is_cancelled()
        };
        run(self, puzzle, self.seed_or_draw(), &keep_going)
    }
}

pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, keep_going: &KeepGoing) -> Result<Outcome> {
    let began = Instant::now();
    let start = Prepared::new(solver, puzzle, Purpose::Search)?;
    let mut outcome = Outcome::new(seed, start.setup(solver)?);
    match start {
        Prepared::Impossible(reason) => {
            outcome.status = Status::Impossible;
            outcome.reason = Some(reason);
            outcome.remedy = match presolve::other_values_may_do(puzzle) {
                Some(true) => Some(Remedy::AnyValues),
                Some(false) if puzzle.structure.spec.sum.is_some() => Some(Remedy::OtherSum),
                _ => None,
            };
        }
        Prepared::Deduced(grid, _) => outcome.grid = Some(grid),
        Prepared::Search(engines) => {
            turns::search(
                solver,
                &engines,
                puzzle.structure.shape,
                began,
                &mut outcome,
                keep_going,
            )?;
            outcome.remedy = puzzle.structure.digits.then_some(Remedy::CountExactly);
            outcome.grid = outcome
                .grid
                .map(|grid| verified(puzzle, grid))
                .transpose()?;
        }
    }
    if outcome.grid.is_some() {
        outcome.status = Status::Solved;
        outcome.best_q = Some(0.0);
    }
    outcome.seconds = began.elapsed().as_secs_f64();
    Ok(outcome)
}
