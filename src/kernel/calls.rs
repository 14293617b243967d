//! The calls that one run makes of the user's function, and what they have shown. All its packs share this.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use crate::base::error::{Error, Result};
use crate::puzzle::{ObjectiveFunction, Shape};

pub struct Calls {
    pub function: ObjectiveFunction,
    pub shape: Shape,
    failure: OnceLock<Error>,
    /// The bits of [`Calls::step_seconds`].
    seconds: AtomicU64,
    lowest_measure: AtomicI64,
}

impl Calls {
    pub fn new(function: ObjectiveFunction, shape: Shape) -> Self {
        Self {
            function,
            shape,
            failure: OnceLock::new(),
            seconds: AtomicU64::new(f64::INFINITY.to_bits()),
            lowest_measure: AtomicI64::new(i64::MAX),
        }
    }

    /// As [`ObjectiveFunction::costs`]. Once the function has failed, it is not called again.
    pub fn costs(&self, grids: &[i64], costs: &mut Vec<f64>) -> Result<()> {
        self.check()?;
        let called = self.function.costs(grids, self.shape, costs);
        called.map_err(|error| self.failure.get_or_init(|| error).clone())
    }

    /// Fails as the function has, if it has.
    pub fn check(&self) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    /// A function of stacks is never timed. It then counts as slow, and the clock is read after each call.
    pub(super) fn note_time(&self, time: Duration, steps: u32) {
        if !self.function.takes_stacks() {
            let of_step = time.as_secs_f64() / f64::from(steps);
            self.seconds.store(of_step.to_bits(), Relaxed);
        }
    }

    /// How long a step of a pack has lately taken. Until that is known, it is infinite.
    pub fn step_seconds(&self) -> f64 {
        f64::from_bits(self.seconds.load(Relaxed))
    }

    pub(super) fn note_measure(&self, measure: i64) {
        self.lowest_measure.fetch_min(measure, Relaxed);
    }

    /// That of any grid so far that keeps the rules, or `i64::MAX`. It depends on the threads, and is only for progress.
    pub fn lowest_measure(&self) -> i64 {
        self.lowest_measure.load(Relaxed)
    }
}
