//! The search: replicas on a ladder of λ, their exchanges, and a run from start to hit.

mod crew;
pub mod diagnostics;
pub mod ensemble;
pub mod ladder;
pub mod outcome;
pub mod run;
pub mod sampler;
pub mod solver;
#[cfg(test)]
mod tests;
pub mod tuner;
