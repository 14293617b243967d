//! An enumeration within a solver's budget, for exact counts and for lists of all solutions.

use super::solver::Solver;
use super::verdict::Proof;
use crate::base::error::Result;
use crate::base::words::grouped;
use crate::enumeration::{Enumeration, Take, enumerate};
use crate::puzzle::Puzzle;
use crate::tempering::Clock;
use crate::tempering::KeepGoing;

/// The clock is read once in this many steps, which take a millisecond on the largest puzzles.
const STEPS_PER_CLOCK_READ: u64 = 16;

pub struct Exhausted {
    pub found: Enumeration,
    /// Why there is no solution.
    pub proof: Option<String>,
    pub seconds: f64,
}

/// A puzzle that may have lost a rule is enumerated only up to its second solution.
pub fn exhaust(
    solver: &Solver,
    puzzle: &Puzzle,
    keep_going: &KeepGoing,
    take: Option<&mut Take>,
) -> Result<Exhausted> {
    let mut clock = Clock::start(&solver.tempering);
    let most = if puzzle.origin.may_lack_a_rule() {
        2
    } else {
        u64::MAX
    };
    let mut has_budget = |found: &Enumeration| {
        if solver.tempering.max_steps == Some(found.steps) || found.solutions >= most {
            return false;
        }
        let report = || keep_going(format_args!("{} found", grouped(found.solutions)));
        !found.steps.is_multiple_of(STEPS_PER_CLOCK_READ) || clock.has_time(report)
    };
    let known = &puzzle.structure.impossible;
    let found = match known {
        Some(_) => Enumeration {
            is_complete: true,
            ..Enumeration::default()
        },
        None => enumerate(puzzle, &mut has_budget, take)?,
    };
    let mut proof = None;
    if found.is_complete && found.solutions == 0 {
        let reason = known
            .clone()
            .unwrap_or("every way to fill it breaks a rule".into());
        proof = Some(Proof::new(puzzle, reason)?.reason());
    }
    Ok(Exhausted {
        found,
        proof,
        seconds: clock.seconds(),
    })
}
