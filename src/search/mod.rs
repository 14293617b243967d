//! The way from a puzzle to a verified hit. `run` shows it whole: `prepare` presolves and asks for a plan, `chains`
//! hands its arms to `tempering`, and the verifier checks what comes back.

mod advice;
mod best;
mod chains;
mod design;
mod exhaustive;
mod method;
mod nearest;
mod outcome;
mod prepare;
mod run;
mod solve;
mod solver;
#[cfg(test)]
mod tests;
mod unused;
mod verdict;

pub use best::has_bounded_searches;
pub use exhaustive::{Wanted, enumerator, exhaust, verified_ranks};
pub use method::Method;
pub use outcome::{Outcome, Status};
#[cfg(test)]
pub use prepare::request;
pub use prepare::{Prepared, engine};
pub use run::{Preview, preview, run};
pub use solve::run_checking_unused;
pub use solver::{Solver, options};
pub use unused::{UnusedNotes, refuse_if_rule, unused_part_matters};
pub use verdict::{Proof, impossible};
