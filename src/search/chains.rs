//! Searches a puzzle's problems by tempering, and after the opening their folds too.

use super::outcome::{Outcome, SearchSummary};
use super::prepare::request;
use super::solver::Solver;
use crate::base::error::Result;
use crate::kernel::{Engine, Purpose};
use crate::plan::shares;
use crate::problem::State;
use crate::puzzle::Shape;
use crate::tempering::search::{Search, Searched};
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
    let first = shares::first(&solver.tempering, engines)?;
    let mut search = Search::open(&solver.tempering, &first, outcome.seed, clock, keep_going);
    // Folds are made only now, so that an easy puzzle loses nothing by them.
    fold_engines = match search.goes_on() {
        true => shares::chosen_folds(
            &solver.tempering,
            &request(solver, Purpose::Search)?,
            &engines[0],
            shape,
            &mut || search.goes_on(),
        ),
        false => Vec::new(),
    };
    let searched = search.finish(&shares::of_folds(
        &solver.tempering,
        &first[0],
        &fold_engines,
    )?);

    outcome.best_q = Some(searched.lowest_q);
    outcome.grid =
        record(solver, searched, outcome).map(|(engine, state)| engine.problem.grid(&state));
    Ok(())
}

/// Adds the effort and the ladder of a search to the outcome. Returns the state that hit, with its engine.
pub fn record<'a>(
    solver: &Solver,
    searched: Searched<'a, Engine>,
    outcome: &mut Outcome,
) -> Option<(&'a Engine, State)> {
    outcome.steps += searched.steps;
    outcome.copies = outcome.copies.max(searched.copies);
    let sampler = searched.samplers.first()?;
    let engine = sampler.ensemble.target;
    outcome.search = Some(SearchSummary {
        lambda_range: sampler.lambda_range(),
        folded: engine.is_folded,
        has_search_cost: engine.kernel.has_search_cost(),
        has_fixed_ladder: solver.tempering.ladder.is_some(),
        diagnostics: sampler.ensemble.diagnostics(),
    });
    let found = searched.found?;
    outcome.lambda = Some(found.lambda);
    outcome.setup.kernel = found.kernel;
    Some((engine, found.state))
}
