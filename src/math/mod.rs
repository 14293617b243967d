//! Seeds, sets and statistics, for any part of the library.

pub mod bits;
pub mod seed;
pub mod set;
pub mod statistics;
