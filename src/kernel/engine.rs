//! Picks the kernel for a problem.

use super::interface::{Kernel, KernelInput, MOST_DEPTH, Moves, Request, Start};
use super::pack::{Pack, Watch};
use super::{digits, focused, partial, reference, rules, sums};
use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::math::seed::Generator;
use crate::problem::{Problem, State};

/// Returns a kernel with its tables, if it suits the problem.
type TryKernel = fn(&KernelInput) -> Option<Box<dyn Kernel>>;

/// The first of these that suits a problem gets it. The reference kernel takes the rest.
const TUNED: &[TryKernel] = &[
    partial::rules::try_new,
    partial::try_new,
    digits::try_new,
    focused::try_new,
    rules::try_new,
    sums::try_new,
];

/// A problem and its kernel.
pub struct Engine {
    pub problem: Problem,
    pub kernel: Box<dyn Kernel>,
    /// [`Problem::depth`] and [`Problem::most_mentions`] together, by which a step's work grows.
    pub depth: usize,
}

impl Engine {
    pub fn new(problem: Problem, request: Request) -> Result<Self> {
        let input = KernelInput::new(&problem, request)?;
        let kernel = tuned(&input).unwrap_or_else(|| reference::kernel(&input));
        Ok(Self {
            depth: input.depth + problem.most_mentions(),
            kernel,
            problem,
        })
    }

    /// For a folded problem, which only a tuned kernel can take.
    pub fn folded(problem: Problem, request: Request) -> Option<Self> {
        let input = KernelInput::new(&problem, request).ok()?;
        Some(Self {
            depth: input.depth + problem.most_mentions(),
            kernel: tuned(&input)?,
            problem,
        })
    }

    /// About the memory of one replica.
    pub fn replica_bytes(&self) -> usize {
        let words = 2 * self.problem.cells() + self.kernel.accumulators(&self.problem);
        (8 * words).max(1)
    }

    /// The most replicas that fit in the limit on state.
    pub fn most_replicas(&self) -> usize {
        limits::STATE_BYTES / self.replica_bytes()
    }

    /// A pack with the same states as `pack`, and other random numbers.
    pub fn copy_of<'a>(&'a self, pack: &Pack<'a>, rng: Generator) -> Pack<'a> {
        pack.copy(rng.clone()).unwrap_or_else(|| {
            let states: Vec<State> = (0..pack.monitor.lanes.len())
                .map(|lane| pack.state(lane))
                .collect();
            self.pack(&states, rng, pack.monitor.watch)
        })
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
        let problem = &self.problem;
        let replicas = self.kernel.start(Start {
            problem,
            states,
            rng,
        });
        Pack::new(replicas, states.len(), watch)
    }
}

fn tuned(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    // A circuit has no table that grows with the rules on a cell.
    let is_too_deep = input.depth > MOST_DEPTH
        && input.problem.depth_of(|term| term.formula().is_none()) > MOST_DEPTH;
    if input.request.moves != Moves::Tuned || is_too_deep {
        return None;
    }
    TUNED.iter().find_map(|try_new| try_new(input))
}
