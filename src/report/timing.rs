//! What the statistics need of one run.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::batch::Ending;

#[derive(Debug, Clone)]
pub struct Timing {
    pub solved: bool,
    /// `None` in the files of another solver.
    pub steps: Option<f64>,
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    pub kernel: Option<Arc<str>>,
    pub ending: Option<Ending>,
}

impl Timing {
    /// By seconds. A run that was cut off lasted beyond a hit at the same time.
    pub fn order(&self, other: &Self) -> Ordering {
        let by_seconds = self.seconds.total_cmp(&other.seconds);
        by_seconds.then(other.solved.cmp(&self.solved))
    }

    /// A run that would hit after `seconds`, unless it is cut off first.
    #[cfg(test)]
    pub fn cut_off(seconds: f64, cut_off: f64) -> Self {
        Self {
            solved: seconds < cut_off,
            steps: None,
            seconds: seconds.min(cut_off),
            cpu_seconds: None,
            kernel: None,
            ending: None,
        }
    }
}

pub fn hits(runs: &[Timing]) -> usize {
    runs.iter().filter(|run| run.solved).count()
}

/// Whether a hit took no time, which shows that the clock was too coarse to tell how the early hits are spread.
pub fn has_instant_hit(runs: &[Timing]) -> bool {
    runs.iter().any(|run| run.solved && run.seconds == 0.0)
}
