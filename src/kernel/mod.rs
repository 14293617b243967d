//! Kernels take steps in a [`Pack`] of replicas. An [`Engine`] picks the kernel for a problem.
//!
//! Each kernel is a folder that implements `interface::Kernel`. `lanes` is what the vector kernels share.

mod digits;
mod engine;
mod focused;
mod guess;
mod interface;
mod lanes;
mod pack;
mod partial;
mod reference;
mod simd;
mod sums;
#[cfg(test)]
mod tests;

pub use engine::Engine;
pub use interface::{Moves, Purpose, Request};
pub use pack::{MOST_STEPS, Pack, Watch};
pub use simd::Simd;
