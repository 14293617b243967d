//! What the search asks of a kernel.

use std::ops::RangeInclusive;

use super::pack::Replicas;
use super::simd::Simd;
use crate::choice::choices;
use crate::ladder::Ladder;
use crate::problem::{Problem, State};
use crate::seed::Generator;

/// The default steps between exchanges. Shorter rounds spend more time exchanging than they save.
pub const ROUND: u64 = 2048;

choices! {
    /// Which swaps the replicas propose.
    #[derive(Default)]
    pub enum Moves {
        /// The paper's: every replica draws a pool, then two of its free cells
        Uniform = "uniform",
        /// The fastest for the puzzle, most often with replicas in vector lanes
        #[default]
        Tuned = "tuned",
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Only the hit matters.
    Search,
    /// Every replica must sample exp(−λQ).
    Sample,
}

/// What a run needs of its kernel.
#[derive(Debug, Clone, Copy)]
pub struct Request {
    pub purpose: Purpose,
    pub moves: Moves,
    pub simd: Simd,
    pub negative_lambda: bool,
}

/// A problem that is offered to a kernel, with what every kernel would otherwise work out anew.
pub struct Offer<'a> {
    pub problem: &'a Problem,
    pub request: Request,
    /// [`Problem::depth`].
    pub depth: usize,
    /// [`Problem::q_bound`].
    pub q_bound: i64,
}

/// A way to take steps, with its tables for one problem. All packs of a run share it.
pub trait Kernel: Send + Sync {
    /// Its name in the hit-time CSV.
    fn name(&self) -> &'static str;

    /// The replicas in a full pack. It must be the same on every back end.
    fn lanes(&self) -> usize {
        1
    }

    /// Whether its replicas sample exp(−λQ). One that does not accepts only [`Purpose::Search`].
    fn samples(&self) -> bool {
        true
    }

    fn default_replicas(&self) -> usize;

    /// The default steps of each replica between exchanges.
    fn default_round(&self, _replicas: usize) -> u64 {
        ROUND
    }

    /// The range of λ in which a hit should come soonest.
    fn guess(&self, problem: &Problem) -> Ladder;

    /// The first ladder. Each rung stands in the middle of its part of the guess, so that a few are not
    /// all at its ends.
    fn first_rungs(&self, guess: &Ladder, rungs: usize) -> Vec<f64> {
        (0..rungs)
            .map(|rung| guess.at((rung as f64 + 0.5) / rungs as f64))
            .collect()
    }

    /// The variance of Q at which a hit comes soonest, if the kernel knows it. The tuner then steers by it.
    fn best_variance(&self, _problem: &Problem) -> Option<RangeInclusive<f64>> {
        None
    }

    /// The running sums and counts that one replica keeps.
    fn tallies(&self, problem: &Problem) -> usize {
        problem.terms.len()
    }

    /// At most [`Kernel::lanes`] replicas that start from `states`.
    fn start<'a>(
        &'a self,
        problem: &'a Problem,
        states: &[State],
        rng: Generator,
    ) -> Box<dyn Replicas + 'a>;
}
