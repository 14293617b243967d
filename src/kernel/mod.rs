//! A *kernel* takes the steps of a pack of replicas. An [`Engine`] is a problem with the kernel that suits it, and is
//! what `tempering` takes as its target.
//!
//! Each kernel is a folder that implements the trait in `interface`. Read `reference` first: it is the paper's
//! chain. `lanes` holds what the vector kernels share.

mod digits;
mod engine;
mod focused;
mod guess;
mod interface;
mod lanes;
mod monitor;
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

pub use engine::Engine;
pub use interface::{Moves, Purpose, Request};
pub use simd::Simd;
