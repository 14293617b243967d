//! One of the targets that share the budget of a search.

use crate::base::error::Result;
use crate::tempering::options::{Setup, Tempering};
use crate::tempering::target::Target;

/// The opening is long enough for an easy target.
const OPENING_SECONDS: f64 = 0.01;

/// Steps are summed over the replicas.
pub struct Subsearch<'a, T> {
    pub target: &'a T,
    pub setup: Setup,
    /// The time goes to the subsearches in proportion to this.
    pub share: f64,
    /// The steps that it takes in the opening.
    pub opening: u64,
    /// The steps after which it first starts afresh, if it has come no lower.
    pub patience: Option<u64>,
    /// Whether its Q counts for the lowest Q of the search. That of the first subsearch must.
    pub has_stated_q: bool,
}

// Deriving these would demand them of `T`.
impl<T> Copy for Subsearch<'_, T> {}
impl<T> Clone for Subsearch<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'a, T: Target> Subsearch<'a, T> {
    /// With the usual opening, and no restarts.
    pub fn new(options: &Tempering, target: &'a T) -> Result<Self> {
        let mut subsearch = Self {
            target,
            setup: Setup::new(options, target)?,
            share: 1.0,
            opening: 0,
            patience: None,
            has_stated_q: true,
        };
        subsearch.opening = subsearch.steps_in(OPENING_SECONDS.max(subsearch.descent_seconds()));
        Ok(subsearch)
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
        replicas
            * ((seconds / self.seconds(replicas)).ceil() as u64).clamp(1, u64::MAX / 2 / replicas)
    }

    /// About how long all replicas take to come down from random states, if nothing holds them up.
    pub fn descent_seconds(&self) -> f64 {
        self.seconds(self.target.profile().descent_steps * self.setup.replicas as u64)
    }

    /// About the memory of one ladder.
    pub(super) fn bytes(&self) -> usize {
        self.setup.replicas * self.target.profile().replica_bytes
    }
}
