//! Spends a run's budget: the opening turns on one thread, and then the folds and further copies on all.

use std::cell::OnceCell;
use std::fmt;

use super::clock::{Clock, Stop};
use super::copy::LadderCopy;
use super::crew::{Crew, Shared};
use super::outcome::{Outcome, SearchSummary};
use super::plan::Plan;
use super::solver::Solver;
use super::subsearch::{Subsearch, chosen_folds};
use crate::base::error::Result;
use crate::base::words::grouped;
use crate::kernel::Engine;
use crate::puzzle::Shape;

/// Is told now and then how far a run has come, and returns whether it should go on.
pub type KeepGoing<'a> = dyn Fn(fmt::Arguments) -> bool + 'a;

/// Fills in what the searches find. The grid is not yet verified.
pub fn search(
    solver: &Solver,
    engines: &[Engine],
    shape: Shape,
    clock: &mut Clock,
    outcome: &mut Outcome,
    keep_going: &KeepGoing,
) -> Result<()> {
    let mut stop = None;
    let mut goes_on = |steps: u64, best_q: f64| {
        let report = || keep_going(format_args!("{} steps, best Q = {best_q}", grouped(steps)));
        stop = stop.or_else(|| clock.stop(report));
        stop.is_none()
    };
    let fold_engines = OnceCell::new();
    let first = Subsearch::first(solver, engines)?;
    let seed = outcome.seed;
    let copy = |(number, &subsearch)| LadderCopy::new(solver, subsearch, seed, number);
    let crew = Crew::new(
        Plan::new(solver, &first),
        first.iter().enumerate().map(copy),
    );
    crew.work_alone(&|| solver.thread_count(), &mut goes_on);

    if !crew.is_over() && crew.shared().plan.has_budget() {
        // Folds are made only now, so that an easy puzzle loses nothing by them.
        let mut shared = crew.shared();
        let mut has_time = || goes_on(shared.steps, shared.best_q);
        let engines =
            fold_engines.get_or_init(|| chosen_folds(solver, &engines[0], shape, &mut has_time));
        let is_in_time = has_time();
        let folds = first[0].folds(solver, engines)?;
        for (number, &fold) in (first.len()..).zip(&folds) {
            shared.put(number, LadderCopy::new(solver, fold, seed, number));
        }
        shared.plan.start_cycles(&folds);
        drop(shared);
        if is_in_time {
            crew.work_together(solver.thread_count(), !solver.widens(), &mut goes_on);
        }
    }
    conclude(
        solver,
        &mut crew.shared(),
        stop == Some(Stop::Cancelled),
        outcome,
    );
    Ok(())
}

/// The ladder that is shown is the one that hit, or else the first.
fn conclude(solver: &Solver, shared: &mut Shared, was_cancelled: bool, outcome: &mut Outcome) {
    let hit = shared.hit.take();
    let shown = hit.as_ref().map_or(0, |(turn, _)| turn.copy);
    let Some(copy) = shared.copies[shown].take() else {
        return;
    };
    outcome.steps = shared.steps;
    outcome.best_q = Some(shared.best_q);
    outcome.copies = shared.most_copies;
    if let Some((turn, found)) = hit {
        // Other threads may have begun later turns, which do not count.
        outcome.steps = turn.steps_before + copy.steps;
        outcome.copies = turn.copies;
        outcome.grid = Some(copy.subsearch.engine.problem.grid(&found.state));
        outcome.lambda = Some(found.lambda);
        outcome.setup.kernel = found.kernel;
    }
    let cancelled = was_cancelled && outcome.grid.is_none();
    outcome.search = copy.sampler.map(|sampler| SearchSummary {
        lambda_range: sampler.lambda_range(),
        folded: sampler.ensemble.engine.problem.is_folded(),
        has_search_cost: sampler.ensemble.engine.kernel.has_search_cost(),
        has_fixed_ladder: solver.ladder.is_some(),
        diagnostics: sampler.ensemble.diagnostics(),
        cancelled,
    });
}
