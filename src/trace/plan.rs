//! Which steps a trace takes and records.

use crate::base::error::{Result, fail};
use crate::base::message::option::{BURN_IN, EVERY, STEPS};
use crate::base::option::Setter::{Positive, Whole};
use crate::base::option::{Arity, OptionGroup, option};

/// Which steps a trace takes and records. All are counted in each replica.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct TracePlan {
    pub(crate) steps: u64,
    pub(super) burn_in: u64,
    every: Option<u64>,
    pub(crate) at_hit: AtHit,
}

/// What happens at the first hit after the burn-in, on whichever rung and step it comes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum AtHit {
    Nothing,
    /// It gets a row of its own, which is for the screen and not for a file.
    Show,
    /// It gets that row, and the run ends.
    ShowAndEnd,
}

impl TracePlan {
    pub(crate) const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            option("steps", "N", Positive(|plan, steps| Self { steps, ..plan }))
                .arity(Arity::Required)
                .help("Steps of each replica; the run carries on past a hit"),
            option("burn_in", "N", Whole(Self::burn_in))
                .help("Leave out the first N steps. An automatic ladder adapts only during these"),
            option("every", "N", Positive(Self::every)).help("Record every N-th step [default: 1]"),
        ],
    };

    /// Takes `steps` steps, and records them all.
    pub fn new(steps: u64) -> Self {
        Self {
            steps,
            burn_in: 0,
            every: None,
            at_hit: AtHit::Nothing,
        }
    }

    /// Leaves out the first steps. An automatic ladder adapts only during these.
    pub fn burn_in(mut self, burn_in: u64) -> Self {
        self.burn_in = burn_in;
        self
    }

    /// Records only every `every`-th step.
    pub fn every(mut self, every: u64) -> Self {
        self.every = Some(every);
        self
    }

    /// Records at most this many steps, unless `every` is set.
    pub(crate) fn thinned_to(self, recorded: u64) -> Self {
        let kept = self.steps.saturating_sub(self.burn_in);
        self.every(self.every.unwrap_or(kept.div_ceil(recorded).max(1)))
    }

    /// The steps from one recorded step to the next.
    pub(super) fn gap(self) -> u64 {
        self.every.unwrap_or(1)
    }

    pub(super) fn validate(self) -> Result<()> {
        let Self { steps, burn_in, .. } = self;
        if steps == 0 || self.gap() == 0 {
            fail!("{STEPS} and {EVERY} must be at least 1");
        }
        if burn_in >= steps {
            fail!(
                "{BURN_IN} {burn_in} leaves none of {STEPS} {steps}; the steps include the burn-in"
            );
        }
        Ok(())
    }

    /// The end of the burn-in if `step` is in it, or else of its period of `length` steps.
    pub(super) fn period_end(self, step: u64, length: u64) -> u64 {
        match step.checked_sub(self.burn_in) {
            Some(kept) => step.saturating_add(length - kept % length).min(self.steps),
            None => self.burn_in,
        }
    }
}
