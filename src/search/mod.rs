//! The search: replicas on a ladder of λ, their exchanges, and a run from start to hit.
//!
//! From the inside out: an `Ensemble` holds the replicas and exchanges them, a `Sampler` moves its λ between
//! rounds, and a `LadderCopy` restarts it. A `Plan` shares the budget among the copies in turns, and a `Crew` of
//! threads takes those. `turns` puts them together, and `run` adds presolve and the verifier.

mod advice;
mod clock;
mod copy;
mod crew;
mod diagnostics;
mod ensemble;
mod exhaustive;
mod history;
mod leftover;
mod outcome;
mod plan;
mod prepare;
mod run;
mod sampler;
mod solve;
mod solver;
mod subsearch;
#[cfg(test)]
mod tests;
mod totals;
mod tuner;
mod turns;
mod verdict;
mod warm_start;
mod workers;

pub use clock::Clock;
pub use diagnostics::Diagnostics;
pub use ensemble::{Ensemble, Hit};
pub use exhaustive::exhaust;
pub use leftover::{LeftoverNotes, leftover_matters, refuse_if_rule};
pub use outcome::{Outcome, Status};
#[cfg(test)]
pub use prepare::request;
pub use prepare::{Prepared, Setup, engine};
pub use run::run;
pub use sampler::Sampler;
pub use solve::run_and_weigh;
pub use solver::{Method, Solver, options};
pub use totals::Totals;
pub use tuner::{FROZEN_ACTIVITY, SMALL_MOVE};
pub use turns::KeepGoing;
pub use verdict::{Proof, impossible};
