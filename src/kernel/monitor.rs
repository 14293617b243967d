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
    /// With an objective, the measure of that state, whose Q is then 0.
    pub kept_measure: i64,
    /// The lowest measure that its ladder has kept. The kernel seeks a lower one.
    pub best_measure: i64,
    /// What a unit of Q costs in units of the objective.
    pub penalty: f64,
    threshold: i64,
    /// The steps that have not yet paid for a copy of a state.
    credit: u64,
    cells: u64,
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
    pub objective: Option<LaneObjective>,
}

#[derive(Clone, Copy, Default)]
pub struct LaneObjective {
    /// Only a trace needs it, and so the kernel for functions leaves it out.
    pub measure: i64,
    /// What λ multiplies besides the penalty, in the user's unit.
    pub cost: f64,
    /// The accepted swaps of the last call that changed Q or that cost.
    pub moved: u32,
    /// See [`Reading::resisted`](crate::tempering::Reading::resisted).
    pub resisted: u32,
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
            kept_measure: i64::MAX,
            best_measure: i64::MAX,
            penalty: 0.0,
            threshold: 0,
            credit: 0,
            cells: cells as u64,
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
        self.watch == Watch::FirstHit && self.credit >= STEPS_PER_COPIED_CELL * self.cells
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
            self.credit -= STEPS_PER_COPIED_CELL * self.cells;
            self.kept = Some((q, state()));
        }
        self.update_threshold();
        q == 0 && self.watch == Watch::FirstHit
    }

    /// A better objective is the result of a search, and so may be copied far more often: once in a step for each cell.
    pub fn may_keep_objective(&self) -> bool {
        self.credit >= self.cells
    }

    /// Records the measures of the lanes that keep the rules, each with its lane. One that is at most `enough` is a hit.
    /// Returns whether the kernel should stop.
    pub fn note_objectives(
        &mut self,
        step: u32,
        measures: impl Iterator<Item = (i64, usize)>,
        enough: i64,
        state: &dyn Fn(usize) -> State,
    ) -> bool {
        let mut lowest = (i64::MAX, 0);
        for (measure, lane) in measures {
            lowest = lowest.min((measure, lane));
            self.lanes[lane].visits += u32::from(measure <= enough && step > 0);
        }
        let (measure, lane) = lowest;
        if measure < self.best_measure {
            self.credit = self.credit.saturating_sub(self.cells);
            self.kept = Some((0, state(lane)));
            self.kept_measure = measure;
            self.best_measure = measure;
        }
        if measure <= enough {
            self.hit.get_or_insert_with(|| Hit {
                step: step.into(),
                replica: lane,
                state: state(lane),
            });
        }
        measure <= enough && self.watch == Watch::FirstHit
    }
}
