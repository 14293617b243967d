//! Makes puzzles, and grades them.
//!
//! `generate` has the chains find a solution, and `clues` then chooses which of its cells to show. `grade` measures how
//! hard a puzzle is by the passes of `singles` that it takes.

mod clues;
mod generate;
mod grade;
mod made;
mod plan;
mod singles;
mod symmetry;
#[cfg(test)]
mod tests;

pub use grade::{Difficulty, Grade};
pub use made::{Generation, Made};
pub use plan::GeneratePlan;
pub use symmetry::Symmetry;
