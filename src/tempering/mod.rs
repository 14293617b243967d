//! Parallel tempering.

pub mod ladder;
pub mod parallel;
