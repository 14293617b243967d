//! Reads puzzles and grids, in the forms that people save them.
//!
//! The folders are the stages from bytes to a puzzle, and each uses only those before it:
//!
//! 1. `text` decodes bytes into lines, and cuts a line into tokens.
//! 2. `unused` classifies the text that the later stages find no use for.
//! 3. `grid` finds a grid among some tokens, and turns them into numbers.
//! 4. `file` splits a whole file into entries: each grid, with the map and the unused text that belong to it.
//! 5. `open` makes puzzles of those entries, or of a name, under the user's options.

mod file;
mod grid;
mod open;
pub mod paths;
#[cfg(test)]
mod tests;
mod text;
mod unused;

pub use open::options::PuzzleOptions;
pub use open::puzzles::{Invalid, Puzzles, ReadProgress};
pub use open::source::is_sudoku;
pub use text::decode;
