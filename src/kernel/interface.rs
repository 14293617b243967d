//! What the search asks of a kernel.

use std::ops::RangeInclusive;

use fearless_simd::Level;

use super::guess;
use super::monitor::Replicas;
use super::simd::Simd;
use crate::base::choice::choices;
use crate::base::error::{Result, fail};
use crate::math::seed::Generator;
use crate::problem::{Problem, State};
use crate::tempering::Ladder;

/// The default steps between exchanges. Shorter rounds spend more time exchanging than they save.
const ROUND: u64 = 2048;
/// With more terms on one cell, the tuned kernels' tables would grow out of bounds.
pub const MOST_DEPTH: usize = 64;
/// The most lanes in a vector. A ladder with more replicas always has several packs.
const MOST_LANES: usize = 32;
/// Enough rungs to span the first guess with frequent exchanges, even if that takes two packs.
const LEAST_REPLICAS: usize = 16;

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
    /// Whether the kernel may go by a search cost in place of Q, as the user has fixed no λ.
    pub reshapes: bool,
}

/// What a kernel is made from: the problem, the request, and figures that every kernel needs.
pub struct KernelInput<'a> {
    pub problem: &'a Problem,
    pub request: Request,
    pub level: Level,
    /// [`Problem::depth`].
    pub depth: usize,
    /// [`Problem::q_bound`].
    pub q_bound: i64,
}

impl<'a> KernelInput<'a> {
    pub fn new(problem: &'a Problem, request: Request) -> Result<Self> {
        let level = request.simd.level()?;
        let q_bound = problem.q_bound();
        if q_bound >= 1 << 62 {
            fail!("the values and weights are too large: Q could pass the limit of 2^62");
        }
        Ok(Self {
            problem,
            request,
            level,
            depth: problem.depth(),
            q_bound: q_bound as i64,
        })
    }
}

/// What a pack of replicas starts from.
pub struct Start<'a, 's> {
    pub problem: &'a Problem,
    /// One for each replica.
    pub states: &'s [State],
    pub rng: Generator,
}

/// How one replica gets from a random grid to a low Q.
pub struct Descent {
    pub kernel: Box<dyn Kernel>,
    pub lambda: f64,
    pub steps_per_cell: u64,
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
        !self.has_search_cost()
    }

    /// Whether its λ multiplies a search cost, and not Q.
    fn has_search_cost(&self) -> bool {
        false
    }

    fn default_replicas(&self) -> usize {
        self.lanes().max(LEAST_REPLICAS)
    }

    /// The default steps of each replica between exchanges. Threads wait for each other once a round, so a
    /// ladder of several vectors, which threads can share, gets longer rounds.
    fn default_round(&self, replicas: usize) -> u64 {
        if self.lanes() > 1 && replicas > MOST_LANES {
            2 * ROUND
        } else {
            ROUND
        }
    }

    /// The range of λ in which a hit should come soonest.
    fn guess(&self, problem: &Problem) -> Ladder {
        guess::for_random_swaps(problem)
    }

    /// Whether the guess is made for rungs at its ends, as it is in the kernels with few replicas.
    fn has_rungs_at_ends(&self) -> bool {
        self.default_replicas() < LEAST_REPLICAS
    }

    /// A λ beyond which no hit comes, if the kernel knows one. The tuner then cools no further.
    fn coldest(&self, _problem: &Problem) -> Option<f64> {
        None
    }

    /// The variance of Q at which a hit comes soonest, if the kernel knows it. The tuner then steers by it.
    fn best_variance(&self, _problem: &Problem) -> Option<RangeInclusive<f64>> {
        None
    }

    /// The activity at which a hit comes soonest, if the kernel knows it. A search then gathers its rungs there.
    fn best_activity(&self) -> Option<RangeInclusive<f64>> {
        None
    }

    /// A quicker way from a random grid to a low Q. A warm start then takes it once for all replicas.
    fn descent(&self, _problem: &Problem) -> Option<Descent> {
        None
    }

    /// About how many nanoseconds a step of a pack takes, if a cell has up to `depth` terms and mentions.
    fn step_time(&self, depth: usize) -> f64 {
        // Wide lanes come with hard puzzles, whose moves are mostly two swaps.
        let factor = if self.lanes() < MOST_LANES { 4.0 } else { 1.5 };
        factor * (8.0 + 1.5 * depth as f64)
    }

    /// How many running sums and counts one replica keeps, for the limit on memory.
    fn accumulators(&self, problem: &Problem) -> usize {
        problem.terms.len()
    }

    /// At most [`Kernel::lanes`] replicas that start from `states`.
    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a>;
}
