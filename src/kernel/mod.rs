//! A *kernel* takes the steps of a pack of replicas. An [`Engine`] is a problem with a kernel and a ladder, and is
//! what `tempering` takes as its target.
//!
//! Each kernel is a folder that implements the trait in `interface`. Read `reference` first: it is the paper's
//! chain. `lanes` holds what the vector kernels share.

mod calls;
mod digits;
mod draw;
mod engine;
mod focused;
mod function;
mod interface;
mod lanes;
mod lines;
mod monitor;
mod name;
mod objective;
mod pack;
mod partial;
mod reference;
mod rule_circuit;
#[cfg(test)]
mod rule_tests;
mod rules;
mod search_cost;
mod simd;
mod sums;
mod target;
#[cfg(test)]
mod tests;
mod warm_start;
mod weights;

pub use calls::Calls;
pub use engine::{Engine, LadderDefaults};
pub use function::{FunctionKernel, FunctionSettings};
pub use interface::{Kernel, KernelInput, Needs, Purpose};
pub use lines::as_sum;
pub use name::KernelName;
pub use objective::build as optimiser;
pub use partial::{MOST_DEPTH as MOST_PARTIAL_DEPTH, candidates_per_cell, of_graeco_fold};
pub use search_cost::{Adaptation, CostClass, Curve, SearchCosts};
pub use simd::Simd;
pub use warm_start::Descent;
