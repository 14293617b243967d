//! One run: presolve, search until a hit or the end of the budget, and verify.

use super::best;
use super::chains::Chains;
use super::design::randomised;
use super::exhaustive;
use super::method::Method;
use super::nearest::Nearest;
use super::outcome::{Outcome, Remedy, Status};
use super::prepare::Prepared;
use super::solver::Solver;
use crate::base::error::{At, Result};
use crate::enumeration::is_within_reach;
use crate::kernel::Purpose;
use crate::presolve;
use crate::puzzle::{Puzzle, verified};
use crate::tempering::{Clock, KeepGoing, Setup};

/// What is known of a run before it starts.
pub struct Preview {
    pub setup: Setup,
    /// Whether presolve leaves the chains nothing to do.
    pub is_deduced: bool,
}

/// Fails as [`run`], and if the puzzle is proved to have no solution.
pub fn preview(solver: &Solver, puzzle: &Puzzle) -> Result<Preview> {
    let name = puzzle.name();
    if solver.method == Method::Exact {
        let setup = exhaustive::setup(puzzle).at(name)?;
        return Ok(Preview {
            setup: setup.map_err(|proof| proof.error(puzzle))?,
            is_deduced: false,
        });
    }
    match Prepared::new(solver, puzzle, Purpose::Search).at(name)? {
        Prepared::Impossible(proof) => Err(proof.error(puzzle)),
        start => Ok(Preview {
            setup: start.setup(solver).at(name)?,
            is_deduced: matches!(start, Prepared::Deduced(..)) && !solver.no_presolve,
        }),
    }
}

pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, keep_going: &KeepGoing) -> Result<Outcome> {
    match (solver.method, &puzzle.structure.objective) {
        (Method::Exact, Some(objective)) => {
            return best::exact::run(solver, puzzle, objective, seed, keep_going);
        }
        (Method::Exact, None) => return exhaustive::run(solver, puzzle, seed, keep_going),
        _ => {}
    }
    let mut clock = Clock::start(&solver.tempering);
    let start = Prepared::new(solver, puzzle, Purpose::Search)?;
    let mut outcome = Outcome::new(seed, start.setup(solver)?);
    let mut misses = Vec::new();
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
        Prepared::Search(plan) => {
            let chains = Chains {
                plan: &plan,
                clock: &mut clock,
                outcome: &mut outcome,
                misses: &mut misses,
                solver,
                puzzle,
                keep_going,
            };
            chains.run()?;
            if outcome.grid.is_none() && is_within_reach(puzzle) {
                outcome.remedy = Some(Remedy::Backtrack);
            }
            outcome.grid = outcome
                .grid
                .map(|grid| verified(puzzle, randomised(puzzle, grid, seed)))
                .transpose()?;
        }
    }
    if outcome.grid.is_some() {
        outcome.status = Status::Solved;
        outcome.best_q = Some(0.0);
    }
    outcome.seconds = clock.seconds();
    if outcome.grid.is_none() {
        outcome.end_near(Nearest::among(misses, puzzle, solver.energy));
    }
    outcome.was_cancelled = clock.is_cancelled && outcome.grid.is_none();
    Ok(outcome)
}
