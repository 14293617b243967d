//! Ends a run when its time is up, or when it is cancelled.

use std::fmt;
use std::time::{Duration, Instant};

use super::options::Tempering;
use crate::base::observer::REPORT_EVERY;

/// Is told now and then how far a run has come, and returns whether it should go on.
pub type KeepGoing<'a> = dyn Fn(fmt::Arguments) -> bool + Sync + 'a;

pub struct Clock {
    began: Instant,
    limit: Duration,
    next_report: Duration,
    pub is_cancelled: bool,
}

impl Clock {
    pub fn start(options: &Tempering) -> Self {
        Self {
            began: Instant::now(),
            limit: options.effective_time_limit().unwrap_or(Duration::MAX),
            next_report: REPORT_EVERY,
            is_cancelled: false,
        }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Whether the run may go on. If a report of progress is due, it calls `report`, which may cancel the run.
    pub fn has_time(&mut self, report: impl FnOnce() -> bool) -> bool {
        let elapsed = self.began.elapsed();
        if elapsed >= self.next_report && !self.is_cancelled {
            self.next_report = elapsed + REPORT_EVERY;
            self.is_cancelled = !report();
        }
        elapsed < self.limit && !self.is_cancelled
    }

    /// How long a thread can sleep before it must ask [`Clock::has_time`] again.
    pub fn time_to_sleep(&self) -> Duration {
        self.next_report
            .min(self.limit)
            .saturating_sub(self.began.elapsed())
    }
}
