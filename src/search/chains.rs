//! Searches the arms of a plan by tempering.
//!
//! A cyclic fold knows nothing of givens and further rules. So after a hit there, a second search seeks permutations of
//! the design that meet those. If it fails, the puzzle as stated is searched alone for a while, and then all arms again.

use itertools::Itertools;

use super::design::Isotopes;
use super::outcome::{Outcome, SearchSummary};
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::Engine;
use crate::math::seed;
use crate::plan::{Origin, Plan};
use crate::problem::State;
use crate::puzzle::Puzzle;
use crate::tempering::search::{Search, Searched};
use crate::tempering::{Clock, KeepGoing, Model, Target, Tempering};

/// The time for permuting the first design, and then for the puzzle alone. It doubles with each further design.
/// It is reckoned from steps, and not read from a clock.
const PERMUTING_SECONDS: f64 = 0.02;

/// One run, which may take several searches in a row.
pub struct Chains<'a> {
    pub solver: &'a Solver,
    pub puzzle: &'a Puzzle,
    pub plan: &'a Plan,
    pub clock: &'a mut Clock,
    pub outcome: &'a mut Outcome,
    /// Gets the best grid of each search that does not hit.
    pub misses: &'a mut Vec<Vec<i64>>,
    pub keep_going: &'a KeepGoing<'a>,
}

impl Chains<'_> {
    /// Fills in what the chains find. The grid is not yet verified.
    pub fn run(mut self) -> Result<()> {
        let mut seconds = PERMUTING_SECONDS;
        while let Some(design) = self.search(None)? {
            let steps_before = self.outcome.steps;
            self.outcome.grid = self.permuted_to_fit(design, seconds)?;
            if self.outcome.grid.is_none() {
                self.outcome.lambda = None;
                self.outcome.setup.kernel = self.plan.first.engine.profile().kernel;
                self.search(Some(seconds))?;
            }
            let is_spent = self.outcome.steps == steps_before;
            if self.outcome.grid.is_some() || is_spent {
                break;
            }
            seconds *= 2.0;
        }
        Ok(())
    }

    /// Searches all arms, or else those of the opening for some `seconds`. Returns the ranks of a design if a cyclic fold
    /// hits. Any other hit goes to the outcome.
    fn search(&mut self, seconds: Option<f64>) -> Result<Option<Vec<usize>>> {
        let plan = self.plan;
        let mut options = plan.options_of_arms(&self.solver.tempering);
        let first = plan.subsearch(&plan.first, &options)?;
        options.max_steps = self.budget(seconds.map(|seconds| first.steps_in(seconds)));
        // A further arm whose replicas would not fit in memory is left out.
        let subsearch = |arm| plan.subsearch(arm, &options).ok();
        let mut search = Search::new(&options, self.next_seed(), self.clock, self.keep_going);
        search.open(first);
        let mut further = plan.openers().skip(1).filter_map(subsearch);
        while search.goes_on()
            && let Some(next) = further.next()
        {
            search.open(next);
        }
        let later = match seconds.is_none() && search.goes_on() {
            true => plan.later(&mut || search.goes_on()),
            false => &[],
        };
        let searched = search.finish(&later.iter().filter_map(subsearch).collect_vec());

        if let Some((Engine { problem, .. }, kept)) = &searched.best {
            self.misses
                .push(problem.grid(&problem.completed(kept.state.clone())));
        }
        let Some((engine, state)) = record(self.solver, searched, self.outcome) else {
            return Ok(None);
        };
        let arm = later.iter().find(|arm| std::ptr::eq(&arm.engine, engine));
        if let Some(Origin::CyclicFold(fold)) = arm.map(|arm| &arm.origin) {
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
        let most = self.solver.tempering.max_steps;
        let left = most.map(|most| most.saturating_sub(self.outcome.steps));
        left.into_iter().chain(wanted).min()
    }

    /// The steps so far tell each later search of a run from the earlier ones.
    fn next_seed(&self) -> u64 {
        match self.outcome.search {
            None => self.outcome.seed,
            Some(_) => seed::of_run(self.outcome.seed, "design", self.outcome.steps),
        }
    }
}

/// Adds the effort and the ladder of a search to the outcome. Returns the state that hit, with its engine.
pub fn record<'a>(
    solver: &Solver,
    searched: Searched<'a, Engine>,
    outcome: &mut Outcome,
) -> Option<(&'a Engine, State)> {
    outcome.steps += searched.steps;
    outcome.copies = outcome.copies.max(searched.copies);
    outcome.best_q = Some(searched.lowest_q.min(outcome.best_q.unwrap_or(f64::MAX)));
    let sampler = searched.samplers.first()?;
    let engine = sampler.ensemble.target;
    outcome.search = Some(SearchSummary {
        lambda_range: sampler.lambda_range(),
        folded: engine.is_folded,
        has_search_cost: engine.kernel.has_search_cost() || engine.scale.is_some(),
        has_fixed_ladder: solver.tempering.ladder.is_some(),
        diagnostics: sampler.ensemble.diagnostics(),
    });
    let found = searched.found?;
    outcome.lambda = Some(found.lambda);
    outcome.setup.kernel = found.kernel;
    Some((engine, found.state))
}
