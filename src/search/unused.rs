//! Whether what a puzzle's file left unused can matter. A puzzle that has lost a rule nearly always has many
//! solutions, so this looks for a second one. No grid that it finds is shown.

use super::exhaustive::verified_ranks;
use super::outcome::Outcome;
use super::run::run;
use super::solver::Solver;
use crate::base::error::{At, Error, ErrorKind, Result};
use crate::base::message::message;
use crate::base::message::option::IGNORE_UNUSED;
use crate::base::observer::{Observer, reporting_to};
use crate::enumeration::{Enumerator, Limits, Rank, is_enumerable};
use crate::math::seed;
use crate::puzzle::{Puzzle, UnusedPart};
use crate::tempering::KeepGoing;

/// The steps of the enumeration, times the cells. A step takes time in proportion to the cells, so this is some
/// tens of milliseconds. It decides any 9x9 sudoku with a few givens.
const ENUMERATION_WORK: u64 = 2_000_000;
/// A second search may take this many times the steps of the first, as hit times vary about that much.
const SEARCH_FACTOR: u64 = 10;
/// It may always take this many: under a second in vector lanes, and up to ten with the `focused` kernel.
const LEAST_SEARCH_STEPS: u64 = 100_000_000;

impl Solver {
    /// For work on one puzzle that does not begin by solving it. Fails as [`refuse_if_rule`], or shows a note.
    pub(crate) fn check_unused(&self, puzzle: &Puzzle, observer: &dyn Observer) -> Result<()> {
        let keep_going = &reporting_to(observer);
        if unused_part_matters(self, puzzle, None, keep_going).at(puzzle.name())? {
            UnusedNotes::default().show(puzzle, observer);
        }
        Ok(())
    }
}

/// Whether the puzzle has an unused part and several solutions. `solved` is a run that has found one.
/// Fails as [`refuse_if_rule`].
pub fn unused_part_matters(
    solver: &Solver,
    puzzle: &Puzzle,
    solved: Option<&Outcome>,
    keep_going: &KeepGoing,
) -> Result<bool> {
    if puzzle.origin.unused_part.is_none() || !has_several(solver, puzzle, solved, keep_going)? {
        return Ok(false);
    }
    refuse_if_rule(puzzle)?;
    Ok(true)
}

/// For a puzzle with several solutions. Fails if its unused part is data, or names a rule.
pub fn refuse_if_rule(puzzle: &Puzzle) -> Result<()> {
    let Some(UnusedPart {
        name,
        remedy: Some(remedy),
    }) = &puzzle.origin.unused_part
    else {
        return Ok(());
    };
    let text = format!(
        "{name} is not used, and may state a rule, as the puzzle has several solutions without it; {}; \
         {IGNORE_UNUSED} solves without it",
        remedy.marked()
    );
    Err(Error::of_kind(ErrorKind::Ambiguous, text))
}

fn has_several(
    solver: &Solver,
    puzzle: &Puzzle,
    solved: Option<&Outcome>,
    keep_going: &KeepGoing,
) -> Result<bool> {
    let is_deduced =
        solved.is_some_and(|outcome| outcome.search.is_none() && !outcome.is_enumerated());
    if is_deduced && puzzle.structure.digits || puzzle.structure.impossible.is_some() {
        return Ok(false);
    }
    let mut known = solved.and_then(|outcome| outcome.grid.clone());
    if is_enumerable(puzzle) {
        let limits = Limits {
            steps: ENUMERATION_WORK / puzzle.givens.len() as u64,
            solutions: Some(2),
            threads: &|| 1,
            keep_going: &mut |_| true,
        };
        let mut grids = Vec::new();
        let found = Enumerator::new(puzzle).all(limits, &mut |ranks: &[Rank], _| {
            grids.push(verified_ranks(puzzle, ranks));
            true
        });
        let mut is_other = false;
        for grid in grids {
            let grid = grid?;
            is_other |= *known.get_or_insert_with(|| grid.clone()) != grid;
        }
        if is_other || found.is_complete {
            return Ok(is_other);
        }
    }
    // A note alone is not worth two searches.
    if solved.is_none() && !puzzle.origin.may_lack_a_rule() {
        return Ok(false);
    }
    let steps = solved.map_or(0, |outcome| outcome.steps.saturating_mul(SEARCH_FACTOR));
    let mut searcher = Solver::new()
        .simd(solver.simd)
        .max_steps(steps.max(LEAST_SEARCH_STEPS));
    searcher.tempering.threads = solver.tempering.threads;
    searcher.tempering.time_limit = solver.tempering.effective_time_limit();
    searcher.validate()?;
    let first_seed = solved.map_or(0, |outcome| outcome.seed);
    let search = |number| {
        let outcome = run(
            &searcher,
            puzzle,
            seed::of_run(first_seed, "leftover", number),
            keep_going,
        )?;
        if outcome.was_cancelled() && puzzle.origin.may_lack_a_rule() {
            let text =
                "interrupted before it was known whether the unused part of its file matters";
            return Err(Error::of_kind(ErrorKind::Ambiguous, text));
        }
        Ok(outcome.grid)
    };
    let Some(known) = known.map_or_else(|| search(1), |grid| Ok(Some(grid)))? else {
        return Ok(false);
    };
    Ok(search(2)?.is_some_and(|grid| grid != known))
}

/// Shows the note for an unused part that names no rule. Puzzles that follow one another under one title get one.
#[derive(Debug, Default)]
pub struct UnusedNotes {
    last: Option<UnusedPart>,
}

impl UnusedNotes {
    pub fn show(&mut self, puzzle: &Puzzle, observer: &dyn Observer) {
        let unused_part = &puzzle.origin.unused_part;
        if let Some(UnusedPart { name, .. }) =
            unused_part.as_ref().filter(|_| *unused_part != self.last)
        {
            observer.note(&message!(
                "{}: {name} is not used, and the puzzle has other solutions",
                puzzle.name()
            ));
            self.last.clone_from(unused_part);
        }
    }
}
