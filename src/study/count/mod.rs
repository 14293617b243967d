//! Counts solutions: |states| × Z(λ)/Z(0) × P(Q = 0 at λ), by stepping stones along a frozen ladder.

mod batch;
mod counter;
mod ladder;

use std::f64::consts::LN_10;
use std::time::Instant;

use crate::error::{Error, Result, fail};
use crate::kernel::{Engine, Purpose};
use crate::message::Message;
use crate::message::option::{LAMBDA, METHOD};
use crate::observer::{Observer, Progress};
use crate::puzzle::Puzzle;
use crate::puzzle::verify::verified;
use crate::search::diagnostics::Diagnostics;
use crate::search::outcome::Status;
use crate::search::solver::{Method, Solver};
use crate::search::start::Start;
pub use batch::Estimate;
use counter::Counter;

/// An estimate of how many solutions a puzzle has. Rotations and reflections are different grids.
#[derive(Debug, Clone, Default)]
pub struct Count {
    pub(crate) estimate: Option<Estimate>,
    proof: Option<String>,
    doubt: Option<Message>,
    diagnostics: Option<Diagnostics>,
    seed: u64,
    steps: u64,
    seconds: f64,
}

impl Solver {
    /// Estimates the number of solutions. It uses the whole budget, unless it is cancelled.
    ///
    /// ```
    /// use pt_solve::{Quiet, Solver};
    ///
    /// let count = Solver::new().seed(1).max_steps(300_000_000).count(&"magic:4".parse()?, &Quiet)?;
    /// assert!(count.is_reliable());
    /// assert!((count.log10().unwrap() - 7040f64.log10()).abs() < 4.0 * count.log10_se().unwrap());
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Solver::solve`], and for any method but tempering.
    pub fn count(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Count, Error> {
        self.validate()?;
        if self.method != Method::Tempering {
            fail!("count needs a ladder; leave out {METHOD} and {LAMBDA}");
        }
        let began = Instant::now();
        let mut count = Count {
            seed: self.seed_or_draw(),
            ..Count::default()
        };
        match Start::new(self, puzzle, Purpose::Sample)? {
            Start::Impossible(reason) => count.proof = Some(reason),
            Start::Deduced(_, log_states) => {
                count.estimate = Some(Estimate {
                    log: 0.0,
                    log_se: 0.0,
                    log_chance: -log_states,
                });
            }
            Start::Search(engine) => count.sample(self, puzzle, &engine, observer)?,
        }
        count.seconds = began.elapsed().as_secs_f64();
        Ok(count)
    }
}

impl Count {
    /// `Solved` if there is an estimate. `Unsolved` if no solution was seen, though one may exist.
    pub fn status(&self) -> Status {
        if self.proof.is_some() {
            Status::Impossible
        } else if self.estimate.is_some() {
            Status::Solved
        } else {
            Status::Unsolved
        }
    }

    /// The decimal log of the number of solutions.
    pub fn log10(&self) -> Option<f64> {
        self.estimate.map(|estimate| estimate.log / LN_10)
    }

    /// The standard error of [`Count::log10`].
    pub fn log10_se(&self) -> Option<f64> {
        self.estimate.map(|estimate| estimate.log_se / LN_10)
    }

    /// The decimal log of the chance that a random grid is a solution.
    pub fn log10_chance(&self) -> Option<f64> {
        self.estimate.map(|estimate| estimate.log_chance / LN_10)
    }

    /// Whether the ladder mixed well enough for the estimate and its error to be trusted.
    pub fn is_reliable(&self) -> bool {
        self.doubt.is_none()
    }

    /// Why the count is not reliable, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }

    /// Why the puzzle is impossible.
    pub fn reason(&self) -> Option<&str> {
        self.proof.as_deref()
    }

    /// What the ladders measured together; `None` if presolve settled the count.
    pub fn diagnostics(&self) -> Option<&Diagnostics> {
        self.diagnostics.as_ref()
    }

    /// The seed, which repeats a count whose budget is in steps.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Steps in all replicas.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Wall time.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    fn sample(
        &mut self,
        solver: &Solver,
        puzzle: &Puzzle,
        engine: &Engine,
        observer: &dyn Observer,
    ) -> Result<()> {
        let began = Instant::now();
        let keep_going = || {
            let share = solver
                .effective_time_limit()
                .map(|limit| began.elapsed().div_duration_f64(limit));
            observer.progress(&Progress::new(share, format_args!("counting")));
            !observer.is_cancelled()
        };
        let measured = Counter {
            solver,
            engine,
            seed: self.seed,
            keep_going: &keep_going,
        }
        .run()?;
        let batches = &measured.batches;
        for state in batches.iter().filter_map(|batch| batch.example.as_ref()) {
            verified(puzzle, engine.problem.grid(state))?;
        }
        let all = batch::pooled(&measured.lambdas, batches.iter());
        self.estimate = batch::estimate(&engine.problem, &all, batches);
        self.doubt = batch::doubt(&all, batches.len(), self.estimate, measured.ladders);
        self.diagnostics = Some(all.measured);
        self.steps = measured.steps;
        Ok(())
    }
}
