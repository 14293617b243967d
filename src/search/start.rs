//! The start of any work on a puzzle: presolve, the kernel, and the defaults that follow from it.

use super::solver::{Method, Solver};
use crate::error::{Error, ErrorKind, Result};
use crate::kernel::{Engine, Purpose, Request};
use crate::presolve;
use crate::problem::Problem;
use crate::puzzle::Puzzle;
use crate::puzzle::verify::verified;

/// What presolve makes of a puzzle.
pub enum Start {
    Impossible(String),
    /// The only solution, and the log of the number of states that presolve began with.
    Deduced(Vec<i64>, f64),
    Search(Box<Engine>),
}

/// What a search will use, once its defaults are filled in for a problem.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub kernel: &'static str,
    pub replicas: usize,
    /// Steps of each replica in a round.
    pub round: u64,
}

impl Start {
    pub fn new(solver: &Solver, puzzle: &Puzzle, purpose: Purpose) -> Result<Self> {
        let problem = match presolve::reduce(puzzle, solver.energy, !solver.no_presolve) {
            Ok(problem) => problem,
            Err(reason) => return Ok(Self::Impossible(reason)),
        };
        if problem.pools.is_empty() {
            let grid = verified(puzzle, problem.grid(&[]))?;
            return Ok(Self::Deduced(grid, problem.stated_log_states));
        }
        Ok(Self::Search(Box::new(engine(solver, problem, purpose)?)))
    }

    pub fn layout(&self, solver: &Solver) -> Result<Layout> {
        if let Self::Search(engine) = self {
            return Layout::new(solver, engine);
        }
        Ok(Layout {
            kernel: "presolve",
            replicas: solver.stated_replicas().unwrap_or(0),
            round: solver.exchange_every.unwrap_or(0),
        })
    }
}

impl Layout {
    pub fn new(solver: &Solver, engine: &Engine) -> Result<Self> {
        let kernel = &engine.kernel;
        let replicas = solver
            .stated_replicas()
            .unwrap_or(kernel.default_replicas());
        engine.check_memory(replicas)?;
        let round = solver
            .exchange_every
            .unwrap_or(kernel.default_round(replicas));
        Ok(Self {
            kernel: kernel.name(),
            replicas,
            round,
        })
    }
}

pub fn engine(solver: &Solver, problem: Problem, purpose: Purpose) -> Result<Engine> {
    let request = Request {
        // A single chain is the paper's, and always samples exp(−λQ).
        purpose: if solver.method == Method::Chain {
            Purpose::Sample
        } else {
            purpose
        },
        moves: solver.moves,
        simd: solver.simd,
        negative_lambda: solver.lambda.is_some_and(|lambda| lambda < 0.0),
    };
    Engine::new(problem, request)
}

/// The error of work that cannot be done on an impossible puzzle.
pub fn impossible(puzzle: &Puzzle, reason: &str) -> Error {
    Error::of_kind(
        ErrorKind::Impossible,
        format!("{}: impossible: {reason}", puzzle.name()),
    )
}
