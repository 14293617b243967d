//! Counts solutions: by stepping stones along a frozen ladder, or exactly.

mod batch;
mod counter;
mod enumerated;
mod ladder;
mod result;
mod sampled;

pub use batch::Estimate;
pub use result::Count;
