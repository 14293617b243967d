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
//!
//! | to | start at |
//! |---|---|
//! | read files or rows of numbers, or change a puzzle | [`PuzzleOptions`] |
//! | find the best grid | [`PuzzleOptions::minimize`], [`PuzzleOptions::soft`], [`Outcome::objective`], [`Outcome::nearest`] |
//! | minimise a closure | [`PuzzleOptions::minimize_with`] |
//! | solve many puzzles, or find several solutions | [`Solver::solve_each`] |
//! | make a batch of runs, and keep them | [`Bench`], [`Sweep`], [`HitFile`] |
//! | summarise hit times | [`HitTimes`], [`Report`] |
//! | record Q along a run | [`Solver::tracer`] |
//! | count solutions, or the grids at each Q | [`Solver::count`], [`Solver::density`] |
//! | draw fair solutions, or grids from exp(−λQ) | [`Solver::sample`] |
//! | estimate λ from grids | [`Solver::fit`] |
//! | make puzzles, or say how hard they are | [`Solver::generate`], [`Solver::grade`] |
//! | temper a model of your own | [`Model`], [`Tempering`] |
//! | score a grid | [`Puzzle::check`] |
//! | write a result as text or JSON | [`Outcome::text`], [`Outcome::record`], and the like on each result |
//! | show progress, or cancel | [`Observer`] |
//!
//! The default feature `cli` adds the command. Without it, the crate builds no argument parser, progress bar or
//! signal handler.

#![cfg_attr(not(test), warn(clippy::disallowed_methods))]

mod base;
mod batch;
#[cfg(feature = "cli")]
mod cli;
#[doc(hidden)]
pub mod commands;
mod deduction;
mod enumeration;
mod formula;
mod inference;
mod input;
mod kernel;
mod making;
mod math;
mod output;
mod plan;
mod presolve;
mod problem;
mod puzzle;
mod report;
mod search;
mod store;
mod tempering;
#[cfg(test)]
mod testing;
mod trace;

pub use base::error::{Error, ErrorKind};
pub use base::message::Message;
pub use base::objective_value::ObjectiveValue;
pub use base::observer::{Observer, Progress, Quiet};
pub use base::record::{Field, Record};
pub use batch::{Bench, Run, Sweep, Tally};
#[cfg(feature = "cli")]
pub use cli::{command_line, command_line_with};
pub use inference::{Count, Density, Draw, DrawPlan, Fit, Level, Parameter, Sample};
pub use input::{Invalid, PuzzleOptions, Puzzles};
pub use kernel::{KernelName, Simd};
pub use making::{Candidates, Difficulty, GeneratePlan, Generation, Grade, Made, Symmetry};
pub use output::document::Document;
pub use plan::Moves;
pub use puzzle::{Energy, Fault, Pools, Property, Puzzle, Verdict};
pub use report::{Estimate as Quantile, HitTimes, Report, Summary};
pub use search::{Method, Outcome, Solver, Status};
pub use store::{HitFile, RungFile, TraceFile};
pub use tempering::{Diagnostics, Draws, LogZ, Lowest, Model, Tempering};

/// The version of `rand` whose generators a [`Model`] is given.
pub use rand;
pub use trace::{Trace, TracePlan, TraceRow, Tracer};
