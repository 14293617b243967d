//! From what the user named to puzzles. Start with `source`, which decides what a word stands for.

mod best;
mod data;
mod grids;
mod name;
mod notes;
mod objective;
pub mod options;
mod overlay;
pub mod puzzles;
pub mod source;
mod sudoku;
mod unused_part;
