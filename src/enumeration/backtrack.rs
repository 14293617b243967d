//! The search through a network: try the first rank of the tightest cell, and then rule it out.

use std::cmp::Reverse;

use super::domains::Domains;
use super::network::Network;
use crate::math::bits::members;
use crate::math::set::Set;
use crate::puzzle::Puzzle;

#[derive(Debug, Clone, Default)]
pub struct Enumeration {
    pub solutions: u64,
    /// Values tried.
    pub steps: u64,
    /// Whether there can be no further solution.
    pub is_complete: bool,
}

/// A value that is guessed, and the point to come back to without it.
struct Guess<const W: usize> {
    cell: usize,
    rank: Set<W>,
    mark: usize,
}

/// `take` gets each solution, and returns whether to go on.
pub fn backtrack<const W: usize>(
    network: &Network,
    sets: Vec<Set<W>>,
    keep_going: &mut dyn FnMut(&Enumeration) -> bool,
    take: &mut dyn FnMut(&[Set<W>], &Enumeration) -> bool,
) -> Enumeration {
    let mut domains = Domains::new(network, sets);
    let mut found = Enumeration::default();
    let mut guesses = Vec::new();
    let mut is_alive = !domains.sets.contains(&Set::EMPTY);
    loop {
        if is_alive && domains.propagate().is_some() {
            if let Some(cell) = tightest(network, &domains.sets) {
                if !keep_going(&found) {
                    return found;
                }
                found.steps += 1;
                let rank = Set::of([domains.sets[cell].first()]);
                guesses.push(Guess {
                    cell,
                    rank,
                    mark: domains.mark(),
                });
                is_alive = domains.keep(cell, rank).is_some();
                continue;
            }
            found.solutions += 1;
            if !take(&domains.sets, &found) {
                return found;
            }
        }
        let Some(Guess { cell, rank, mark }) = guesses.pop() else {
            return Enumeration {
                is_complete: true,
                ..found
            };
        };
        domains.restore(mark);
        is_alive = domains.keep(cell, domains.sets[cell] - rank).is_some();
    }
}

pub fn first_sets<const W: usize>(puzzle: &Puzzle) -> Vec<Set<W>> {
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
