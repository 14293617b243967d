//! Solves sudoku and finds magic squares by parallel tempering.
//!
//! A [`Puzzle`] has a cost Q that is zero exactly at its solutions. A [`Solver`] samples grids from
//! exp(−λQ) at many λ at once until one has Q = 0, and an independent verifier checks that grid.
//!
//! ```
//! use pt_solve::{Puzzle, Solver, Status};
//!
//! let puzzle = Puzzle::from_toml("corners", r#"
//!     base = "magic:6"
//!
//!     [[sum]]
//!     cells = "r1c1 r1c6 r6c1 r6c6"
//!     equals = 74
//! "#)?;
//! let outcome = Solver::new().replicas(32).seed(7).solve(&puzzle)?;
//!
//! assert_eq!(outcome.status(), Status::Solved);
//! for row in outcome.grid().unwrap().chunks(puzzle.columns()) {
//!     assert_eq!(row.iter().sum::<i64>(), 111);
//! }
//! println!("hit after {} steps and {} s", outcome.steps(), outcome.seconds());
//! # Ok::<(), pt_solve::Error>(())
//! ```
//!
//! Presets, families and the text of a sudoku parse directly: `"magic10".parse::<Puzzle>()`.

mod cli;
mod error;
mod input;
mod kernel;
mod limits;
mod output;
mod presolve;
mod puzzle;
mod search;
mod seed;
mod study;
#[cfg(test)]
mod testing;
mod words;

pub use cli::command_line;
pub use error::Error;
pub use kernel::{Moves, Simd};
pub use puzzle::{Energy, Puzzle};
pub use search::outcome::{Outcome, Status};
pub use search::solver::{Method, Solver};
