//! A pack of replicas, and what passes between it and the search.

use crate::math::seed::Generator;
use crate::problem::State;

/// The most steps in one call of [`Pack::advance`], so that a 16-bit lane can count them.
pub const MOST_STEPS: u32 = 1 << 13;

/// The states of a pack, as a kernel holds them.
pub trait Replicas: Send {
    /// Takes `steps` steps in each replica, or stops at a hit if the monitor says so.
    fn advance(&mut self, steps: u32, monitor: &mut Monitor);
    fn state(&self, lane: usize) -> State;

    /// The same replicas with other random numbers. Only a kernel that cannot start from its own states needs this.
    fn copy<'s>(&self, _rng: Generator) -> Option<Box<dyn Replicas + 's>>
    where
        Self: 's,
    {
        None
    }
}

/// Replicas that step together, and that one thread works on at a time.
pub struct Pack<'a> {
    replicas: Box<dyn Replicas + 'a>,
    pub monitor: Monitor,
}

/// The search writes each replica's λ here, and the kernel writes its Q and its hits. Q and λ are in the problem's
/// whole unit.
pub struct Monitor {
    pub lanes: Vec<Lane>,
    /// Set by the search when it changes any λ.
    pub lambda_changed: bool,
    pub watch: Watch,
    /// The lowest Q so far, if watched.
    pub best: i64,
    /// The first hit in the last call.
    pub hit: Option<Hit>,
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

#[derive(Clone, Copy, PartialEq)]
pub enum Watch {
    FirstHit,
    EveryHit,
    Nothing,
}

pub struct Hit {
    /// Counted from 1 within the call.
    pub step: u32,
    pub lane: usize,
    pub state: State,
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
                step,
                lane,
                state: state(),
            });
        }
        q == 0 && self.watch == Watch::FirstHit
    }
}

impl<'a> Pack<'a> {
    pub fn new(replicas: Box<dyn Replicas + 'a>, count: usize, watch: Watch) -> Self {
        let lanes = vec![Lane::default(); count];
        let monitor = Monitor {
            lanes,
            lambda_changed: true,
            watch,
            best: 0,
            hit: None,
        };
        let mut pack = Self { replicas, monitor };
        pack.advance(0);
        let qs = pack.monitor.lanes.iter().map(|lane| lane.q);
        pack.monitor.best = qs.min().unwrap_or(0);
        pack
    }

    /// See [`Replicas::copy`].
    pub fn copy(&self, rng: Generator) -> Option<Self> {
        let replicas = self.replicas.copy(rng)?;
        Some(Self::new(
            replicas,
            self.monitor.lanes.len(),
            self.monitor.watch,
        ))
    }

    pub fn advance(&mut self, steps: u32) {
        debug_assert!(steps <= MOST_STEPS);
        self.monitor.hit = None;
        for lane in &mut self.monitor.lanes {
            lane.accepted = 0;
            lane.visits = 0;
        }
        self.replicas.advance(steps, &mut self.monitor);
        self.monitor.lambda_changed = false;
    }

    pub fn state(&self, lane: usize) -> State {
        self.replicas.state(lane)
    }
}
