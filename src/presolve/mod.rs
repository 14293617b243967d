//! From a puzzle to the [`Problem`] that the chains work on, or to a proof that there is no solution.
//!
//! Everything here is deduction: no value is ever tried and taken back.

mod any_values;
mod board;
mod candidates;
mod cyclic;
mod fold;
#[cfg(test)]
mod fold_tests;
mod free_cells;
mod free_rules;
mod lattice;
mod pools;
mod restriction;
mod sums;
mod symmetry;
#[cfg(test)]
mod tests;

use crate::problem::Problem;
use crate::puzzle::{Energy, Puzzle};
use board::{Board, Refutable};
pub use cyclic::{CyclicFold, Shift, cyclic_folds, has_cyclic_folds};
pub use fold::implied as implied_fold;
pub use pools::with_implied_pools;
pub use restriction::{other_values_may_do, restrictions, with_squared_blocks};
pub use symmetry::chosen_folds;

/// Reduces a puzzle to its free cells. With `deduce`, forced cells are filled in first (the paper's
/// remark B); the cheap proofs of impossibility are tried either way.
pub fn reduce(puzzle: &Puzzle, energy: Energy, deduce: bool) -> Refutable<Problem> {
    if let Some(reason) = &puzzle.structure.impossible {
        return Err(reason.clone());
    }
    on_board(puzzle, energy, deduce)
}

/// All the puzzle's grids, with the Q that the verifier gives them. A puzzle without solutions has them too,
/// unless its givens clash or a term can never be met.
pub fn stated(puzzle: &Puzzle, energy: Energy) -> Refutable<Problem> {
    on_board(puzzle, energy, false)
}

fn on_board(puzzle: &Puzzle, energy: Energy, deduce: bool) -> Refutable<Problem> {
    let mut board = Board::new(puzzle)?;
    let log_states = board.log_states();
    let has_other_terms = !puzzle.structure.is_all_distinct();
    if has_other_terms {
        board.check_distinct()?;
        sums::check(&board)?;
    }
    let mut candidates = None;
    if deduce {
        // If two givens clash, say that in place of a proof that follows from it.
        let clash = || Board::new(puzzle)?.check_distinct();
        let plainer = |proof| clash().err().unwrap_or(proof);
        candidates = candidates::deduce(&mut board, puzzle).map_err(plainer)?;
    }
    // If only candidates were deduced, they have already found any clash and filled every pool with one value
    // left.
    if has_other_terms || !deduce || !puzzle.structure.digits {
        if deduce {
            sums::deduce(&mut board)?;
        }
        board.fill_forced_pools();
        board.check_distinct()?;
        sums::check(&board)?;
    }
    Ok(free_cells::problem(board, energy, candidates, log_states))
}
