//! Estimates a count from how often the rungs of a ladder are at Q = 0.

use super::histogram::{self, Estimate, MOST_LOG_SE, Tail};
use super::result::Count;
use crate::base::error::{Error, Result};
use crate::base::message::message;
use crate::base::message::option::EXACT;
use crate::base::observer::Observer;
use crate::enumeration::is_within_reach;
use crate::kernel::{Engine, Purpose};
use crate::puzzle::{Puzzle, verified};
use crate::search::{Prepared, Solver};
use crate::tempering::sampling::{ColdEnd, NO_VISIT, Sampling, Task, remedy};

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
    /// Fails as [`Solver::solve`], for any method but sampling, and for a puzzle that takes any values.
    pub fn count(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Count, Error> {
        self.check_unused(puzzle, observer)?;
        let task = Task::new(&self.tempering, observer, "count")?;
        let (mut count, engine) = Count::by_presolve(self, &task, puzzle)?;
        if let Some(engine) = &engine {
            let sampling = Sampling {
                task: &task,
                target: engine,
            };
            let tails = [Tail::measure(&sampling, ColdEnd::Zero, task.left(), 0)?];
            let estimate = histogram::estimates(&tails)?.get(&0).map(|found| found.0);
            count.take(&task, puzzle, &tails[0], estimate)?;
        }
        count.seconds = task.seconds();
        Ok(count)
    }
}

impl Count {
    /// What presolve knows, and the problem that is left if that is not all.
    pub(super) fn by_presolve(
        solver: &Solver,
        task: &Task,
        puzzle: &Puzzle,
    ) -> Result<(Self, Option<Engine>)> {
        puzzle.check_listed("a count")?;
        let mut count = Self {
            seed: task.seed,
            ..Self::default()
        };
        match Prepared::new(solver, puzzle, Purpose::Sample)? {
            Prepared::Impossible(proof) => count.proof = Some(proof.reason()),
            Prepared::Deduced(_, log_states) => {
                count.estimate = Some(Estimate {
                    log: 0.0,
                    log_se: 0.0,
                    log_chance: -log_states,
                });
            }
            Prepared::Search(search) => return Ok((count, Some(search.first.engine))),
        }
        Ok((count, None))
    }

    /// Takes the estimate of a ladder to the solutions, and judges it.
    pub(super) fn take(
        &mut self,
        task: &Task,
        puzzle: &Puzzle,
        tail: &Tail,
        estimate: Option<Estimate>,
    ) -> Result<()> {
        let segments = &tail.segments;
        for segment in &segments.all {
            if let Some(state) = &segment.seen.example {
                verified(puzzle, tail.problem.grid(state))?;
            }
        }
        let cause = match estimate {
            None => Some(NO_VISIT.into()),
            Some(estimate) => {
                let is_precise = estimate.log_se < MOST_LOG_SE;
                let disagreement =
                    (!is_precise).then(|| "the segments disagree too much for an error bar".into());
                segments
                    .lack_of_mixing()
                    .or(segments.lack_of_visits())
                    .or(disagreement)
            }
        };
        let measured = segments.pooled(None);
        self.estimate = estimate;
        self.doubt = cause.map(|cause| message!("{cause}; {}", remedy(&measured, task.options)));
        self.diagnostics = Some(
            segments.diagnostics(
                segments
                    .lack_of_mixing()
                    .or(segments.lack_of_visits())
                    .is_none(),
            ),
        );
        self.steps = task.steps();
        let are_few = self
            .log10()
            .is_some_and(|log10| log10 < FEW_SOLUTIONS_LOG10);
        if are_few && is_within_reach(puzzle) {
            task.observer.note(&message!(
                "with so few solutions, count {EXACT} may give their exact number"
            ));
        }
        Ok(())
    }
}
