//! What passes between a pack and the kernel that takes its steps.

use crate::math::seed::Generator;
use crate::problem::State;
use crate::tempering::{Hit, Watch};

/// The states of a pack, as a kernel holds them.
pub trait Replicas: Send {
    /// Takes `steps` steps in each replica, or stops at a hit if the monitor says so.
    fn advance(&mut self, steps: u32, monitor: &mut Monitor);
    fn state(&self, lane: usize) -> State;

    /// Gives one replica another state, and returns whether it could. If not, the whole pack has to start again, which
    /// is slow only for a kernel with many lanes.
    fn set_state(&mut self, _lane: usize, _state: &State) -> bool {
        false
    }

    /// The same replicas with other random numbers. Only a kernel that cannot start from its own states needs this.
    fn copy<'s>(&self, _rng: Generator) -> Option<Box<dyn Replicas + 's>>
    where
        Self: 's,
    {
        None
    }
}

/// The pack writes each replica's λ here, and the kernel writes its Q and its hits. Q and λ are in the problem's
/// whole unit.
pub struct Monitor {
    pub lanes: Vec<Lane>,
    /// Whether any λ has been set since the last call.
    pub lambda_changed: bool,
    pub watch: Watch,
    /// The lowest Q so far, if watched.
    pub best: i64,
    /// The first hit in the last call.
    pub hit: Option<Hit<State>>,
}

#[derive(Clone, Default)]
pub struct Lane {
    pub lambda: f64,
    pub q: i64,
    /// The search cost less Q. It is 0 unless the kernel reshapes the costs of rules.
    pub surplus: i64,
    /// Swaps accepted in the last call.
    pub accepted: u32,
    /// Steps of the last call that ended at Q = 0.
    pub visits: u32,
}

impl Monitor {
    /// A kernel calls [`Monitor::note`] after any step that ends below this Q.
    pub fn threshold(&self) -> i64 {
        if self.watch == Watch::Nothing {
            0
        } else {
            self.best.max(1)
        }
    }

    /// Records a Q below the threshold, and returns whether the kernel should stop.
    #[cold]
    pub fn note(&mut self, step: u32, lane: usize, q: i64, state: impl FnOnce() -> State) -> bool {
        self.best = self.best.min(q);
        if q == 0 {
            self.lanes[lane].visits += 1;
            self.hit.get_or_insert_with(|| Hit {
                step: step.into(),
                replica: lane,
                state: state(),
            });
        }
        q == 0 && self.watch == Watch::FirstHit
    }
}
