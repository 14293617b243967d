//! The arms of a search, and their shares of the budget.

use super::engines::{engine, of_cyclic_fold};
use super::request::Request;
use super::tuning::Tuning;
use crate::base::error::Result;
use crate::kernel::{Engine, Purpose};
use crate::presolve::{self, CyclicFold};
use crate::problem::Problem;
use crate::puzzle::Puzzle;
use crate::tempering::Tempering;
use crate::tempering::search::Subsearch;

/// Where the problem of an arm comes from.
pub enum Origin {
    /// It keeps all the puzzle's solutions.
    Puzzle,
    Restriction,
    ChosenFold,
    CyclicFold(Box<CyclicFold>),
}

pub struct Arm {
    pub engine: Engine,
    pub origin: Origin,
    /// The arms share the time in proportion to this.
    pub share: f64,
    /// Whether it is a design that waits for its cyclic folds.
    has_short_opening: bool,
}

impl Arm {
    fn new(engine: Engine, origin: Origin, share: f64) -> Self {
        Self {
            engine,
            origin,
            share,
            has_short_opening: false,
        }
    }

    /// An arm that a run begins with. It is the only one, unless the puzzle has restrictions.
    pub fn first(
        problem: Problem,
        origin: Origin,
        puzzle: &Puzzle,
        request: &Request,
    ) -> Result<Self> {
        let family = puzzle.structure.spec.family;
        Ok(Self {
            has_short_opening: request.adds_arms && family.is_some_and(presolve::has_cyclic_folds),
            ..Self::new(smallest_engine(problem, request)?, origin, 1.0)
        })
    }

    /// The arms that join this one after its opening. An easy puzzle is solved by then, and so pays nothing for them.
    pub fn later(
        &self,
        puzzle: &Puzzle,
        request: &Request,
        has_time: &mut dyn FnMut() -> bool,
    ) -> Vec<Self> {
        if !request.adds_arms {
            return Vec::new();
        }
        let mut arms = self.chosen_folds(puzzle, request, has_time);
        arms.extend(cyclic_folds(puzzle, request));
        arms
    }

    /// Together they get as much time as this arm: the best one half, the next a quarter, and so on.
    fn chosen_folds(
        &self,
        puzzle: &Puzzle,
        request: &Request,
        has_time: &mut dyn FnMut() -> bool,
    ) -> Vec<Self> {
        let most = request.tuning.most_folds as usize;
        let folds =
            presolve::chosen_folds(&self.engine.problem, puzzle.structure.shape, most, has_time);
        let last = folds.len().saturating_sub(1);
        let arm = |(place, fold): (usize, Problem)| {
            let share = self.share / f64::from(1 << last.min(place + 1));
            Some(Self::new(
                engine(fold, request).ok()?,
                Origin::ChosenFold,
                share,
            ))
        };
        folds.into_iter().enumerate().filter_map(arm).collect()
    }

    /// Fails if its replicas would pass the limit on memory.
    pub fn subsearch(&self, options: &Tempering, tuning: &Tuning) -> Result<Subsearch<'_, Engine>> {
        let usual = Subsearch::new(options, &self.engine)?;
        let at_least_descent = |seconds: f64| seconds.max(usual.descent_seconds());
        let opening = match self.origin {
            _ if self.has_short_opening => tuning.design_opening,
            Origin::CyclicFold(_) => tuning.design_opening,
            Origin::Restriction => tuning.restriction_openings * at_least_descent(tuning.opening),
            Origin::Puzzle | Origin::ChosenFold => at_least_descent(tuning.opening),
        };
        // A fold can get stuck in an order that has no solution.
        let patience = usual.steps_in(at_least_descent(tuning.patience));
        Ok(Subsearch {
            share: self.share,
            opening: usual.steps_in(opening),
            patience: self.engine.is_folded.then_some(patience),
            // A cyclic fold leaves out the givens and further rules.
            has_stated_q: !matches!(self.origin, Origin::CyclicFold(_)),
            ..usual
        })
    }
}

/// For the smallest form of a problem that keeps its solutions, and that the kernel can run.
fn smallest_engine(problem: Problem, request: &Request) -> Result<Engine> {
    // A fold drops the spare values that have no complement, which the chance of a solution depends on.
    let needs_spares =
        request.needs.purpose == Purpose::Sample && problem.shown_cells() < problem.cells();
    let smaller = (request.reduces && !needs_spares)
        .then(|| presolve::implied_fold(&problem))
        .flatten();
    match smaller.and_then(|smaller| engine(smaller, request).ok()) {
        Some(engine) => Ok(engine),
        None => engine(problem, request),
    }
}

fn cyclic_folds(puzzle: &Puzzle, request: &Request) -> Vec<Arm> {
    let structure = &puzzle.structure;
    let families = structure.spec.family.into_iter();
    let folds = families.flat_map(|family| presolve::cyclic_folds(family, structure.shape));
    let arm = |fold: CyclicFold| {
        let engine = of_cyclic_fold(&fold, request).ok()?;
        Some(Arm::new(engine, Origin::CyclicFold(fold.into()), 1.0))
    };
    folds.filter_map(arm).collect()
}
