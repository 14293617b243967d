//! What the options of a run ask of its plan.

use super::tuning::Tuning;
use crate::base::choice::choices;
use crate::kernel::{KernelName, Needs};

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

#[derive(Clone, Copy)]
pub struct Request {
    pub needs: Needs,
    /// The plan chooses if this is [`KernelName::Auto`].
    pub kernel: KernelName,
    /// A kernel that the plan must not choose.
    pub barred: Option<KernelName>,
    /// Those of a ladder, if the options fix them.
    pub replicas: Option<usize>,
    /// Whether λ may multiply a search cost in place of Q, as the user has fixed no λ.
    pub reshapes: bool,
    /// Whether a problem may give way to a smaller one with the same solutions.
    pub reduces: bool,
    /// Whether the search may have further arms than the puzzle as stated.
    pub adds_arms: bool,
    pub starts_warm: bool,
    /// Whether the replicas start from a given state, which partial grids cannot.
    pub has_start: bool,
    pub tuning: &'static Tuning,
}
