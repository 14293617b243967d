//! From a whole file to what it holds: many sudoku (`entries`), givens, or a TOML puzzle.

mod asides;
pub mod entries;
mod fpuzzles;
pub mod givens;
mod grouping;
mod json;
mod json_text;
pub mod puzzle_file;
mod puzzle_keys;
mod variants;

pub use fpuzzles::link::data as data_of_link;
