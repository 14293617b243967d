//! How many grids have each Q.

use std::f64::consts::LN_10;

use getset::CopyGetters;
use itertools::Itertools;

use super::histogram::{self, Estimate, MOST_LOG_SE, Tail};
use super::result::Count;
use crate::base::error::{Error, Result};
use crate::base::message::{Message, message};
use crate::base::observer::Observer;
use crate::inference::stated;
use crate::problem::Problem;
use crate::puzzle::{FULL_WEIGHT, Puzzle};
use crate::search::{Solver, Status};
use crate::tempering::sampling::{ColdEnd, Sampling, Task, more_budget};

/// The error bar of a Q that fewer of the segments saw is itself too uncertain.
const LEAST_SEEN_SHARE: f64 = 0.5;

/// The number of grids at each Q, among all that keep the givens and deal out the values.
#[derive(Debug, Clone)]
pub struct Density {
    count: Count,
    levels: Vec<Level>,
    doubt: Option<Message>,
}

/// The grids that have one Q.
#[derive(Debug, Clone, Copy, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Level {
    /// The Q that they have.
    q: f64,
    /// The decimal log of their number.
    log10: f64,
    #[getset(skip)]
    log10_se: f64,
    /// Whether its tail mixed, and this Q was seen often enough to trust the error.
    is_reliable: bool,
}

impl Solver {
    /// Estimates how many grids have each Q, from the least to the largest. Each of the two tails gets half
    /// the budget. Q is that of [`Puzzle::check`], so nothing is presolved.
    ///
    /// ```
    /// use pt_solve::{Quiet, Solver};
    ///
    /// let density = Solver::new().seed(1).max_steps(100_000_000).density(&"magic:3".parse()?, &Quiet)?;
    /// let grids: f64 = density.levels().iter().map(|level| 10f64.powf(level.log10())).sum();
    /// assert!((grids / 362_880.0 - 1.0).abs() < 0.01);
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::count`]; if givens clash or a term can never be met; for pencil marks; and if Q takes
    /// too many values.
    pub fn density(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<Density, Error> {
        self.check_unused(puzzle, observer)?;
        let task = Task::new(&self.tempering, observer, "count")?;
        let problem = stated::problem(self, puzzle)?;
        let (count, left) = Count::by_presolve(self, &task, puzzle)?;
        let mut density = Density {
            count,
            levels: Vec::new(),
            doubt: None,
        };
        if problem.pools.is_empty() {
            let only_grid = Level {
                q: 0.0,
                log10: 0.0,
                log10_se: 0.0,
                is_reliable: true,
            };
            density.levels.push(only_grid);
        } else {
            density.measure(self, &task, puzzle, &problem, left.is_some())?;
        }
        density.count.steps = task.steps();
        density.count.seconds = task.seconds();
        Ok(density)
    }
}

impl Density {
    fn measure(
        &mut self,
        solver: &Solver,
        task: &Task,
        puzzle: &Puzzle,
        problem: &Problem,
        counts: bool,
    ) -> Result<()> {
        let falling = stated::engine(solver, problem, |_| FULL_WEIGHT)?;
        let rising = stated::engine(solver, problem, |_| -FULL_WEIGHT)?;
        let tail = |engine, cold_end, share| {
            Tail::measure(
                &Sampling {
                    task,
                    target: engine,
                },
                cold_end,
                task.left().share(share),
                i64::MAX,
            )
        };
        let least = match self.count.proof {
            Some(_) => ColdEnd::LeastQ,
            None => ColdEnd::Zero,
        };
        let tails = [
            tail(&falling, least, 0.5)?,
            tail(&rising, ColdEnd::LeastQ, 1.0)?,
        ];
        let estimates = histogram::estimates(&tails)?;
        if counts {
            let solutions = estimates.get(&0).map(|found| found.0);
            self.count.take(task, puzzle, &tails[0], solutions)?;
        }
        let mixes = tails
            .each_ref()
            .map(|tail| tail.segments.lack_of_mixing().is_none());
        let middle = tails[0].segments.pooled(None).mean_q(0);
        let level = |(level, (estimate, seen_share)): (i64, (Estimate, f64))| {
            // Weights are whole thousandths, and so is Q.
            let per_unit = FULL_WEIGHT as f64;
            let q = (level as f64 / falling.problem.unit * per_unit).round() / per_unit;
            Level {
                q,
                log10: estimate.log / LN_10,
                log10_se: estimate.log_se / LN_10,
                is_reliable: mixes[usize::from(q > middle)]
                    && seen_share >= LEAST_SEEN_SHARE
                    && estimate.log_se < MOST_LOG_SE,
            }
        };
        self.levels = estimates.into_iter().map(level).collect();
        self.doubt = doubt(&tails);
        Ok(())
    }

    /// The number of solutions: from presolve if it knows, and else the level Q = 0.
    pub fn count(&self) -> &Count {
        &self.count
    }

    /// Each Q that was seen, ascending.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// Why a tail cannot be relied on or may go further, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }

    /// Whether it has a level, and that or the count is worth anything.
    pub(crate) fn has_result(&self) -> bool {
        let has_count = self.count.status() != Status::Unsolved;
        self.levels
            .iter()
            .any(|level| has_count || level.is_reliable)
    }
}

fn doubt(tails: &[Tail; 2]) -> Option<Message> {
    let cause = |(tail, side): (&Tail, &str)| match tail.segments.lack_of_mixing() {
        Some(lack) => Some(format!("the {side} tail is not reliable: {lack}")),
        None => Some(format!(
            "the {side} tail may go further: {}",
            tail.segments.lack_of_visits()?
        )),
    };
    let causes = tails
        .iter()
        .zip(["lower", "upper"])
        .filter_map(cause)
        .join("; ");
    (!causes.is_empty()).then(|| message!("{causes}; {}", more_budget()))
}

impl Level {
    /// Its standard error, unless this Q was seen too seldom for one.
    pub fn log10_se(&self) -> Option<f64> {
        self.log10_se.is_finite().then_some(self.log10_se)
    }
}
