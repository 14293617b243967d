//! The method `exact` for a puzzle with an objective: branch and bound. A function has no bounds, and sees every solution.

use std::cell::RefCell;

use super::incumbent::Incumbent;
use crate::base::error::Result;
use crate::enumeration::{Bound, Enumeration, Enumerator, Limits, Rank};
use crate::puzzle::{Objective, Puzzle};
use crate::search::exhaustive::{EXACT_METHOD, enumerator};
use crate::search::outcome::Outcome;
use crate::search::solver::Solver;
use crate::tempering::{Clock, KeepGoing};

/// With a goal, it ends at the first grid that meets it.
pub fn run(
    solver: &Solver,
    puzzle: &Puzzle,
    objective: &Objective,
    seed: u64,
    keep_going: &KeepGoing,
) -> Result<Outcome> {
    puzzle.check_has_few_values(EXACT_METHOD)?;
    let mut clock = Clock::start(&solver.tempering);
    let mut outcome = Outcome {
        is_run: true,
        ..Outcome::enumerated(seed, None, None)
    };
    let mut incumbent = Incumbent::new(puzzle, objective);
    incumbent.offer_start()?;
    match enumerator(puzzle)? {
        Err(proof) => outcome.end_impossible(proof.reason()),
        Ok(_) if incumbent.is_enough() => {
            incumbent.conclude(Vec::new(), solver.energy, &mut outcome)?
        }
        Ok(enumerator) => {
            let found = offer_each(solver, enumerator, &mut incumbent, &mut clock, keep_going)?;
            outcome.steps = found.steps;
            match found.is_complete {
                true => incumbent.conclude_after_all(solver.energy, &mut outcome)?,
                false => incumbent.conclude(Vec::new(), solver.energy, &mut outcome)?,
            }
        }
    }
    outcome.read_clock(&clock);
    outcome.was_cancelled = clock.is_cancelled;
    Ok(outcome)
}

/// Offers each solution that may be better. The enumeration is complete only if all were judged, and none was good enough.
fn offer_each(
    solver: &Solver,
    mut enumerator: Enumerator,
    incumbent: &mut Incumbent,
    clock: &mut Clock,
    keep_going: &KeepGoing,
) -> Result<Enumeration> {
    let Incumbent {
        puzzle, objective, ..
    } = *incumbent;
    let structure = &puzzle.structure;
    let most = incumbent.measure().map_or(i64::MAX, |best| best - 1);
    enumerator.bound = objective.formula().map(|formula| Bound::new(formula, most));
    let function = objective.function();
    let at_once = function.map_or(1, |own| own.grids_per_call(structure.shape));

    let shared = RefCell::new((&mut *incumbent, &mut *clock));
    let has_time = |found: &Enumeration| {
        let (incumbent, clock) = &mut *shared.borrow_mut();
        clock.has_time(|clock| {
            clock.report(
                keep_going,
                found.steps,
                format_args!("{}", incumbent.so_far()),
            )
        })
    };
    let limits = Limits {
        steps: solver.tempering.max_steps.unwrap_or(u64::MAX),
        solutions: Some(u64::MAX),
        threads: &|| solver.tempering.thread_count(),
        keep_going: &mut |found| has_time(found),
    };
    let mut waiting = Vec::new();
    let mut offered = Ok(());
    let mut goes_on = true;
    let mut found = enumerator.all(limits, &mut |ranks: &[Rank], found: &Enumeration| {
        waiting.push(structure.grid_of(ranks.iter().map(|&rank| rank.into())));
        if waiting.len() == at_once {
            offered = shared
                .borrow_mut()
                .0
                .offer_all(std::mem::take(&mut waiting));
            let is_enough = shared.borrow().0.is_enough();
            goes_on = offered.is_ok() && !is_enough && has_time(found);
        }
        goes_on
    });
    let offered = offered.and_then(|()| incumbent.offer_all(waiting));
    found.is_complete &= goes_on && offered.is_ok() && !incumbent.is_enough();
    clock.cancel_if_interrupted(offered)?;
    Ok(found)
}
