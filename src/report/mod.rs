//! Hit-time statistics: for each setting of each puzzle, or for each setting across puzzles.

mod across;
mod hit_times;
mod kernels;
mod means;
mod objectives;
mod pair;
mod ranks;
mod ratio;
mod restarts;
mod seen_runs;
mod speedup;
mod summary;
mod survival;
#[cfg(test)]
mod tests;
mod timing;
mod tts;
mod weibull;

pub use across::Across;
pub use hit_times::{HitTimes, Report};
pub use objectives::Objectives;
pub use summary::Summary;
pub use survival::{Curve, Estimate, Point};
