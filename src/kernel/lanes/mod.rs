//! What the vector kernels share: replicas side by side in the lanes of a 512-bit vector.

pub mod accumulators;
mod format;
mod proposal;
mod variates;
mod vector;
mod walk;

pub use format::{InLanes, LaneFormat};
pub use proposal::Proposal;
pub use variates::Variates;
pub use vector::Vector;
pub use walk::{Cells, Walk, out_of_line, set_lane, transpose};
