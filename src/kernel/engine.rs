//! Picks the kernel for a problem.

use super::contract::{Kernel, Moves, Offer, Request};
use super::pack::{Pack, Watch};
use super::{digits, focused, partial, reference, sums};
use crate::error::{Result, fail};
use crate::limits;
use crate::problem::{Problem, State};
use crate::seed::Generator;

/// Returns a kernel with its tables, if it suits the problem.
type Accept = fn(&Offer) -> Option<Box<dyn Kernel>>;

/// The first of these that accepts a problem gets it. The reference kernel takes the rest.
const TUNED: &[Accept] = &[
    partial::accept,
    digits::accept,
    focused::accept,
    sums::accept,
];

/// With more terms on one cell, the tuned kernels' tables would grow out of bounds.
const MOST_DEPTH: usize = 64;

/// A problem and its kernel.
pub struct Engine {
    pub problem: Problem,
    pub kernel: Box<dyn Kernel>,
    /// [`Problem::depth`], by which a step's work grows.
    pub depth: usize,
}

impl Engine {
    pub fn new(problem: Problem, request: Request) -> Result<Self> {
        request.simd.level()?;
        let q_bound = problem.q_bound();
        if q_bound >= 1 << 62 {
            fail!("the values and weights are too large: Q could pass the limit of 2^62");
        }
        let depth = problem.depth();
        let offer = Offer {
            problem: &problem,
            request,
            depth,
            q_bound: q_bound as i64,
        };
        let tuned = if request.moves == Moves::Tuned && depth <= MOST_DEPTH {
            TUNED
        } else {
            &[]
        };
        let kernel = tuned.iter().find_map(|accept| accept(&offer));
        let kernel = kernel.unwrap_or_else(|| reference::kernel(&problem));
        Ok(Self {
            problem,
            kernel,
            depth,
        })
    }

    /// The most replicas that fit in the limit on state.
    pub fn most_replicas(&self) -> usize {
        let words = 2 * self.problem.cells() + self.kernel.tallies(&self.problem);
        limits::STATE_BYTES / (8 * words).max(1)
    }

    pub fn check_memory(&self, replicas: usize) -> Result<()> {
        let most = self.most_replicas();
        if replicas > most {
            fail!(
                "{replicas} replicas of this puzzle pass the limit of 1 GiB of state; {most} is the most"
            );
        }
        Ok(())
    }

    /// A pack of at most [`Kernel::lanes`] replicas that start from `states`.
    pub fn pack(&self, states: &[State], rng: Generator, watch: Watch) -> Pack<'_> {
        Pack::new(
            self.kernel.start(&self.problem, states, rng),
            states.len(),
            watch,
        )
    }
}
