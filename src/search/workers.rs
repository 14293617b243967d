//! Spreads the packs of one ladder over threads: the calling one, which is the *leader*, and its *helpers*.
//!
//! A round lasts microseconds, so helpers spin between rounds. Each thread claims whichever pack is still free.
//! When helpers cost more time than they save, because other programs want the cores, the leader sends them to
//! sleep and works alone for a while.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::*};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossbeam::sync::{Parker, Unparker};
use crossbeam::utils::{Backoff, CachePadded};

use crate::kernel::Pack;

/// Helpers earn credit for the time that they save, and go to sleep when it runs out. They wake with the first
/// amount, and can save up to the second.
const TRIAL_SECONDS: f64 = 0.003;
const MOST_CREDIT_SECONDS: f64 = 0.03;
/// Their sleep doubles between these bounds for as long as they do not pay.
const SHORTEST_SLEEP: Duration = Duration::from_millis(8);
const LONGEST_SLEEP: Duration = Duration::from_millis(400);

/// The first sleep is short, and only measures the leader's pace.
const FIRST_SLEEP: Duration = Duration::from_millis(1);
/// A sleep lasts at least this many times the time just lost, which bounds the share of time that waking them
/// wastes.
const SLEEP_PER_LOSS: u32 = 8;
/// A round with helpers must take under this share of the leader's time alone, to be worth their cores.
const BREAK_EVEN: f64 = 0.97;
/// The leader's pace is a moving average, in which the last round has this share. That round counts as at most
/// `MOST_PACE_RISE` times the average, in case the thread was suspended during it.
const PACE_SMOOTHING: f64 = 0.25;
const MOST_PACE_RISE: f64 = 1.5;

struct Slot<'a> {
    /// The last round for which a thread has claimed the pack, and the last that it has finished.
    claimed: AtomicU64,
    finished: AtomicU64,
    pack: Mutex<Pack<'a>>,
}

#[derive(Default)]
struct Control {
    round: AtomicU64,
    steps: AtomicU32,
    sleeping: AtomicBool,
    stopped: AtomicBool,
}

struct Shared<'a> {
    slots: Vec<CachePadded<Slot<'a>>>,
    control: CachePadded<Control>,
}

pub struct Workers<'a> {
    shared: Arc<Shared<'a>>,
    helpers: Vec<Unparker>,
    /// Seconds a step when the leader works alone, undisturbed.
    solo_pace: f64,
    credit: f64,
    sleep_time: Duration,
    /// When the helpers' current sleep began.
    sleeping: Option<Instant>,
    last_round: Instant,
}

/// Stops the helpers when it is dropped, also in a panic.
pub struct StopGuard<'a> {
    shared: Arc<Shared<'a>>,
    helpers: Vec<Unparker>,
}

impl Drop for StopGuard<'_> {
    fn drop(&mut self) {
        self.shared.control.stopped.store(true, Release);
        for helper in &self.helpers {
            helper.unpark();
        }
    }
}

impl<'a> Shared<'a> {
    fn pack(&self, index: usize) -> MutexGuard<'_, Pack<'a>> {
        self.slots[index]
            .pack
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Steps every unclaimed pack. Each thread starts at its own, which are still in its cache.
    fn work(&self, round: u64, first: usize) {
        for index in (first..self.slots.len()).chain(0..first) {
            let slot = &self.slots[index];
            if slot.claimed.load(Relaxed) < round && slot.claimed.fetch_max(round, AcqRel) < round {
                self.pack(index).advance(self.control.steps.load(Relaxed));
                slot.finished.store(round, Release);
            }
        }
    }

    fn help(&self, first: usize, parker: &Parker) {
        let mut done = 0;
        let backoff = Backoff::new();
        while !self.control.stopped.load(Acquire) {
            let round = self.control.round.load(Acquire);
            if round > done {
                self.work(round, first);
                done = round;
                backoff.reset();
            } else if self.control.sleeping.load(Acquire) {
                parker.park();
            } else {
                backoff.snooze();
            }
        }
    }
}

impl<'a> Workers<'a> {
    pub fn new(packs: impl Iterator<Item = Pack<'a>>) -> Self {
        let slot = |pack| {
            CachePadded::new(Slot {
                claimed: 0.into(),
                finished: 0.into(),
                pack: Mutex::new(pack),
            })
        };
        let shared = Arc::new(Shared {
            slots: packs.map(slot).collect(),
            control: CachePadded::default(),
        });
        let now = Instant::now();

        Self {
            shared,
            helpers: Vec::new(),
            solo_pace: 0.0,
            credit: 0.0,
            sleep_time: FIRST_SLEEP,
            sleeping: Some(now),
            last_round: now,
        }
    }

    pub fn len(&self) -> usize {
        self.shared.slots.len()
    }

    pub fn pack(&self, index: usize) -> MutexGuard<'_, Pack<'a>> {
        self.shared.pack(index)
    }

    /// Starts helpers, asleep, so that up to `threads` threads work. They end when the [`StopGuard`] is dropped.
    pub fn spawn<'s>(
        &mut self,
        scope: &crossbeam::thread::Scope<'s>,
        threads: usize,
    ) -> StopGuard<'a>
    where
        'a: 's,
    {
        let threads = threads.min(self.len());
        self.helpers.clear();
        self.shared.control.stopped.store(false, Release);
        self.shared.control.sleeping.store(true, Release);
        for helper in 1..threads {
            let shared = self.shared.clone();
            let parker = Parker::new();
            let first = helper * self.len() / threads;
            let unparker = parker.unparker().clone();
            // If the system has no thread to spare, the others do the work.
            let spawned = scope.builder().spawn(move |_| shared.help(first, &parker));
            if spawned.is_ok() {
                self.helpers.push(unparker);
            }
        }
        self.last_round = Instant::now();
        self.sleeping = Some(self.last_round);
        StopGuard {
            shared: self.shared.clone(),
            helpers: self.helpers.clone(),
        }
    }

    /// Takes `steps` steps in every pack.
    pub fn advance(&mut self, steps: u32) {
        let shared = &*self.shared;
        if self.sleeping.is_some() {
            for index in 0..self.len() {
                shared.pack(index).advance(steps);
            }
        } else {
            shared.control.steps.store(steps, Relaxed);
            let round = shared.control.round.fetch_add(1, Release) + 1;
            shared.work(round, 0);
            let backoff = Backoff::new();
            for slot in &shared.slots {
                while slot.finished.load(Acquire) < round {
                    backoff.snooze();
                }
            }
        }
        if !self.helpers.is_empty() {
            self.judge_helpers(steps);
        }
    }

    fn judge_helpers(&mut self, steps: u32) {
        let now = Instant::now();
        let took = now - std::mem::replace(&mut self.last_round, now);
        if let Some(since) = self.sleeping {
            let pace = took.as_secs_f64() / f64::from(steps);
            let known = if self.solo_pace > 0.0 {
                self.solo_pace
            } else {
                pace
            };
            self.solo_pace = known + PACE_SMOOTHING * (pace.min(MOST_PACE_RISE * known) - known);
            if now - since >= self.sleep_time {
                self.credit = TRIAL_SECONDS;
                self.sleeping = None;
                self.shared.control.sleeping.store(false, Release);
                for helper in &self.helpers {
                    helper.unpark();
                }
            }
            return;
        }
        self.credit += BREAK_EVEN * self.solo_pace * f64::from(steps) - took.as_secs_f64();
        if self.credit >= MOST_CREDIT_SECONDS {
            self.credit = MOST_CREDIT_SECONDS;
            self.sleep_time = Duration::ZERO;
        } else if self.credit < 0.0 {
            let lost = Duration::from_secs_f64(-self.credit);
            self.sleep_time = (self.sleep_time * 2)
                .max(lost * SLEEP_PER_LOSS)
                .clamp(SHORTEST_SLEEP, LONGEST_SLEEP);
            self.sleeping = Some(now);
            self.shared.control.sleeping.store(true, Release);
        }
    }
}
