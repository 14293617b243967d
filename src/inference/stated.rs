//! A puzzle as it is stated, without presolve: all its grids, and the Q that the verifier gives them.

use crate::base::error::{Result, fail};
use crate::kernel::{Engine, Purpose};
use crate::presolve;
use crate::problem::Problem;
use crate::puzzle::Puzzle;
use crate::search::{self, Proof, Solver};

pub fn problem(solver: &Solver, puzzle: &Puzzle) -> Result<Problem> {
    solver.check_has_chains()?;
    puzzle.check_listed("the model")?;
    if puzzle.marks.is_some() {
        fail!(
            "{}: pencil marks are no part of Q, so exp(−λQ) would ignore them; give only the givens",
            puzzle.name()
        );
    }
    match presolve::stated(puzzle, solver.energy) {
        Ok(problem) => Ok(problem),
        Err(reason) => Err(Proof::new(puzzle, reason)?.error(puzzle)),
    }
}

/// Samples the problem with the [factors](Problem::with_factors) of its kinds of term.
pub fn engine(solver: &Solver, problem: &Problem, factor: impl Fn(&str) -> i64) -> Result<Engine> {
    search::engine(solver, problem.with_factors(factor), Purpose::Sample)
}
