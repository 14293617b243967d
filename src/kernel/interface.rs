//! What a kernel is made from, and what it offers. Which kernel is fastest is for `plan` to say.

use fearless_simd::Level;

use super::calls::Calls;
use super::monitor::Replicas;
use super::simd::Simd;
use crate::base::error::{Result, fail};
use crate::math::seed::Generator;
use crate::problem::{FreeTerm, Problem, State};
use crate::tempering::DESCENT_PER_VARIABLE;

/// With more sums on one cell, the tables of all kernels but the reference would grow out of bounds.
pub const MOST_DEPTH: usize = 64;
/// The most lanes in a vector. A ladder with more replicas always has several packs.
pub const MOST_LANES: usize = 32;

/// Why a kernel cannot run a problem. It ends the sentence "... cannot run this puzzle, as ...".
pub type Unfit = &'static str;

/// A kernel with its tables for one problem.
pub type Built = Result<Box<dyn Kernel>, Unfit>;

pub fn require(holds: bool, otherwise: Unfit) -> Result<(), Unfit> {
    holds.then_some(()).ok_or(otherwise)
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
pub struct Needs {
    pub purpose: Purpose,
    pub simd: Simd,
    pub negative_lambda: bool,
}

/// A problem, with the figures that every kernel needs.
pub struct KernelInput<'a> {
    pub problem: &'a Problem,
    pub needs: Needs,
    pub level: Level,
    /// [`Problem::depth`].
    pub depth: usize,
    /// [`Problem::q_bound`].
    pub q_bound: i64,
}

impl<'a> KernelInput<'a> {
    pub fn new(problem: &'a Problem, needs: Needs) -> Result<Self> {
        let level = needs.simd.level()?;
        let q_bound = problem.q_bound();
        if q_bound >= 1 << 62 {
            fail!("the values and weights are too large: Q could pass the limit of 2^62");
        }
        Ok(Self {
            problem,
            needs,
            level,
            depth: problem.depth(),
            q_bound: q_bound as i64,
        })
    }

    /// For all kernels but the reference.
    pub fn check_depth(&self) -> Result<(), Unfit> {
        let fits = self.depth <= MOST_DEPTH
            || self.problem.depth_of(FreeTerm::is_running_sum) <= MOST_DEPTH;
        require(fits, "a cell is in over 64 sums")
    }
}

/// What a pack of replicas starts from.
pub struct Start<'a, 's> {
    pub problem: &'a Problem,
    /// One for each replica.
    pub states: &'s [State],
    pub rng: Generator,
    /// The factor of each class of search cost, unless those are still the first ones.
    pub factors: Option<&'s [i64]>,
}

/// What the plan must know of a problem to judge whole-line moves on it. The logs are those of the median line of the last
/// stage, where a move has the fewest choices.
pub struct Outlook {
    /// Of its *range*: one in so many random fillings of the line meets its sums.
    pub log_range: f64,
    /// Of the ways to fill it while its whole stage is open. With fewer than its range, it can seldom be mended.
    pub log_fillings: f64,
    /// The terms that are in no line.
    pub rules: Vec<usize>,
}

/// The usual [`Kernel::step_time`].
pub fn time_in_lanes(lanes: usize, depth: usize) -> f64 {
    // Wide lanes come with hard puzzles, whose moves are mostly two swaps.
    let factor = if lanes < MOST_LANES { 4.0 } else { 1.5 };
    factor * (8.0 + 1.5 * depth as f64)
}

/// A way to take steps, with its tables for one problem. All packs of a run share it.
pub trait Kernel: Send + Sync {
    /// The replicas in a full pack. It must be the same on every back end.
    fn lanes(&self) -> usize {
        1
    }

    /// Whether its λ multiplies a search cost, and not Q.
    fn has_search_cost(&self) -> bool {
        false
    }

    /// Whether its numbers have room for the search costs under these factors.
    fn has_room_for(&self, _factors: &[i64]) -> bool {
        false
    }

    /// `None` unless it mends whole lines.
    fn outlook(&self) -> Option<&Outlook> {
        None
    }

    /// `None` unless it calls a function of the user's.
    fn calls(&self) -> Option<&Calls> {
        None
    }

    /// About how many nanoseconds a step of a pack takes, if a cell has up to `depth` terms and mentions.
    fn step_time(&self, depth: usize) -> f64 {
        time_in_lanes(self.lanes(), depth)
    }

    /// About the steps in which a replica comes down from a random state, if nothing holds it up.
    fn descent_steps(&self, problem: &Problem) -> u64 {
        DESCENT_PER_VARIABLE * problem.cells() as u64
    }

    /// How many running sums and counts one replica keeps, for the limit on memory.
    fn accumulators(&self, problem: &Problem) -> usize {
        problem.terms.len()
    }

    /// At most [`Kernel::lanes`] replicas that start from `states`.
    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a>;
}
