//! Makes puzzles, and grades them.
//!
//! `generate` has the chains find a solution, and `clues` then chooses which of its cells to show. `grade` measures how
//! hard a puzzle is by the `passes` of singles that it takes. `candidates` shows where a draft is ambiguous.

mod candidates;
mod clues;
mod generate;
mod grade;
mod made;
mod passes;
mod plan;
mod symmetry;
#[cfg(test)]
mod tests;

pub use candidates::Candidates;
pub use grade::{Difficulty, Grade};
pub use made::{Generation, Made};
pub use plan::GeneratePlan;
pub use symmetry::Symmetry;
