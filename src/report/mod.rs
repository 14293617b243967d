//! Hit-time statistics: for each setting of each puzzle, or for each setting across puzzles.

mod across;
mod hit_times;
mod means;
mod objectives;
mod pair;
mod ranks;
mod ratio;
mod seen_runs;
mod summary;
mod survival;

pub use across::Across;
pub use hit_times::{HitTimes, Report};
pub use objectives::Objectives;
pub use summary::Summary;
pub use survival::{Curve, Point, Quantile};
