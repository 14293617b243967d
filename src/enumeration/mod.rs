//! Finds solutions one by one, by backtracking with propagation.
//!
//! This is the only place that tries a value and takes it back, and no search gets its solution here. It shares only
//! the ranges of formulas with presolve, so tests can hold each to the other.

mod backtrack;
mod domains;
mod network;
mod planes;
mod prover;
#[cfg(test)]
mod tests;

use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::base::message::option::{EXACT, SOLUTIONS};
use crate::math::set::Set;
use crate::puzzle::{Puzzle, verified};
pub use backtrack::Enumeration;
use backtrack::{backtrack, first_sets};
pub use network::{Network, Propagator};
pub use prover::{Clues, Prover, Rank};

/// Takes each solution with the counts so far, and returns whether to go on.
pub type Take<'a> = dyn FnMut(Vec<i64>, &Enumeration) -> Result<bool> + 'a;

pub fn is_enumerable(puzzle: &Puzzle) -> bool {
    !puzzle.structure.takes_any_values() && puzzle.structure.alphabet.len() <= limits::EXACT_VALUES
}

/// Asks `keep_going` before each value that it tries. The verifier checks each solution that is taken, and
/// otherwise the first.
pub fn enumerate(
    puzzle: &Puzzle,
    keep_going: &mut dyn FnMut(&Enumeration) -> bool,
    take: Option<&mut Take>,
) -> Result<Enumeration> {
    const MOST_WORDS: usize = limits::EXACT_VALUES / 64;

    match puzzle.structure.alphabet.len().div_ceil(64) {
        1 => enumerate_in::<1>(puzzle, keep_going, take),
        2 => enumerate_in::<2>(puzzle, keep_going, take),
        ..=MOST_WORDS => enumerate_in::<MOST_WORDS>(puzzle, keep_going, take),
        _ => fail!(
            "an enumeration takes up to {} different values; count without {EXACT}, or seek a number of {SOLUTIONS}",
            limits::EXACT_VALUES
        ),
    }
}

fn enumerate_in<const W: usize>(
    puzzle: &Puzzle,
    keep_going: &mut dyn FnMut(&Enumeration) -> bool,
    mut take: Option<&mut Take>,
) -> Result<Enumeration> {
    let structure = &puzzle.structure;
    let mut result = Ok(());
    let mut pass_on = |sets: &[Set<W>], found: &Enumeration| {
        if found.solutions > 1 && take.is_none() {
            return true;
        }
        let grid = verified(
            puzzle,
            structure.grid_of(sets.iter().map(|set| set.first())),
        );
        let goes_on =
            grid.and_then(|grid| take.as_mut().map_or(Ok(true), |take| take(grid, found)));
        goes_on.unwrap_or_else(|error| {
            result = Err(error);
            false
        })
    };
    let found = backtrack(
        &Network::new(structure),
        first_sets(puzzle),
        keep_going,
        &mut pass_on,
    );
    result.map(|()| found)
}
