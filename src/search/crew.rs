//! Threads that take the turns of a plan.
//!
//! A thread takes the earliest turn whose copy is free, and sleeps if there is none. The hit that counts is that of
//! the earliest turn. So a hit calls off the later turns, but the earlier ones are finished, and the result is the
//! one that a single thread gets.

use std::collections::VecDeque;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::copy::{BetweenRounds, EarlyEnd, Found, LadderCopy};
use super::plan::{Plan, Turn};
use crate::base::observer::REPORT_EVERY;

/// For each copy, so many turns may wait. That bounds how far a quick copy runs ahead of a slow one.
const MOST_WAITING: usize = 2;

/// What the threads share.
pub struct Shared<'a> {
    pub plan: Plan<'a>,
    /// `None` while a thread has it, or before it is made.
    pub copies: Vec<Option<LadderCopy<'a>>>,
    /// Turns that have left the plan, in order, and that no thread has taken.
    waiting: VecDeque<Turn>,
    running: usize,
    sleeping: usize,
    /// Of the turns that have ended.
    pub steps: u64,
    pub best_q: f64,
    pub most_copies: usize,
    /// The earliest so far.
    pub hit: Option<(Turn, Found)>,
}

pub struct Crew<'a> {
    shared: Mutex<Shared<'a>>,
    turn_ended: Condvar,
    /// The turns from this number on are called off.
    end: AtomicU64,
}

/// Calls off all turns if its thread panics, so that no other waits for it.
struct PanicGuard<'c, 'a>(&'c Crew<'a>);

impl Drop for PanicGuard<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.call_off();
        }
    }
}

impl<'a> Crew<'a> {
    pub fn new(plan: Plan<'a>, copies: impl Iterator<Item = LadderCopy<'a>>) -> Self {
        let shared = Shared {
            plan,
            copies: copies.map(Some).collect(),
            waiting: VecDeque::new(),
            running: 0,
            sleeping: 0,
            steps: 0,
            best_q: f64::MAX,
            most_copies: 0,
            hit: None,
        };
        Self {
            shared: Mutex::new(shared),
            turn_ended: Condvar::new(),
            end: AtomicU64::new(u64::MAX),
        }
    }

    pub fn shared(&self) -> MutexGuard<'_, Shared<'a>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a hit or a stop has ended the search.
    pub fn is_over(&self) -> bool {
        self.end.load(Relaxed) < u64::MAX
    }

    /// Takes the turns on the calling thread alone. `goes_on` gets the steps of the whole search.
    pub fn work_alone(&self, threads_of_ladder: &dyn Fn() -> usize, goes_on: &mut BetweenRounds) {
        self.work(&|_| threads_of_ladder(), goes_on, &mut |_| {});
    }

    /// Takes the turns on up to `threads` threads, and starts one only when there is a copy for it. Only the
    /// calling thread asks `goes_on`. `shares_ladders` says whether spare threads help within a ladder, even
    /// if there are several copies.
    pub fn work_together(&self, threads: usize, shares_ladders: bool, goes_on: &mut BetweenRounds) {
        let threads_of_ladder = |copies: usize| {
            if shares_ladders || copies == 1 {
                threads / copies
            } else {
                1
            }
        };
        let result = crossbeam::scope(|scope| {
            let mut started = 1;
            let mut start_threads = |copies: usize| {
                while started < threads.min(copies) {
                    // If the system has no thread to spare, the others do the work.
                    let _ = scope
                        .builder()
                        .spawn(|_| self.work(&threads_of_ladder, &mut |_, _| true, &mut |_| {}));
                    started += 1;
                }
            };
            self.work(&threads_of_ladder, goes_on, &mut start_threads);
        });
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }

    fn call_off(&self) {
        self.end.store(0, Relaxed);
        self.turn_ended.notify_all();
    }

    /// `threads_of_ladder` and `before_turn` get the number of copies.
    fn work(
        &self,
        threads_of_ladder: &dyn Fn(usize) -> usize,
        goes_on: &mut BetweenRounds,
        before_turn: &mut dyn FnMut(usize),
    ) {
        let _guard = PanicGuard(self);
        while let Some((turn, mut copy)) = self.next_turn(goes_on) {
            before_turn(turn.copies);
            let (steps_before, best_q) = {
                let shared = self.shared();
                (shared.steps, shared.best_q)
            };
            let mut is_wanted = |steps: u64, q: f64| {
                if !goes_on(steps_before + steps, q.min(best_q)) {
                    self.call_off();
                }
                turn.number < self.end.load(Relaxed)
            };
            let ending = copy.take_turn(
                turn.steps,
                || threads_of_ladder(turn.copies),
                &mut is_wanted,
            );
            let new_copy = turn
                .new_copy
                .filter(|_| ending.is_continue())
                .map(|number| (number, copy.copy(number)));

            let mut shared = self.shared();
            shared.take_back(&turn, copy);
            match ending {
                Continue(()) | Break(EarlyEnd::CalledOff) => {}
                Break(EarlyEnd::Hit(found)) => self.take_hit(&mut shared, turn, found),
            }
            if let Some((number, copy)) = new_copy {
                shared.put(number, copy);
            }
            if shared.sleeping > 0 {
                self.turn_ended.notify_all();
            }
        }
    }

    fn take_hit(&self, shared: &mut Shared, turn: Turn, found: Found) {
        self.end.fetch_min(turn.number, Relaxed);
        if shared
            .hit
            .as_ref()
            .is_none_or(|(first, _)| turn.number < first.number)
        {
            shared.hit = Some((turn, found));
        }
    }

    /// Sleeps until there is a turn to take. `None` if there will be none.
    fn next_turn(&self, goes_on: &mut BetweenRounds) -> Option<(Turn, LadderCopy<'a>)> {
        loop {
            let mut shared = self.shared();
            let end = self.end.load(Relaxed);
            if let Some(next) = shared.take_free(end) {
                return Some(next);
            }
            if shared.running == 0 || end == 0 {
                return None;
            }
            shared.sleeping += 1;
            let woken = self.turn_ended.wait_timeout(shared, REPORT_EVERY);
            let mut shared = woken.unwrap_or_else(PoisonError::into_inner).0;
            shared.sleeping -= 1;
            let (steps, best_q) = (shared.steps, shared.best_q);
            drop(shared);
            if !goes_on(steps, best_q) {
                self.call_off();
            }
        }
    }
}

impl<'a> Shared<'a> {
    pub fn put(&mut self, number: usize, copy: LadderCopy<'a>) {
        if self.copies.len() <= number {
            self.copies.resize_with(number + 1, || None);
        }
        self.copies[number] = Some(copy);
    }

    /// The earliest turn before `end` whose copy is free, with that copy.
    fn take_free(&mut self, end: u64) -> Option<(Turn, LadderCopy<'a>)> {
        for place in 0..=MOST_WAITING * self.copies.len() {
            if place == self.waiting.len() {
                self.waiting.push_back(self.plan.next()?);
            }
            let turn = self.waiting.get(place).filter(|turn| turn.number < end)?;
            if let Some(copy) = self.copies.get_mut(turn.copy).and_then(Option::take) {
                self.running += 1;
                return Some((self.waiting.remove(place)?, copy));
            }
        }
        None
    }

    fn take_back(&mut self, turn: &Turn, copy: LadderCopy<'a>) {
        self.running -= 1;
        self.steps += copy.steps;
        self.best_q = self.best_q.min(copy.best_q);
        self.most_copies = self.most_copies.max(turn.copies);
        self.put(turn.copy, copy);
    }
}
