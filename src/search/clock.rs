//! Ends a run when its time is up, or when it is cancelled.

use std::time::{Duration, Instant};

use super::solver::Solver;
use crate::base::observer::REPORT_EVERY;

/// Why a run must end before it has a result.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    Budget,
    Cancelled,
}

pub struct Clock {
    began: Instant,
    limit: Option<Duration>,
    next_report: Duration,
}

impl Clock {
    pub fn start(solver: &Solver) -> Self {
        Self {
            began: Instant::now(),
            limit: solver.effective_time_limit(),
            next_report: REPORT_EVERY,
        }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Reads the time. If a report of progress is due, it calls `keep_going`, which may cancel the run.
    pub fn stop(&mut self, keep_going: impl FnOnce() -> bool) -> Option<Stop> {
        let elapsed = self.began.elapsed();
        if elapsed >= self.next_report {
            self.next_report = elapsed + REPORT_EVERY;
            if !keep_going() {
                return Some(Stop::Cancelled);
            }
        }
        (elapsed >= self.limit?).then_some(Stop::Budget)
    }
}
