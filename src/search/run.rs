//! One run: presolve, search until a hit or the end of the budget, and verify.

use super::chains;
use super::outcome::{Outcome, Remedy, Status};
use super::prepare::Prepared;
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::Purpose;
use crate::presolve;
use crate::puzzle::{Puzzle, verified};
use crate::tempering::Clock;
use crate::tempering::KeepGoing;

pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, keep_going: &KeepGoing) -> Result<Outcome> {
    let mut clock = Clock::start(&solver.tempering);
    let start = Prepared::new(solver, puzzle, Purpose::Search)?;
    let mut outcome = Outcome::new(seed, start.setup(solver)?);
    match start {
        Prepared::Impossible(proof) => {
            outcome.status = Status::Impossible;
            outcome.reason = Some(proof.reason());
            outcome.remedy = match presolve::other_values_may_do(puzzle) {
                Some(true) => Some(Remedy::AnyValues),
                Some(false) if puzzle.structure.spec.sum.is_some() => Some(Remedy::OtherSum),
                _ => None,
            };
        }
        Prepared::Deduced(grid, _) => outcome.grid = Some(grid),
        Prepared::Search(engines) => {
            chains::search(
                solver,
                &engines,
                puzzle.structure.shape,
                &mut clock,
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
    outcome.was_cancelled = clock.is_cancelled && outcome.grid.is_none();
    outcome.seconds = clock.seconds();
    Ok(outcome)
}
