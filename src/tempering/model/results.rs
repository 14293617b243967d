//! What tempering finds out about a model.

use getset::{CopyGetters, Getters};

use crate::base::message::Message;
use crate::tempering::diagnostics::Diagnostics;

/// The result of [`Tempering::search`](crate::Tempering::search). After a hit, its steps and seconds are the hit time.
#[derive(Debug, Clone, CopyGetters, Getters)]
pub struct Lowest<S> {
    /// The state that hit, or else the one with the lowest Q.
    #[getset(get = "pub")]
    pub(super) state: S,
    /// The Q of that state.
    #[getset(get_copy = "pub")]
    pub(super) q: f64,
    /// Whether that Q reached the goal.
    #[getset(get_copy = "pub")]
    pub(super) is_hit: bool,
    /// The ladders that ran side by side.
    #[getset(get_copy = "pub")]
    pub(super) copies: usize,
    /// What one of them measured: the one that hit, or else the first.
    #[getset(get = "pub")]
    pub(super) diagnostics: Diagnostics,
    /// The seed that repeats the run.
    #[getset(get_copy = "pub")]
    pub(super) seed: u64,
    /// Proposed moves in all replicas, tuning included.
    #[getset(get_copy = "pub")]
    pub(super) steps: u64,
    /// Wall time, tuning included.
    #[getset(get_copy = "pub")]
    pub(super) seconds: f64,
}

impl<S> Lowest<S> {
    /// Gives up the [state](Lowest::state).
    pub fn into_state(self) -> S {
        self.state
    }
}

/// The result of [`Tempering::draw`](crate::Tempering::draw).
#[derive(Debug, Clone, CopyGetters)]
pub struct Draws<S> {
    pub(super) states: Vec<S>,
    pub(super) doubt: Option<Message>,
    /// The seed that repeats the run.
    #[getset(get_copy = "pub")]
    pub(super) seed: u64,
    /// Proposed moves in all replicas, tuning included.
    #[getset(get_copy = "pub")]
    pub(super) steps: u64,
    /// Wall time, tuning included.
    #[getset(get_copy = "pub")]
    pub(super) seconds: f64,
}

impl<S> Draws<S> {
    /// The draws. There are fewer than were asked for if the budget ended, and none if the ladder did not mix.
    pub fn states(&self) -> &[S] {
        &self.states
    }

    /// Gives up the [draws](Draws::states).
    pub fn into_states(self) -> Vec<S> {
        self.states
    }

    /// Why there are fewer draws than were asked for, or why they may depend on each other, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }
}

/// The result of [`Tempering::log_z`](crate::Tempering::log_z).
#[derive(Debug, Clone, CopyGetters, Getters)]
pub struct LogZ {
    /// The natural log of the mean of exp(−λQ) over random states. If those are uniform, add the log of their number to
    /// get that of the total. It is NaN if the budget allowed no measurement.
    #[getset(get_copy = "pub")]
    pub(super) estimate: f64,
    /// Its standard error.
    #[getset(get_copy = "pub")]
    pub(super) se: f64,
    pub(super) doubt: Option<Message>,
    /// What the ladders measured, with the mean Q and log Z at each of their λ.
    #[getset(get = "pub")]
    pub(super) diagnostics: Diagnostics,
    /// The seed that repeats the run.
    #[getset(get_copy = "pub")]
    pub(super) seed: u64,
    /// Proposed moves in all replicas, tuning included.
    #[getset(get_copy = "pub")]
    pub(super) steps: u64,
    /// Wall time, tuning included.
    #[getset(get_copy = "pub")]
    pub(super) seconds: f64,
}

impl LogZ {
    /// Why the estimate and its error cannot be relied on, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }
}
