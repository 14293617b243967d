//! A task is one estimate, or one sample of draws. Its stages share the budget, the seed and the observer.

use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rand::RngExt;

use crate::base::error::{Result, fail};
use crate::base::message::option::{LAMBDA, METHOD};
use crate::base::observer::{Observer, progress};
use crate::math::seed;
use crate::tempering::Budget;
use crate::tempering::options::{Scheme, Tempering};

pub struct Task<'a> {
    pub options: &'a Tempering,
    pub observer: &'a dyn Observer,
    pub seed: u64,
    /// The command, for messages.
    name: &'static str,
    began: Instant,
    steps: AtomicU64,
    seeds_used: AtomicU64,
    has_panicked: AtomicBool,
}

impl<'a> Task<'a> {
    /// Checks the options, and starts the clock.
    pub fn new(
        options: &'a Tempering,
        observer: &'a dyn Observer,
        name: &'static str,
    ) -> Result<Self> {
        options.validate()?;
        if options.scheme != Scheme::Tempering {
            fail!("{name} needs a ladder; leave out {METHOD} and {LAMBDA}");
        }
        Ok(Self {
            options,
            observer,
            seed: options.seed_or_draw(),
            name,
            began: Instant::now(),
            steps: 0.into(),
            seeds_used: 0.into(),
            has_panicked: false.into(),
        })
    }

    /// A seed for the next stage. Stages come one after another, so their seeds repeat.
    pub fn next_seed(&self) -> u64 {
        seed::stream(self.seed, self.seeds_used.fetch_add(1, Relaxed)).random()
    }

    pub fn left(&self) -> Budget {
        self.left_of(self.options.effective_time_limit())
    }

    /// The same under another limit on time.
    pub fn left_of(&self, time_limit: Option<Duration>) -> Budget {
        Budget::with_time_limit(self.options, time_limit).less(self.began.elapsed(), self.steps())
    }

    pub fn is_over(&self, time_limit: Option<Duration>) -> bool {
        self.left_of(time_limit).time.is_zero() || self.is_called_off()
    }

    fn is_called_off(&self) -> bool {
        self.observer.is_cancelled() || self.has_panicked.load(Relaxed)
    }

    /// Runs one of several ladders. If it panics, the others end too, so that the panic need not wait for their budgets.
    pub(super) fn beside_others<R>(&self, work: impl FnOnce() -> R) -> R {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            self.has_panicked.store(true, Relaxed);
            resume_unwind(panic)
        })
    }

    pub fn steps(&self) -> u64 {
        self.steps.load(Relaxed)
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    pub(super) fn add_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Relaxed);
    }

    /// Tells the observer how far the work is, and breaks if it is called off.
    pub(super) fn report(&self) -> ControlFlow<()> {
        let budget = Budget::of(self.options);
        let share = budget.spent(self.began.elapsed(), self.steps());
        progress!(self.observer, Some(share), "{budget}; {}", self.name);
        if self.is_called_off() {
            Break(())
        } else {
            Continue(())
        }
    }
}
