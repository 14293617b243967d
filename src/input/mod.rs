//! Reading: grids as people save them, the puzzle file, and the names of puzzles.
//!
//! The grid reader works in layers: `text` decodes lines, `line` cuts them into tokens, `entries`
//! gathers the lines of one grid, `table` finds the grid among them, `symbols` gives it numbers.

mod entries;
mod givens;
mod line;
mod options;
mod puzzle_file;
mod puzzles;
mod source;
mod sudoku;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
pub mod text;

pub use options::PuzzleOptions;
pub use puzzles::{Invalid, Meter, Puzzles};
