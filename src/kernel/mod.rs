//! A *kernel* takes the steps of a [`Pack`] of replicas. An [`Engine`] is a problem with the kernel that suits it.
//!
//! Each kernel is a folder that implements the trait in `interface`. Read `reference` first: it is the paper's
//! chain. `lanes` holds what the vector kernels share.

mod digits;
mod engine;
mod focused;
mod guess;
mod interface;
mod lanes;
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
#[cfg(test)]
mod tests;

pub use engine::Engine;
pub use interface::{Descent, Moves, Purpose, Request, Start};
pub use pack::{Lane, MOST_STEPS, Pack, Watch};
pub use simd::Simd;
