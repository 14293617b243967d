//! How long some work may take.

use std::fmt;
use std::time::Duration;

use itertools::Itertools;

use super::options::Tempering;
use crate::base::words::{duration, rounded};

/// The time and the steps, over all replicas, that a run or a stage may take. It displays as `budget 30 s`.
#[derive(Clone, Copy)]
pub struct Budget {
    /// `Duration::MAX` if there is no limit.
    pub time: Duration,
    pub steps: Option<u64>,
}

impl Budget {
    pub fn of(options: &Tempering) -> Self {
        Self::with_time_limit(options, options.effective_time_limit())
    }

    /// The same steps under another limit on time.
    pub fn with_time_limit(options: &Tempering, time_limit: Option<Duration>) -> Self {
        Self {
            time: time_limit.unwrap_or(Duration::MAX),
            steps: options.max_steps,
        }
    }

    /// The share that is spent, of the limit that is nearer.
    pub fn spent(self, time: Duration, steps: u64) -> f64 {
        let of_steps = self.steps.map_or(0.0, |most| steps as f64 / most as f64);
        time.div_duration_f64(self.time).max(of_steps)
    }

    pub fn share(self, share: f64) -> Self {
        let time = Duration::try_from_secs_f64(self.time.as_secs_f64() * share);
        Self {
            time: time.unwrap_or(Duration::MAX),
            steps: self.steps.map(|steps| (steps as f64 * share) as u64),
        }
    }

    pub fn at_most(self, steps: u64) -> Self {
        Self {
            steps: Some(self.steps.map_or(steps, |own| own.min(steps))),
            ..self
        }
    }

    pub fn less(self, time: Duration, steps: u64) -> Self {
        Self {
            time: self.time.saturating_sub(time),
            steps: self.steps.map(|own| own.saturating_sub(steps)),
        }
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = (self.time < Duration::MAX).then(|| duration(self.time.as_secs_f64()));
        let steps = self.steps.map(|most| rounded(most as f64, 3) + " steps");
        write!(f, "budget {}", time.iter().chain(&steps).format(" or "))
    }
}
