//! Searches a puzzle's problems by tempering, and after the opening their folds too.

use super::outcome::{Outcome, SearchSummary};
use super::shares;
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::Engine;
use crate::puzzle::Shape;
use crate::tempering::search::Search;
use crate::tempering::{Clock, KeepGoing};

/// Fills in what the chains find. The grid is not yet verified.
pub fn search(
    solver: &Solver,
    engines: &[Engine],
    shape: Shape,
    clock: &mut Clock,
    outcome: &mut Outcome,
    keep_going: &KeepGoing,
) -> Result<()> {
    // A row of hit times states the replicas and the round of the first engine. When it is replayed, the folds must
    // still get their own defaults.
    let solver = &Solver {
        tempering: solver.tempering.without_defaults_of(&engines[0]),
        ..*solver
    };
    let fold_engines;
    let first = shares::first(solver, engines)?;
    let mut search = Search::open(&solver.tempering, &first, outcome.seed, clock, keep_going);
    // Folds are made only now, so that an easy puzzle loses nothing by them.
    fold_engines = match search.goes_on() {
        true => shares::chosen_folds(solver, &engines[0], shape, &mut || search.goes_on()),
        false => Vec::new(),
    };
    let searched = search.finish(&shares::of_folds(solver, &first[0], &fold_engines)?);

    outcome.steps = searched.steps;
    outcome.best_q = Some(searched.lowest_q);
    outcome.copies = searched.copies;
    let Some(sampler) = searched.samplers.first() else {
        return Ok(());
    };
    let engine = sampler.ensemble.target;
    if let Some(found) = searched.found {
        outcome.grid = Some(engine.problem.grid(&found.state));
        outcome.lambda = Some(found.lambda);
        outcome.setup.kernel = found.kernel;
    }
    outcome.search = Some(SearchSummary {
        lambda_range: sampler.lambda_range(),
        folded: engine.problem.is_folded(),
        has_search_cost: engine.kernel.has_search_cost(),
        has_fixed_ladder: solver.tempering.ladder.is_some(),
        diagnostics: sampler.ensemble.diagnostics(),
    });
    Ok(())
}
