//! One run: presolve, search until a hit or the end of the budget, and verify.

use super::best;
use super::chains::Chains;
use super::design::randomised;
use super::exhaustive;
use super::method::Method;
use super::nearest::Nearest;
use super::outcome::{Outcome, Remedy, START, Status};
use super::prepare::Prepared;
use super::solver::Solver;
use crate::base::error::{At, Result};
use crate::enumeration::is_within_reach;
use crate::presolve;
use crate::puzzle::{Puzzle, verified, verify};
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
    match Prepared::of_run(solver, puzzle).at(name)? {
        Prepared::Impossible(proof) => Err(proof.error(puzzle)),
        start => Ok(Preview {
            setup: start.setup(solver).at(name)?,
            is_deduced: matches!(start, Prepared::Deduced(..)) && !solver.no_presolve,
        }),
    }
}

pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, keep_going: &KeepGoing) -> Result<Outcome> {
    match run_to_end(solver, puzzle, seed, keep_going) {
        // The objective's function was interrupted before there was a grid to keep.
        Err(error) if error.is_interruption() => Ok(Outcome {
            was_cancelled: true,
            ..Outcome::new(seed, Setup::default())
        }),
        ended => ended,
    }
}

fn run_to_end(
    solver: &Solver,
    puzzle: &Puzzle,
    seed: u64,
    keep_going: &KeepGoing,
) -> Result<Outcome> {
    match (solver.method, &puzzle.structure.objective) {
        (Method::Exact, Some(objective)) => {
            return best::exact::run(solver, puzzle, objective, seed, keep_going);
        }
        (Method::Exact, None) => return exhaustive::run(solver, puzzle, seed, keep_going),
        _ => {}
    }
    let mut clock = Clock::start(&solver.tempering);
    let prepared = Prepared::of_run(solver, puzzle)?;
    let mut outcome = Outcome::new(seed, prepared.setup(solver)?);
    let start = &puzzle.structure.spec.start;
    let mut misses = Vec::from_iter(start.clone());
    let is_solution = |grid: &Vec<i64>| verify(puzzle, grid, solver.energy).solved();
    match (prepared, &puzzle.structure.objective) {
        (Prepared::Impossible(proof), _) => {
            outcome.end_impossible(proof.reason());
            outcome.remedy = match presolve::other_values_may_do(puzzle) {
                Some(true) => Some(Remedy::AnyValues),
                Some(false) if puzzle.structure.spec.sum.is_some() => Some(Remedy::OtherSum),
                _ => None,
            };
        }
        (Prepared::Deduced(grid, _), Some(objective)) => {
            let mut incumbent = best::Incumbent::new(puzzle, objective);
            incumbent.offer(grid)?;
            incumbent.conclude_after_all(solver.energy, &mut outcome)?;
        }
        (Prepared::Deduced(grid, _), None) => outcome.grid = Some(grid),
        (Prepared::Search(plan), Some(objective)) => {
            let optimisation = best::Optimisation {
                solver,
                keep_going,
                outcome,
                misses,
                incumbent: best::Incumbent::new(puzzle, objective),
            };
            return optimisation.run(*plan, &mut clock);
        }
        (Prepared::Search(_), None) if start.iter().any(is_solution) => {
            outcome.setup.kernel = START;
            outcome.grid.clone_from(start);
        }
        (Prepared::Search(plan), None) => {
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
    outcome.read_clock(&clock);
    if outcome.grid.is_some() {
        outcome.status = Status::Solved;
        outcome.best_q = Some(0.0);
    } else if outcome.status == Status::Unsolved {
        outcome.end_near(Nearest::among(misses, puzzle, solver.energy));
    }
    outcome.was_cancelled = clock.is_cancelled && outcome.grid.is_none();
    Ok(outcome)
}
