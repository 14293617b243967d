//! Estimates a count as |states| × Z(λ)/Z(0) × P(Q = 0 at λ).

use std::time::Instant;

use super::batch::{self, Estimate};
use super::counter::Counter;
use super::result::Count;
use crate::error::{Error, Result, fail};
use crate::kernel::{Engine, Purpose};
use crate::message::message;
use crate::message::option::{EXACT, LAMBDA, METHOD};
use crate::observer::{Observer, Progress};
use crate::puzzle::Puzzle;
use crate::puzzle::verify::verified;
use crate::search::solver::{Method, Solver};
use crate::search::start::Start;

/// Below 10 to this power, solutions can often be enumerated within seconds.
const FEW_SOLUTIONS_LOG10: f64 = 6.0;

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
    /// As [`Solver::solve`], for any method but tempering, and for a puzzle that takes any values.
    pub fn count(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Count, Error> {
        self.validate()?;
        if self.method != Method::Tempering {
            fail!("count needs a ladder; leave out {METHOD} and {LAMBDA}");
        }
        puzzle.check_countable()?;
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
            Start::Search(engines) => count.sample(self, puzzle, &engines[0], began, observer)?,
        }
        count.seconds = began.elapsed().as_secs_f64();
        Ok(count)
    }
}

impl Count {
    fn sample(
        &mut self,
        solver: &Solver,
        puzzle: &Puzzle,
        engine: &Engine,
        began: Instant,
        observer: &dyn Observer,
    ) -> Result<()> {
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
        .run(began)?;
        let batches = &measured.batches;
        for state in batches.iter().filter_map(|batch| batch.example.as_ref()) {
            verified(puzzle, engine.problem.grid(state))?;
        }
        let all = batch::pooled(&measured.lambdas, batches.iter());
        self.estimate = batch::estimate(&engine.problem, &all, batches);
        self.doubt = batch::doubt(&all, batches.len(), self.estimate, measured.ladders);
        self.diagnostics = Some(all.measured);
        self.steps = measured.steps;
        if self
            .log10()
            .is_some_and(|log10| log10 < FEW_SOLUTIONS_LOG10)
        {
            observer.note(&message!(
                "with so few solutions, count {EXACT} may give their exact number"
            ));
        }
        Ok(())
    }
}
