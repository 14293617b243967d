//! Reading: grids as people save them, the puzzle file, and the PUZZLE argument.
//!
//! The grid reader works in layers: `text` decodes lines, `line` cuts them into tokens, `entries`
//! gathers the lines of one grid, `table` finds the grid among them, `symbols` gives it numbers.

mod entries;
pub mod givens;
mod line;
mod puzzle_file;
pub mod source;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
