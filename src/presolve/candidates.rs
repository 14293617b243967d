//! Fills the cells of a sudoku or Latin square that the engine of deduction leaves one candidate.

use super::board::{Board, Refutable};
use crate::deduction::Effort;
use crate::puzzle::Puzzle;

/// Returns the candidates of each cell as bits, unless all cells are filled or the puzzle has other values than digits.
pub fn deduce(board: &mut Board, puzzle: &Puzzle) -> Refutable<Option<Vec<u128>>> {
    match board.structure.alphabet.len() {
        _ if !board.structure.digits => Ok(None),
        ..=64 => deduce_in::<1>(board, puzzle),
        _ => deduce_in::<2>(board, puzzle),
    }
}

fn deduce_in<const W: usize>(board: &mut Board, puzzle: &Puzzle) -> Refutable<Option<Vec<u128>>> {
    let structure = board.structure;
    let deduced = puzzle.deduce::<W>(Effort::Thorough)?;
    for (cell, set) in deduced.sets.iter().enumerate() {
        if board.grid[cell].is_none() && set.is_single() && !structure.is_outside(cell) {
            board.place(cell, structure.alphabet[set.first()])?;
        }
    }
    let sets = deduced.sets.iter().map(|set| set.low_128());
    Ok((!deduced.is_solved()).then(|| sets.collect()))
}
