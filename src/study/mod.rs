//! Work made of runs: many puzzles, batches and their statistics, traces and counts.

pub mod bench;
pub mod count;
mod each;
pub mod exact;
pub mod record;
pub mod report;
pub mod setting;
mod solve_each;
mod stream;
pub mod sweep;
pub mod tally;
mod threads;
pub mod trace;
