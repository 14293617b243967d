//! A run on a puzzle with an objective. It keeps an `incumbent`, the best grid so far that keeps the rules.

pub mod exact;
mod incumbent;
