//! One run: presolve, search until a hit or the end of the budget, and verify.

use std::ops::ControlFlow::{Break, Continue};
use std::time::{Duration, Instant};

use super::outcome::{Outcome, Search, Status};
use super::sampler::{Layout, Sampler};
use super::solver::Solver;
use crate::error::{Result, fail};
use crate::kernel::{Engine, Watch};
use crate::presolve;
use crate::puzzle::Puzzle;
use crate::puzzle::verify::verify;

/// How often an [`Observer`] is called.
pub const OBSERVE_EVERY: Duration = Duration::from_millis(20);

pub struct Progress {
    pub steps: u64,
    pub best_q: f64,
}

/// Follows a run, and interrupts it by returning false.
pub type Observer<'a> = dyn FnMut(Progress) -> bool + 'a;

/// What presolve makes of a puzzle.
pub enum Start {
    Impossible(String),
    /// The only solution, and the log of the number of states that presolve began with.
    Deduced(Vec<i64>, f64),
    Search(Box<Engine>),
}

impl Start {
    pub fn new(solver: &Solver, puzzle: &Puzzle, exact: bool) -> Result<Self> {
        Ok(match presolve::reduce(puzzle, solver.energy, !solver.no_presolve) {
            Err(reason) => Self::Impossible(reason),
            Ok(problem) if problem.pools.is_empty() => {
                Self::Deduced(verified(puzzle, problem.grid(&[]))?, problem.stated_log_states)
            }
            Ok(problem) => Self::Search(Box::new(solver.engine(problem, exact)?)),
        })
    }

    pub fn layout(&self, solver: &Solver) -> Result<Layout> {
        match self {
            Self::Search(engine) => solver.layout(engine),
            _ => {
                let (replicas, round) =
                    (solver.stated_replicas().unwrap_or(0), solver.exchange_every.unwrap_or(0));
                Ok(Layout { kernel: "presolve", replicas, round })
            }
        }
    }
}

/// Passes on a grid only if the independent verifier accepts it.
pub fn verified(puzzle: &Puzzle, grid: Vec<i64>) -> Result<Vec<i64>> {
    match verify(puzzle, &grid, Default::default()).broken.first() {
        None => Ok(grid),
        Some(fault) => fail!("a bug in pt-solve: the verifier rejects the grid found, as {}", fault.message),
    }
}

pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, observer: &mut Observer) -> Result<Outcome> {
    let began = Instant::now();
    let start = Start::new(solver, puzzle, false)?;
    let mut outcome = Outcome {
        status: Status::Unsolved,
        grid: None,
        reason: None,
        steps: 0,
        seconds: 0.0,
        best_q: None,
        lambda: None,
        layout: start.layout(solver)?,
        search: None,
        seed,
    };
    match start {
        Start::Impossible(reason) => (outcome.status, outcome.reason) = (Status::Impossible, Some(reason)),
        Start::Deduced(grid, _) => outcome.grid = Some(grid),
        Start::Search(engine) => {
            search(solver, &engine, began, &mut outcome, observer);
            outcome.grid = outcome.grid.map(|grid| verified(puzzle, grid)).transpose()?;
        }
    }
    if outcome.grid.is_some() {
        (outcome.status, outcome.best_q) = (Status::Solved, Some(0.0));
    }
    outcome.seconds = began.elapsed().as_secs_f64();
    Ok(outcome)
}

fn search(solver: &Solver, engine: &Engine, began: Instant, outcome: &mut Outcome, observer: &mut Observer) {
    let replicas = outcome.layout.replicas as u64;
    let (most, time_limit) = (solver.max_steps.unwrap_or(u64::MAX) / replicas, solver.effective_time_limit());
    let mut sampler = Sampler::new(solver, engine, outcome.layout, outcome.seed, Watch::FirstHit);
    let (mut next_look, mut interrupted) = (OBSERVE_EVERY, false);
    let turn = |sampler: &mut Sampler| {
        let elapsed = began.elapsed();
        if elapsed >= next_look {
            next_look = elapsed + OBSERVE_EVERY;
            interrupted =
                !observer(Progress { steps: sampler.steps * replicas, best_q: sampler.ensemble.best_q() });
        }
        if interrupted || sampler.steps == most || time_limit.is_some_and(|limit| elapsed >= limit) {
            return Break(None);
        }
        if let Some(hit) = sampler.advance(most - sampler.steps) {
            return Break(Some(hit));
        }
        sampler.end_round();
        Continue(())
    };
    let hit = sampler.ensemble.hit_at_start().map(|hit| (0, hit));
    let hit = hit.or_else(|| sampler.drive(|| solver.thread_count(), turn));
    outcome.steps = replicas * hit.as_ref().map_or(sampler.steps, |(step, _)| *step);
    outcome.best_q = Some(sampler.ensemble.best_q());
    if let Some((_, hit)) = hit {
        (outcome.grid, outcome.lambda) = (Some(engine.problem.grid(&hit.state)), Some(hit.lambda));
    }
    let lambda_range = sampler.lambda_range();
    outcome.search = Some(Search { lambda_range, diagnostics: sampler.ensemble.diagnostics, interrupted });
}
