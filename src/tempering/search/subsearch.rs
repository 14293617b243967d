//! One of the targets that share the budget of a search.

use crate::base::error::Result;
use crate::tempering::options::{Setup, Tempering};
use crate::tempering::target::Target;

// The constants here are set by `hit/pandiagonal-7`, `hit/pandiagonal-40` and `hit/most-perfect-12` in `benches/hits/`.

/// The usual share, in steps of a pack. They take some tens of milliseconds.
const SHARE: u64 = 1 << 20;
/// The opening is shorter. That is enough for an easy target.
const OPENING: u64 = 1 << 18;
/// On a large target, the descent from a random state alone may take this many steps for each variable.
const DESCENT_PER_VARIABLE: u64 = 1 << 6;

/// Steps are summed over the replicas.
pub struct Subsearch<'a, T> {
    pub target: &'a T,
    pub setup: Setup,
    /// The budget goes to the subsearches in proportion to these steps.
    pub share: u64,
    /// The steps that it takes in the opening.
    pub opening: u64,
    /// Whether it starts afresh when it comes no lower.
    pub restarts: bool,
}

// Deriving these would demand them of `T`.
impl<T> Copy for Subsearch<'_, T> {}
impl<T> Clone for Subsearch<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T: Target> Subsearch<'a, T> {
    /// With the usual share and opening.
    pub fn new(options: &Tempering, target: &'a T) -> Result<Self> {
        let descent = DESCENT_PER_VARIABLE * target.profile().size as u64;
        Self::with_steps(options, target, SHARE.max(descent), OPENING.max(descent))
    }

    /// The share and the opening are in steps of a pack, for the default replicas.
    pub fn with_steps(
        options: &Tempering,
        target: &'a T,
        share: u64,
        opening: u64,
    ) -> Result<Self> {
        let profile = target.profile();
        // Each further replica has to descend too.
        let ladders = options
            .stated_replicas()
            .unwrap_or(1)
            .div_ceil(profile.default_replicas);
        let factor = (ladders * profile.lanes) as u64;
        Ok(Self {
            target,
            setup: Setup::new(options, target)?,
            share: share * factor,
            opening: opening * factor,
            restarts: false,
        })
    }

    /// About how long `steps` steps take on one core.
    pub(super) fn seconds(&self, steps: u64) -> f64 {
        let replicas = self.setup.replicas;
        self.target
            .profile()
            .seconds(replicas, steps as f64 / replicas as f64)
    }

    /// About how many steps one core takes in that time. There is at least one for each replica.
    pub fn steps_in(&self, seconds: f64) -> u64 {
        let replicas = self.setup.replicas as u64;
        replicas * (seconds / self.seconds(replicas)).ceil() as u64
    }

    /// About how long all replicas take to come down from random states, if nothing holds them up.
    pub(super) fn descent_seconds(&self) -> f64 {
        self.seconds(
            DESCENT_PER_VARIABLE * (self.target.profile().size * self.setup.replicas) as u64,
        )
    }

    /// About the memory of one ladder.
    pub(super) fn bytes(&self) -> usize {
        self.setup.replicas * self.target.profile().replica_bytes
    }
}
