//! The kernel for an objective that is a function in the user's program.
//!
//! A call takes far longer than a change in Q, so a swap is judged twice, as in Christen and Fox's *delayed acceptance*.
//! In a step, a replica draws swaps until Metropolis's rule passes one on its penalty alone. Only that one's grid goes to the
//! function. So the replicas search, but do not sample exp(−λ × their cost).
//!
//! | read | for |
//! |---|---|
//! | `swaps`, `replica` | The swaps that are drawn, and the one that a replica offers |
//! | `probe` | The scale of the function |
//! | `replicas` | The loop, and the best state so far |

mod probe;
mod replica;
mod replicas;
mod swaps;

use super::calls::Calls;
use super::interface::{Kernel, Start};
use super::monitor::Replicas;
use super::reference::Scorer;
use crate::problem::Problem;
use replicas::FunctionReplicas;
use swaps::Swaps;

/// About the nanoseconds of a cheap function for a grid and for each of its cells, and those of the swaps of a step with rules.
const GRID_TIME: f64 = 200.0;
const CELL_TIME: f64 = 10.0;
const RULES_TIME: f64 = 1000.0;

/// What the plan chooses for the kernel.
pub struct FunctionSettings {
    pub lanes: usize,
    /// The share of the swaps that are between values of nearly the same rank.
    pub near_share: f64,
    /// A swap is first judged by this share of its penalty, as the function may pay for the rest.
    pub screened_share: f64,
    /// A state that keeps the rules is a hit if its measure is at most this.
    pub enough: i64,
}

pub struct FunctionKernel {
    calls: Calls,
    settings: FunctionSettings,
    scorer: Scorer,
    swaps: Swaps,
    /// The nanoseconds of a step in one lane.
    lane_time: f64,
}

impl FunctionKernel {
    /// The problem must not be folded.
    pub fn new(problem: &Problem, calls: Calls, settings: FunctionSettings) -> Self {
        let of_rules = RULES_TIME * f64::from(!problem.terms.is_empty());
        Self {
            scorer: Scorer::new(problem),
            swaps: Swaps::new(problem, settings.near_share),
            lane_time: GRID_TIME + CELL_TIME * problem.fixed.len() as f64 + of_rules,
            calls,
            settings,
        }
    }
}

impl Kernel for FunctionKernel {
    fn lanes(&self) -> usize {
        self.settings.lanes
    }

    fn step_time(&self, _: usize) -> f64 {
        self.lane_time * self.lanes() as f64
    }

    /// A function may be far slower than it is reckoned to be, so the opening is kept short.
    fn descent_steps(&self, problem: &Problem) -> u64 {
        problem.cells() as u64
    }

    fn accumulators(&self, problem: &Problem) -> usize {
        self.scorer.accumulators() + problem.fixed.len()
    }

    fn calls(&self) -> Option<&Calls> {
        Some(&self.calls)
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(FunctionReplicas::new(self, from))
    }
}
