//! From a whole file to what it holds: many sudoku (`entries`), givens, a table of data, or a TOML puzzle.

mod columns;
pub mod data;
#[cfg(test)]
mod data_tests;
pub mod entries;
mod faults;
mod fpuzzles;
pub mod givens;
mod grouping;
mod json;
mod json_text;
mod long;
mod parser;
pub mod puzzle_file;
mod puzzle_keys;
mod scope;
mod titles;
mod variants;

pub use fpuzzles::link::data as data_of_link;
