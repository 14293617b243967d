//! The search: replicas on a ladder of λ, their exchanges, and a run from start to hit.

mod advice;
pub mod diagnostics;
pub mod ensemble;
pub mod outcome;
pub mod prepare;
pub mod run;
mod rung;
pub mod sampler;
pub mod solver;
mod subsearch;
#[cfg(test)]
mod tests;
pub mod tuner;
pub mod turns;
mod warm_start;
mod workers;
