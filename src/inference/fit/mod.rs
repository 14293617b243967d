//! Fits the model exp(−λQ) to grids, with one λ or one for each kind of term (the paper's remark F).

mod data;
mod fitter;
mod importance;
mod likelihood;
mod result;
mod stages;

use itertools::Itertools;

use super::stated;
use crate::base::error::{Error, Result, fail};
use crate::base::message::message;
use crate::base::message::option::{BY_KIND, LADDER};
use crate::base::observer::Observer;
use crate::math::seed;
use crate::puzzle::Puzzle;
use crate::search::Solver;
use crate::tempering::sampling::{Task, more_budget};
use data::Data;
use fitter::Fitter;
pub use result::{Fit, Parameter};

impl Solver {
    /// Estimates the λ of independent grids from exp(−λQ), each given row by row. It ends when its Monte Carlo
    /// error is about 2% of its standard error, or with the budget.
    ///
    /// ```
    /// use pt_solve::{DrawPlan, Quiet, Solver};
    ///
    /// let puzzle = "magic:4".parse()?;
    /// let solver = Solver::new().seed(1);
    /// let mut grids = Vec::new();
    /// solver.sample(&puzzle, &DrawPlan::new(100).lambda(0.3), &Quiet, |draw| {
    ///     grids.push(draw.grid().to_vec());
    ///     Ok(())
    /// })?;
    ///
    /// let fit = solver.fit(&puzzle, &grids, &Quiet)?;
    /// let all = &fit.parameters()[0];
    /// assert!(fit.is_reliable() && (all.lambda() - 0.3).abs() < 4.0 * all.se());
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails as [`Solver::density`]; if a grid changes a given or has other values than the puzzle; and if the
    /// likelihood has no maximum, unless that is because all the grids are solutions.
    pub fn fit(
        &self,
        puzzle: &Puzzle,
        grids: &[impl AsRef<[i64]>],
        observer: &dyn Observer,
    ) -> Result<Fit, Error> {
        self.fit_model(puzzle, grids, observer, false)
    }

    /// As [`Solver::fit`], with a λ for each kind of term that can change.
    /// Also fails if kinds cannot be told apart, or if some but not all are met in every grid.
    pub fn fit_by_kind(
        &self,
        puzzle: &Puzzle,
        grids: &[impl AsRef<[i64]>],
        observer: &dyn Observer,
    ) -> Result<Fit, Error> {
        self.fit_model(puzzle, grids, observer, true)
    }

    fn fit_model(
        &self,
        puzzle: &Puzzle,
        grids: &[impl AsRef<[i64]>],
        observer: &dyn Observer,
        by_kind: bool,
    ) -> Result<Fit> {
        self.check_unused(puzzle, observer)?;
        let grids = grids.iter().map(AsRef::as_ref).collect_vec();
        fit(
            self,
            &Task::new(&self.tempering, observer, "fit")?,
            puzzle,
            &grids,
            by_kind,
        )
    }
}

fn fit(
    solver: &Solver,
    task: &Task,
    puzzle: &Puzzle,
    grids: &[&[i64]],
    by_kind: bool,
) -> Result<Fit> {
    if task.options.ladder.is_some() {
        fail!("a fit finds its own ladders; leave out {LADDER}");
    }
    let data = Data::new(puzzle, stated::problem(solver, puzzle)?, grids, by_kind)?;
    let are_solutions = data.mean.largest() == 0.0;
    if are_solutions && by_kind {
        task.observer.note(&message!(
            "solutions do not tell the kinds apart, so all have one λ"
        ));
        return fit(solver, task, puzzle, grids, false);
    }
    let random = data.of_random_grids(seed::stream(task.next_seed(), 0));
    data.check_told_apart(&random)?;
    let fitter = Fitter {
        solver,
        task,
        data: &data,
    };
    let (parameters, doubt) = if are_solutions {
        task.observer.note(&message!(
            "every grid is a solution, so the likelihood rises for ever and λ has only a lower bound"
        ));
        fitter.bound()?
    } else if let Some((kind, _)) = data
        .terms
        .iter()
        .zip(data.mean.iter())
        .find(|(_, mean)| **mean == 0.0)
    {
        fail!(
            "the {kind} are met in every grid, so their λ is infinite; give more grids, or leave out {BY_KIND}"
        )
    } else {
        fitter.maximum(&random)?
    };
    let unknown = || data.terms.iter().copied().map(Parameter::unknown).collect();
    Ok(Fit {
        name: puzzle.name().into(),
        parameters: parameters.unwrap_or_else(unknown),
        doubt: doubt.map(|cause| message!("{cause}; {}", more_budget())),
        grids: grids.len(),
        seed: task.seed,
        steps: task.steps(),
        seconds: task.seconds(),
    })
}
