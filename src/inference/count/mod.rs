//! Counts grids: the solutions or those at each Q along a frozen ladder, or the solutions exactly.

mod density;
mod estimate;
mod exact;
mod histogram;
mod result;

pub use density::{Density, Level};
pub use histogram::Estimate;
pub use result::Count;
