//! What passes between a pack and the kernel that takes its steps.

use crate::math::seed::Generator;
use crate::problem::State;
use crate::tempering::{Hit, Watch};

/// A pack copies a state only once in this many steps for each cell, so that keeping the nearest one costs under 1% of a
/// descent. Unused steps are saved up, so later on it misses none.
const STEPS_PER_COPIED_CELL: u64 = 512;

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
    /// The state of lowest Q that a search has copied, after that Q.
    pub kept: Option<(i64, State)>,
    threshold: i64,
    /// The steps that have not yet paid for a copy of a state.
    credit: u64,
    steps_per_copy: u64,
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
    /// For `lanes` replicas of a problem with `cells` cells.
    pub fn new(lanes: usize, cells: usize, watch: Watch) -> Self {
        Self {
            lanes: vec![Lane::default(); lanes],
            lambda_changed: true,
            watch,
            best: i64::MAX,
            hit: None,
            kept: None,
            threshold: 0,
            credit: 0,
            steps_per_copy: STEPS_PER_COPIED_CELL * cells as u64,
        }
    }

    /// Is called before each stretch of steps.
    pub fn begin(&mut self, steps: u32) {
        self.hit = None;
        for lane in &mut self.lanes {
            lane.accepted = 0;
            lane.visits = 0;
        }
        self.credit += u64::from(steps);
        self.update_threshold();
    }

    /// A kernel calls [`Monitor::note`] after any step that ends below this Q.
    #[inline(always)]
    pub fn threshold(&self) -> i64 {
        self.threshold
    }

    fn update_threshold(&mut self) {
        self.threshold = match &self.kept {
            _ if self.watch == Watch::Nothing => 0,
            Some((q, _)) if self.may_keep() => *q,
            _ => self.best.max(1),
        };
    }

    fn may_keep(&self) -> bool {
        self.watch == Watch::FirstHit && self.credit >= self.steps_per_copy
    }

    /// Records a Q that a replica has had, and may have left since.
    pub fn note_past(&mut self, q: i64) {
        self.best = self.best.min(q);
    }

    /// Records a Q below the threshold, and returns whether the kernel should stop.
    #[cold]
    pub fn note(&mut self, step: u32, lane: usize, q: i64, state: impl FnOnce() -> State) -> bool {
        self.note_past(q);
        if q == 0 {
            self.lanes[lane].visits += 1;
            self.hit.get_or_insert_with(|| Hit {
                step: step.into(),
                replica: lane,
                state: state(),
            });
        } else if self.may_keep() {
            self.credit -= self.steps_per_copy;
            self.kept = Some((q, state()));
        }
        self.update_threshold();
        q == 0 && self.watch == Watch::FirstHit
    }
}
