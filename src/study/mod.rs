//! Work made of runs: many puzzles, batches and their statistics, traces and counts.

pub mod bench;
pub mod count;
mod each;
pub mod exact;
pub mod record;
pub mod setting;
mod solve_each;
mod stream;
pub mod summary;
pub mod survival;
pub mod sweep;
mod threads;
pub mod trace;
