//! Ends a run when its time is up, or when it is cancelled.

use std::fmt;
use std::time::{Duration, Instant};

use super::budget::Budget;
use super::options::Tempering;
use crate::base::cpu;
use crate::base::error::Result;
use crate::base::observer::{Progress, REPORT_EVERY};

/// Is told now and then how far a run has come, and returns whether it should go on.
pub type KeepGoing<'a> = dyn Fn(&Progress) -> bool + Sync + 'a;

pub struct Clock {
    began: Instant,
    cpu_began: Option<Duration>,
    budget: Budget,
    next_report: Duration,
    pub is_cancelled: bool,
}

impl Clock {
    pub fn start(options: &Tempering) -> Self {
        Self {
            began: Instant::now(),
            cpu_began: options.measures_cpu_time.then(cpu::spent).flatten(),
            budget: Budget::of(options),
            next_report: REPORT_EVERY,
            is_cancelled: false,
        }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// The processor time since the start, if the options ask for it.
    /// Call this on the thread that started the clock, once the others have ended.
    pub fn cpu_seconds(&self) -> Option<f64> {
        cpu::spent_since(self.cpu_began).map(|time| time.as_secs_f64())
    }

    /// Whether the run may go on. If a report of progress is due, it calls `report`, which may cancel the run.
    pub fn has_time(&mut self, report: impl FnOnce(&Self) -> bool) -> bool {
        let elapsed = self.began.elapsed();
        if elapsed >= self.next_report && !self.is_cancelled {
            self.next_report = elapsed + REPORT_EVERY;
            self.is_cancelled = !report(self);
        }
        elapsed < self.budget.time && !self.is_cancelled
    }

    /// Passes on any error of some work but an [interruption](crate::Error::interruption), which cancels the run.
    pub fn cancel_if_interrupted(&mut self, work: Result<()>) -> Result<()> {
        match work {
            Err(error) if error.is_interruption() => self.is_cancelled = true,
            other => other?,
        }
        Ok(())
    }

    /// Tells `keep_going` the budget, the share of it that is spent after `steps`, and the results `so_far`.
    pub fn report(&self, keep_going: &KeepGoing, steps: u64, so_far: fmt::Arguments) -> bool {
        let share = Some(self.budget.spent(self.began.elapsed(), steps));
        keep_going(&Progress::new(
            share,
            format_args!("{}; {so_far}", self.budget),
        ))
    }

    /// How long a thread can sleep before it must ask [`Clock::has_time`] again.
    pub fn time_to_sleep(&self) -> Duration {
        self.next_report
            .min(self.budget.time)
            .saturating_sub(self.began.elapsed())
    }
}
