//! The method `exact` for a puzzle with an objective: branch and bound.

use std::cell::RefCell;

use super::incumbent::Incumbent;
use crate::base::error::Result;
use crate::enumeration::{Bound, Enumeration, Limits, NO_WAY, Rank};
use crate::puzzle::{Objective, Puzzle};
use crate::search::exhaustive::{EXACT_METHOD, enumerator};
use crate::search::outcome::{Outcome, Status};
use crate::search::solver::Solver;
use crate::search::verdict::Proof;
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
    let mut incumbent = Incumbent::new(puzzle, objective)?;
    let mut proof = None;
    match enumerator(puzzle)? {
        Err(found) => proof = Some(found),
        Ok(_) if incumbent.is_enough() => {}
        Ok(mut enumerator) => {
            let most = incumbent.measure().map_or(i64::MAX, |best| best - 1);
            enumerator.bound = Some(Bound::new(&objective.formula, most));
            let shared = RefCell::new(&mut incumbent);
            let limits = Limits {
                steps: solver.tempering.max_steps.unwrap_or(u64::MAX),
                solutions: Some(u64::MAX),
                threads: &|| solver.tempering.thread_count(),
                keep_going: &mut |found| {
                    clock.has_time(|clock| {
                        clock.report(
                            keep_going,
                            found.steps,
                            format_args!("{}", shared.borrow().so_far()),
                        )
                    })
                },
            };
            let mut offered = Ok(false);
            let found = enumerator.all(limits, &mut |ranks: &[Rank], _: &Enumeration| {
                let incumbent = &mut *shared.borrow_mut();
                offered = incumbent.offer(
                    puzzle
                        .structure
                        .grid_of(ranks.iter().map(|&rank| rank.into())),
                );
                offered.is_ok() && !incumbent.is_enough()
            });
            offered?;
            outcome.steps = found.steps;
            if found.is_complete && incumbent.best.is_some() && puzzle.is_open_ended() {
                incumbent.prove();
            } else if found.is_complete {
                proof = Some(Proof::new(puzzle, NO_WAY.into())?);
            }
        }
    }
    outcome.seconds = clock.seconds();
    outcome.was_cancelled = clock.is_cancelled;
    match proof {
        Some(proof) => {
            outcome.status = Status::Impossible;
            outcome.reason = Some(proof.reason());
        }
        None => incumbent.conclude(Vec::new(), solver.energy, &mut outcome)?,
    }
    Ok(outcome)
}
