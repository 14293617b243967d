//! One run: presolve, search until a hit or the end of the budget, and verify.

use std::fmt;
use std::ops::ControlFlow::{Break, Continue};
use std::time::Instant;

use super::outcome::{Outcome, Search, Status};
use super::sampler::Sampler;
use super::solver::Solver;
use super::start::Start;
use crate::error::{Error, Result};
use crate::kernel::{Engine, Purpose, Watch};
use crate::observer::{OBSERVE_EVERY, Observer, Progress, Quiet};
use crate::puzzle::Puzzle;
use crate::puzzle::verify::verified;
use crate::words::grouped;

/// How far a run has come.
pub struct Standing {
    steps: u64,
    best_q: f64,
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} steps, best Q = {}", grouped(self.steps), self.best_q)
    }
}

/// Asked now and then whether a run should go on.
pub type KeepGoing<'a> = dyn Fn(Standing) -> bool + 'a;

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
        let keep_going = |standing: Standing| {
            observer.progress(&Progress::new(None, format_args!("{standing}")));
            !observer.is_cancelled()
        };
        run(self, puzzle, self.seed_or_draw(), &keep_going)
    }
}

pub fn run(solver: &Solver, puzzle: &Puzzle, seed: u64, keep_going: &KeepGoing) -> Result<Outcome> {
    let began = Instant::now();
    let start = Start::new(solver, puzzle, Purpose::Search)?;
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
        Start::Impossible(reason) => {
            outcome.status = Status::Impossible;
            outcome.reason = Some(reason);
        }
        Start::Deduced(grid, _) => outcome.grid = Some(grid),
        Start::Search(engine) => {
            search(solver, &engine, began, &mut outcome, keep_going);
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

fn search(
    solver: &Solver,
    engine: &Engine,
    began: Instant,
    outcome: &mut Outcome,
    keep_going: &KeepGoing,
) {
    let replicas = outcome.layout.replicas as u64;
    let most = solver.max_steps.unwrap_or(u64::MAX) / replicas;
    let time_limit = solver.effective_time_limit();
    let mut sampler = Sampler::new(
        solver,
        engine,
        outcome.layout,
        outcome.seed,
        Watch::FirstHit,
    );
    let mut next_look = OBSERVE_EVERY;
    let mut cancelled = false;
    let turn = |sampler: &mut Sampler| {
        let elapsed = began.elapsed();
        if elapsed >= next_look {
            next_look = elapsed + OBSERVE_EVERY;
            let steps = sampler.steps * replicas;
            cancelled = !keep_going(Standing {
                steps,
                best_q: sampler.ensemble.best_q(),
            });
        }
        if cancelled || sampler.steps == most || time_limit.is_some_and(|limit| elapsed >= limit) {
            return Break(None);
        }
        if let Some(hit) = sampler.advance(most - sampler.steps) {
            return Break(Some(hit));
        }
        sampler.end_round();
        Continue(())
    };
    let hit = match sampler.ensemble.hit_at_start() {
        Some(hit) => Some((0, hit)),
        None => sampler.drive(|| solver.thread_count(), turn),
    };
    outcome.steps = replicas * sampler.steps;
    outcome.best_q = Some(sampler.ensemble.best_q());
    if let Some((step, hit)) = hit {
        outcome.steps = replicas * step;
        outcome.grid = Some(engine.problem.grid(&hit.state));
        outcome.lambda = Some(hit.lambda);
    }
    outcome.search = Some(Search {
        lambda_range: sampler.lambda_range(),
        diagnostics: sampler.ensemble.diagnostics,
        cancelled,
    });
}
