//! The search for an experimental design: in cyclic folds, side by side with the puzzle as stated.
//!
//! A fold knows nothing of givens and further rules. So a second search seeks `permutations` of the fold's design that
//! meet those (`isotopes`). Whichever way a design was found, it is `randomised` before it is shown.

mod isotopes;
mod permutations;
mod randomised;
#[cfg(test)]
mod tests;

use super::chains;
use super::outcome::Outcome;
use super::prepare::request;
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::{Engine, Purpose};
use crate::math::seed;
use crate::plan;
use crate::presolve::{CyclicFold, cyclic_folds};
use crate::puzzle::Puzzle;
use crate::tempering::search::{Search, Subsearch};
use crate::tempering::{Clock, KeepGoing, Model, Setup, Target, Tempering};
use isotopes::Isotopes;
pub use randomised::randomised;

// Times are reckoned from steps, and not read from a clock.

/// A step of the unfolded search takes far longer than one in a fold. So each gets an equal share of the time.
const SHARE_SECONDS: f64 = 0.02;
/// The unfolded search opens for this long, which is enough for a design that is small or nearly complete.
const OPENING_SECONDS: f64 = 0.001;
/// The time for permuting the first design, and then for the unfolded search alone. It doubles with each further design.
const PERMUTING_SECONDS: f64 = 0.02;

/// Each cyclic fold of a puzzle with its engine. Only a design has any.
pub fn folds(solver: &Solver, puzzle: &Puzzle) -> Vec<(CyclicFold, Engine)> {
    let structure = &puzzle.structure;
    let Some(family) = structure.spec.family.filter(|_| solver.takes_shortcuts()) else {
        return Vec::new();
    };
    let with_engine = |fold: CyclicFold| {
        let engine = plan::of_cyclic_fold(&fold, &request(solver, Purpose::Search).ok()?).ok()?;
        Setup::new(&solver.tempering, &engine).ok()?;
        Some((fold, engine))
    };
    cyclic_folds(family, structure.shape)
        .into_iter()
        .filter_map(with_engine)
        .collect()
}

/// One run, which may take several searches in a row.
pub struct DesignSearch<'a> {
    pub solver: &'a Solver,
    pub puzzle: &'a Puzzle,
    pub unfolded: &'a Engine,
    pub clock: &'a mut Clock,
    pub outcome: &'a mut Outcome,
    pub keep_going: &'a KeepGoing<'a>,
}

impl DesignSearch<'_> {
    /// Fills in what the chains find. The grid is not yet verified.
    pub fn run(mut self, folds: &[(CyclicFold, Engine)]) -> Result<()> {
        let mut seconds = PERMUTING_SECONDS;
        while let Some(design) = self.search(folds, None)? {
            let steps_before = self.outcome.steps;
            self.outcome.grid = self.permuted_to_fit(design, seconds)?;
            if self.outcome.grid.is_none() {
                self.outcome.lambda = None;
                self.outcome.setup.kernel = self.unfolded.profile().kernel;
                self.search(&[], Some(seconds))?;
            }
            let is_spent = self.outcome.steps == steps_before;
            if self.outcome.grid.is_some() || is_spent {
                break;
            }
            seconds *= 2.0;
        }
        // The budget may have ended before the unfolded search began. Its start then gives the Q to report.
        if self.outcome.grid.is_none() && self.outcome.best_q.is_none() {
            self.search(&[], Some(0.0))?;
        }
        Ok(())
    }

    /// Returns the ranks of a design if a fold hits. A hit of the unfolded search goes to the outcome.
    fn search(
        &mut self,
        folds: &[(CyclicFold, Engine)],
        seconds: Option<f64>,
    ) -> Result<Option<Vec<usize>>> {
        let mut options = self.solver.tempering.without_defaults_of(self.unfolded);
        let first = [timed(&options, self.unfolded, false)?];
        let later: Vec<_> = folds
            .iter()
            .map(|(_, engine)| timed(&options, engine, true))
            .collect::<Result<_>>()?;
        options.max_steps = self.budget(seconds.map(|seconds| first[0].steps_in(seconds)));
        let searched = Search::open(
            &options,
            &first,
            self.next_seed(),
            self.clock,
            self.keep_going,
        )
        .finish(&later);

        // The Q of a fold leaves out the givens and further rules, and so is not the puzzle's.
        let ensembles = searched.samplers.iter().map(|sampler| &sampler.ensemble);
        let unfolded = ensembles.filter(|ensemble| std::ptr::eq(ensemble.target, self.unfolded));
        let lowest = unfolded
            .map(|ensemble| ensemble.lowest_q)
            .chain(self.outcome.best_q);
        self.outcome.best_q = lowest.reduce(f64::min);

        let Some((engine, state)) = chains::record(self.solver, searched, self.outcome) else {
            return Ok(None);
        };
        if let Some((fold, _)) = folds.iter().find(|(_, own)| std::ptr::eq(own, engine)) {
            return Ok(Some(fold.design(&state)));
        }
        self.outcome.grid = Some(engine.problem.grid(&state));
        Ok(None)
    }

    /// The grid of a design, under permutations that meet the givens and further rules, if such are found in time.
    fn permuted_to_fit(&mut self, design: Vec<usize>, seconds: f64) -> Result<Option<Vec<i64>>> {
        let isotopes = &Isotopes::new(self.puzzle, design);
        if !isotopes.is_needed() {
            return Ok(Some(isotopes.unpermuted()));
        }
        let options = Tempering {
            max_steps: self.budget(Some((seconds / isotopes.step_seconds()) as u64)),
            threads: self.solver.tempering.threads,
            ..Isotopes::tempering()
        };
        let lowest =
            options.search_with(isotopes, 0.0, self.next_seed(), self.clock, self.keep_going)?;
        self.outcome.steps += lowest.steps();
        Ok(lowest.is_hit().then(|| isotopes.grid(lowest.state())))
    }

    /// The steps that are left to the run, and at most `wanted`.
    fn budget(&self, wanted: Option<u64>) -> Option<u64> {
        let left = self
            .solver
            .tempering
            .max_steps
            .map(|most| most.saturating_sub(self.outcome.steps));
        left.into_iter().chain(wanted).min()
    }

    /// The steps so far tell each search of a run from the earlier ones.
    fn next_seed(&self) -> u64 {
        seed::of_run(self.outcome.seed, "design", self.outcome.steps)
    }
}

fn timed<'a>(
    options: &Tempering,
    engine: &'a Engine,
    restarts: bool,
) -> Result<Subsearch<'a, Engine>> {
    let usual = Subsearch::new(options, engine)?;
    Ok(Subsearch {
        share: usual.steps_in(SHARE_SECONDS),
        opening: usual.steps_in(OPENING_SECONDS),
        restarts,
        ..usual
    })
}
