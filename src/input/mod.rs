//! Reading: grids as people save them, the puzzle file, and the names of puzzles.
//!
//! The grid reader works in layers. `text` decodes lines, and `line` cuts them into tokens. `entries`
//! gathers the lines of one grid, `table` or `one_line` finds the grid in them, and `symbols` gives it
//! numbers. `sheets` joins it with its map and the `remarks` around it, and `statement` lays all that over
//! a puzzle.

mod borders;
mod cuts;
mod entries;
mod givens;
mod json;
mod latex;
mod line;
mod marks;
mod one_line;
mod options;
mod puzzle_file;
mod puzzles;
mod regions;
mod remarks;
mod rows;
mod sheet;
mod sheets;
mod source;
mod statement;
mod sudoku;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
pub mod text;

pub use options::PuzzleOptions;
pub use puzzles::{Invalid, Meter, Puzzles};
