//! Many runs at once: one for each of many puzzles, or many for each setting of a benchmark.

pub mod bench;
pub mod each_puzzle;
pub mod run;
pub mod setting;
mod solve_each;
pub mod sweep;
pub mod tally;
