//! Solves by singles alone, in *passes*. A pass places every single that can be seen at its start.
//!
//! A cell's candidates are the values that the filled cells allow it. A *naked single* is a cell with one candidate. A
//! *hidden single* is a value with one place in a group that must hold it.

use crate::deduction::{lone_ranks, with_words};
use crate::enumeration::Clues;
use crate::math::set::Set;
use crate::puzzle::Puzzle;

pub struct Passes {
    pub passes: usize,
    /// The cells that are still blank when no single is left.
    pub blanks: usize,
}

/// The clues must have a solution.
pub fn solve(puzzle: &Puzzle, clues: &Clues) -> Passes {
    with_words!(puzzle.structure.alphabet.len(), W => solve_in::<W>(puzzle, clues))
}

fn solve_in<const W: usize>(puzzle: &Puzzle, clues: &Clues) -> Passes {
    let network = puzzle.structure.network();
    let any = Set::<W>::below(network.ranks());
    let mut grid = Vec::from_iter(
        clues
            .iter()
            .map(|clue| clue.map_or(any, |rank| Set::only(rank.into()))),
    );
    let has_blank = |cell: usize| clues[cell].is_none() && !puzzle.structure.is_outside(cell);
    let mut is_blank = Vec::from_iter((0..clues.len()).map(has_blank));
    let mut passes = 0;
    while is_blank.contains(&true) {
        let mut candidates = network.allowed_by_each(&grid);
        for (set, &marks) in candidates.iter_mut().zip(puzzle.marks.iter().flatten()) {
            *set = *set & Set::of_low(marks);
        }
        let mut singles = candidates.clone();
        for group in network.groups.all.iter().filter(|group| group.is_full) {
            let blanks = || group.cells.iter().copied().filter(|&cell| is_blank[cell]);
            let hidden = lone_ranks(blanks().map(|cell| candidates[cell]));
            for cell in blanks().filter(|&cell| !(candidates[cell] & hidden).is_empty()) {
                singles[cell] = candidates[cell] & hidden;
            }
        }
        let mut has_placed = false;
        for (cell, single) in singles.into_iter().enumerate() {
            if is_blank[cell] && single.is_single() {
                grid[cell] = single;
                is_blank[cell] = false;
                has_placed = true;
            }
        }
        if !has_placed {
            break;
        }
        passes += 1;
    }
    Passes {
        passes,
        blanks: is_blank.iter().filter(|&&is_blank| is_blank).count(),
    }
}
