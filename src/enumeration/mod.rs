//! Finds solutions one by one, by backtracking with propagation.
//!
//! This is the only place that tries a value and takes it back, and no search gets its solution here. It shares only
//! the ranges of formulas with presolve, so tests can hold each to the other.

mod domains;
mod network;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use crate::bits::members;
use crate::error::{Result, fail};
use crate::limits;
use crate::message::option::{EXACT, SOLUTIONS};
use crate::puzzle::{Puzzle, verified};
use crate::set::Set;
use domains::Domains;
use network::Network;

#[derive(Debug, Clone, Default)]
pub struct Enumeration {
    pub solutions: u64,
    /// Values tried.
    pub steps: u64,
    /// Whether there can be no further solution.
    pub is_complete: bool,
}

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
        1 => backtrack::<1>(puzzle, keep_going, take),
        2 => backtrack::<2>(puzzle, keep_going, take),
        ..=MOST_WORDS => backtrack::<MOST_WORDS>(puzzle, keep_going, take),
        _ => fail!(
            "an enumeration takes up to {} different values; count without {EXACT}, or seek a number of {SOLUTIONS}",
            limits::EXACT_VALUES
        ),
    }
}

/// A value on trial, and the point to come back to without it.
struct Trial<const W: usize> {
    cell: usize,
    rank: Set<W>,
    mark: usize,
}

fn backtrack<const W: usize>(
    puzzle: &Puzzle,
    keep_going: &mut dyn FnMut(&Enumeration) -> bool,
    mut take: Option<&mut Take>,
) -> Result<Enumeration> {
    let network = Network::new(&puzzle.structure);
    let mut domains = Domains::<W>::new(&network, first_sets(puzzle));
    let mut found = Enumeration::default();
    let mut trials = Vec::new();
    let mut is_alive = !domains.sets.contains(&Set::EMPTY);
    loop {
        if is_alive && domains.propagate().is_some() {
            if let Some(cell) = tightest(&network, &domains.sets) {
                if !keep_going(&found) {
                    return Ok(found);
                }
                found.steps += 1;
                let rank = Set::of([domains.sets[cell].first()]);
                trials.push(Trial {
                    cell,
                    rank,
                    mark: domains.mark(),
                });
                is_alive = domains.keep(cell, rank).is_some();
                continue;
            }
            found.solutions += 1;
            if found.solutions == 1 || take.is_some() {
                let value = |(cell, set): (usize, &Set<W>)| {
                    if puzzle.structure.is_outside(cell) {
                        0
                    } else {
                        network.alphabet[set.first()]
                    }
                };
                let grid = verified(puzzle, domains.sets.iter().enumerate().map(value).collect())?;
                if let Some(take) = &mut take
                    && !take(grid, &found)?
                {
                    return Ok(found);
                }
            }
        }
        let Some(Trial { cell, rank, mark }) = trials.pop() else {
            return Ok(Enumeration {
                is_complete: true,
                ..found
            });
        };
        domains.restore(mark);
        is_alive = domains.keep(cell, domains.sets[cell] - rank).is_some();
    }
}

fn first_sets<const W: usize>(puzzle: &Puzzle) -> Vec<Set<W>> {
    let structure = &puzzle.structure;
    let all = Set::below(structure.alphabet.len());
    let of_given = |given: &Option<i64>| given.map_or(all, |value| Set::of(structure.rank(value)));
    let mut sets: Vec<_> = puzzle.givens.iter().map(of_given).collect();
    for (set, &marks) in sets.iter_mut().zip(puzzle.marks.iter().flatten()) {
        *set = *set & Set::of(members(marks));
    }
    // A cell between overlapping sudoku counts as settled.
    for cell in (0..sets.len()).filter(|&cell| structure.is_outside(cell)) {
        sets[cell] = Set::of([0]);
    }
    sets
}

/// The open cell with the fewest ranks, and of those the one in most constraints.
fn tightest<const W: usize>(network: &Network, sets: &[Set<W>]) -> Option<usize> {
    let open = (0..sets.len()).filter(|&cell| !sets[cell].is_single());
    open.min_by_key(|&cell| (sets[cell].len(), Reverse(network.of_cell[cell].len())))
}
