//! Runs the time slices of a sequence, on this thread or on many.
//!
//! The next slice to run is the earliest whose copy is free. The hit that counts is that of the earliest slice. So a
//! hit calls off the later slices, but the earlier ones are finished, and the result is the one that a single thread
//! gets.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crossbeam::channel;

use super::copy::{EarlyEnd, Found, LadderCopy};
use super::sequence::{Sequence, TimeSlice};
use super::width::has_descended;
use crate::base::cpu;
use crate::base::observer::REPORT_EVERY;
use crate::base::words::grouped;
use crate::tempering::clock::{Clock, KeepGoing};
use crate::tempering::kept::Score;
use crate::tempering::target::{GoesOn, Target};

pub struct Scheduler<'a, T: Target> {
    pub sequence: Sequence<'a, T>,
    /// `None` while a copy runs, or before it is made.
    pub copies: Vec<Option<LadderCopy<'a, T>>>,
    /// Slices that have left the sequence and have not begun, in order.
    waiting: VecDeque<TimeSlice>,
    /// The slices from this number on are called off.
    end: u64,
    /// These three are of the slices that have ended.
    pub steps: u64,
    pub lowest: Score,
    pub most_copies: usize,
    /// The earliest so far.
    pub hit: Option<(TimeSlice, Found<T::State>)>,
}

/// A time slice, with the copy that runs it.
struct Job<'a, T: Target> {
    slice: TimeSlice,
    copy: LadderCopy<'a, T>,
}

struct Done<'a, T: Target> {
    job: Job<'a, T>,
    ending: ControlFlow<EarlyEnd<T::State>>,
    new_copies: Vec<(usize, LadderCopy<'a, T>)>,
}

impl<'a, T: Target> Job<'a, T> {
    fn run(mut self, threads: &dyn Fn() -> usize, goes_on: &mut GoesOn) -> Done<'a, T> {
        let ending = self.copy.run(self.slice.steps, threads, goes_on);
        let numbers = self
            .slice
            .new_copies
            .clone()
            .filter(|_| ending.is_continue());
        Done {
            new_copies: numbers
                .map(|number| (number, self.copy.copy(number)))
                .collect(),
            job: self,
            ending,
        }
    }
}

impl<'a, T: Target> Scheduler<'a, T> {
    pub fn new(sequence: Sequence<'a, T>) -> Self {
        Self {
            sequence,
            copies: Vec::new(),
            waiting: VecDeque::new(),
            end: u64::MAX,
            steps: 0,
            lowest: Score::of_q(f64::MAX),
            most_copies: 0,
            hit: None,
        }
    }

    pub fn put(&mut self, number: usize, copy: LadderCopy<'a, T>) {
        if self.copies.len() <= number {
            self.copies.resize_with(number + 1, || None);
        }
        self.copies[number] = Some(copy);
    }

    /// Whether a hit, the clock or the budget of steps has ended the search.
    pub fn is_over(&self) -> bool {
        self.end < u64::MAX || !self.sequence.has_budget()
    }

    pub fn has_time(&self, clock: &mut Clock, keep_going: &KeepGoing) -> bool {
        clock.has_time(|clock| {
            report(
                clock,
                keep_going,
                self.first_target(),
                self.steps,
                self.lowest,
            )
        })
    }

    fn first_target(&self) -> Option<&'a T> {
        self.sequence.subsearches.first().map(|first| first.target)
    }

    /// Runs one slice after another on this thread. Up to `threads()` threads may share the packs of each.
    pub fn run_here(
        &mut self,
        threads: &dyn Fn() -> usize,
        clock: &mut Clock,
        keep_going: &KeepGoing,
    ) {
        while let Some(job) = self.next_job() {
            let has_stated_q = job.copy.subsearch.has_stated_q;
            let first = self.first_target();
            let done = job.run(threads, &mut |steps, own_q| {
                let mut best = self.lowest;
                if has_stated_q {
                    best.q = best.q.min(own_q);
                }
                clock.has_time(|clock| report(clock, keep_going, first, self.steps + steps, best))
            });
            if let Break(EarlyEnd::CalledOff) = done.ending {
                self.end = 0;
            }
            self.take_back(done);
        }
    }

    /// Hands the slices to up to `threads` workers, and starts one only when there is a slice for it. This thread
    /// sleeps in between. If the system has no thread to spare, the slices are left to [`Scheduler::run_here`].
    pub fn run_on_workers(&mut self, threads: usize, clock: &mut Clock, keep_going: &KeepGoing) {
        let end = AtomicU64::new(self.end);
        let (send_job, jobs) = channel::unbounded::<Job<'a, T>>();
        let (send_done, results) = channel::unbounded();
        let (send_time, times) = channel::unbounded();
        let work = || {
            for job in &jobs {
                let TimeSlice { number, copies, .. } = job.slice;
                let run = || {
                    job.run(&|| (threads / copies).max(1), &mut |_, _| {
                        number < end.load(Relaxed)
                    })
                };
                let _ = send_done.send(catch_unwind(AssertUnwindSafe(run)));
            }
            let _ = send_time.send(cpu::spent());
        };
        std::thread::scope(|scope| {
            // The workers end when this is dropped, also in a panic.
            let send_job = send_job;
            let start_worker = || {
                std::thread::Builder::new()
                    .spawn_scoped(scope, work)
                    .is_ok()
            };
            let mut workers = 0;
            let mut running = 0;
            loop {
                while running < threads && self.next_place().is_some() {
                    if running == workers && !start_worker() {
                        break;
                    }
                    if let Some(job) = self.next_job() {
                        let _ = send_job.send(job);
                    }
                    running += 1;
                    workers = workers.max(running);
                }
                if running == 0 {
                    return;
                }
                let sleep = if self.end > 0 {
                    clock.time_to_sleep()
                } else {
                    REPORT_EVERY
                };
                if let Ok(done) = results.recv_timeout(sleep) {
                    running -= 1;
                    self.take_back(done.unwrap_or_else(|panic| resume_unwind(panic)));
                }
                if !self.has_time(clock, keep_going) {
                    self.end = 0;
                }
                end.store(self.end, Relaxed);
            }
        });
        times.try_iter().for_each(cpu::credit);
    }

    /// The place of the earliest waiting slice whose copy is free.
    fn next_place(&mut self) -> Option<usize> {
        for place in 0.. {
            if place == self.waiting.len() {
                self.waiting.push_back(self.sequence.next_slice()?);
            }
            let slice = self
                .waiting
                .get(place)
                .filter(|slice| slice.number < self.end)?;
            if let Some(Some(_)) = self.copies.get(slice.copy) {
                return Some(place);
            }
        }
        None
    }

    fn next_job(&mut self) -> Option<Job<'a, T>> {
        let place = self.next_place()?;
        let slice = self.waiting.remove(place)?;
        let copy = self.copies[slice.copy].take()?;
        Some(Job { slice, copy })
    }

    fn take_back(&mut self, done: Done<'a, T>) {
        let Job { slice, copy } = done.job;
        self.steps += copy.steps;
        if copy.subsearch.has_stated_q {
            self.lowest.q = self.lowest.q.min(copy.lowest_q);
        }
        if let Some(kept) = &copy.kept {
            self.lowest.objective = self.lowest.objective.min(kept.score.objective);
        }
        self.most_copies = self.most_copies.max(slice.copies);
        let may_widen =
            done.ending.is_continue() && copy.sampler.as_ref().is_some_and(has_descended);
        self.sequence.end_slice(&slice, may_widen);
        self.put(slice.copy, copy);
        for (number, copy) in done.new_copies {
            self.put(number, copy);
        }
        let is_earliest = self
            .hit
            .as_ref()
            .is_none_or(|(first, _)| slice.number < first.number);
        if is_earliest && let Break(EarlyEnd::Hit(found)) = done.ending {
            self.end = self.end.min(slice.number);
            self.hit = Some((slice, found));
        }
    }
}

/// The first subsearch knows how to show the `best` score.
fn report(
    clock: &Clock,
    keep_going: &KeepGoing,
    first: Option<&impl Target>,
    steps: u64,
    best: Score,
) -> bool {
    let so_far = match first.filter(|_| steps > 0) {
        Some(target) => format!("{} steps, {}", grouped(steps), target.so_far(best)),
        None => "starting".into(),
    };
    clock.report(keep_going, steps, format_args!("{so_far}"))
}
