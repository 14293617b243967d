//! The sequence of time slices that makes a search: which copy takes how many steps, and when further copies are made.
//!
//! First each subsearch has its opening slice. Then come *cycles*, in which each copy has one slice. The steps of a
//! cycle go to the subsearches by their shares.
//!
//! The sequence never depends on the clock or the threads. It does depend on what the slices find, but a cycle is planned
//! only when the one before last has ended, and nothing that is found later counts for it.

use std::collections::VecDeque;
use std::ops::Range;

use itertools::Itertools;

use super::subsearch::Subsearch;
use super::width;
use crate::base::limits;
use crate::tempering::options::{Scheme, Tempering};
use crate::tempering::target::Target;

/// The longest slice of a cycle, in the seconds of `Profile::seconds`. After a hit, other threads may have to finish
/// slices this long.
const SLICE_SECONDS: f64 = 0.015;
/// The cycles that can run at once, so that a thread need not wait for the last slice of a cycle.
const OPEN_CYCLES: usize = 2;

pub struct TimeSlice {
    /// Its place in the sequence.
    pub number: u64,
    pub copy: usize,
    /// Over all replicas, of which it is a multiple.
    pub steps: u64,
    /// The steps of all earlier slices.
    pub steps_before: u64,
    /// The copies that exist when it starts.
    pub copies: usize,
    /// The numbers of the copies that are to be made of this one when the slice is over.
    pub new_copies: Range<usize>,
    cycle: usize,
    part: usize,
}

/// A subsearch, and what the sequence knows of it.
struct Part<'a, T> {
    subsearch: Subsearch<'a, T>,
    copies: Vec<usize>,
    /// The first cycle at whose end the descent of one of its copies was over.
    descended_in: Option<usize>,
}

pub struct Sequence<'a, T> {
    /// In the order of their slices within a cycle.
    parts: Vec<Part<'a, T>>,
    /// For each copy, its subsearch.
    pub subsearches: Vec<Subsearch<'a, T>>,
    /// `None` for a search that widens.
    fixed_width: Option<usize>,
    /// What is left of the opening or the last cycle.
    queue: VecDeque<TimeSlice>,
    /// For each cycle, how many of its slices have not ended. The opening is cycle 0.
    unfinished: Vec<usize>,
    pub has_cycles: bool,
    /// No cycle starts once this many seconds are planned.
    pub pause: f64,
    /// These count all that has been planned.
    slices: u64,
    steps: u64,
    pub seconds: f64,
    bytes: usize,
    /// `None` once the last slice that the budget allows is planned.
    steps_left: Option<u64>,
}

impl<'a, T: Target> Sequence<'a, T> {
    pub fn new(options: &Tempering) -> Self {
        Self {
            parts: Vec::new(),
            subsearches: Vec::new(),
            fixed_width: options
                .copies
                .or((options.scheme != Scheme::Tempering).then_some(1)),
            queue: VecDeque::new(),
            unfinished: vec![0],
            has_cycles: false,
            pause: f64::INFINITY,
            slices: 0,
            steps: 0,
            seconds: 0.0,
            bytes: 0,
            steps_left: Some(options.max_steps.unwrap_or(u64::MAX)),
        }
    }

    /// Adds a subsearch with its opening. That of a search with several copies from the start is left to
    /// [`Sequence::start_cycles`].
    pub fn open(&mut self, subsearch: Subsearch<'a, T>) {
        let part = self.parts.len();
        self.insert_part(part, subsearch);
        if self.fixed_width <= Some(1) {
            self.add_slice(part, self.parts[part].copies[0], subsearch.opening, 0);
        }
    }

    /// Goes on after the opening. The `later` subsearches get the first slices of each cycle.
    pub fn start_cycles(&mut self, later: &[Subsearch<'a, T>]) {
        // Each opening so far was one slice of one copy.
        let opened = self.slices as usize;
        for (part, &subsearch) in later.iter().enumerate() {
            self.insert_part(part, subsearch);
        }
        while Some(self.subsearches.len()) < self.fixed_width {
            self.add_copy(self.busiest_part());
        }
        self.open_new_copies(opened);
        self.has_cycles = true;
    }

    /// Gives each copy from the number `first` on an opening slice, the oldest copy first. An easy target then takes the same
    /// steps at any width.
    fn open_new_copies(&mut self, first: usize) {
        let parts = self.parts.iter().enumerate();
        let copies = parts.flat_map(|(part, own)| own.copies.iter().map(move |&copy| (copy, part)));
        for (copy, part) in copies.sorted_unstable().skip(first) {
            self.add_slice(part, copy, self.subsearches[copy].opening, 0);
        }
    }

    pub fn has_budget(&self) -> bool {
        self.steps_left.is_some()
    }

    /// Takes steps out of the budget, which other work has spent.
    pub fn charge(&mut self, steps: u64) {
        self.steps_left = self
            .steps_left
            .filter(|&left| left > steps)
            .map(|left| left - steps);
    }

    /// `None` at the end of the budget, at the end of the opening, at a pause, and while the next cycle waits for an earlier one.
    pub fn next_slice(&mut self) -> Option<TimeSlice> {
        let awaited = self.unfinished.len().saturating_sub(OPEN_CYCLES);
        let has_ended = self.unfinished[awaited] == 0;
        let is_paused = self.seconds >= self.pause;
        if self.queue.is_empty() && self.has_cycles && !is_paused && self.has_budget() && has_ended
        {
            self.add_cycle(awaited);
        }
        self.queue.pop_front()
    }

    /// `has_descended` says whether the copy's descent is over.
    pub fn end_slice(&mut self, slice: &TimeSlice, has_descended: bool) {
        self.unfinished[slice.cycle] -= 1;
        let descended_in = &mut self.parts[slice.part].descended_in;
        if has_descended && descended_in.is_none_or(|cycle| slice.cycle < cycle) {
            *descended_in = Some(slice.cycle);
        }
    }

    /// All cycles up to `last_known` have ended.
    fn add_cycle(&mut self, last_known: usize) {
        let width = self.width(last_known);
        let all_shares: f64 = self.parts.iter().map(|part| part.subsearch.share).sum();
        let longest = self.parts[self.busiest_part()].share_of_each();
        // Early slices are short, so that no subsearch waits much longer than the search has run.
        let seconds = SLICE_SECONDS.min(self.seconds);
        self.unfinished.push(0);
        for index in 0..self.parts.len() {
            let part = &self.parts[index];
            let copies = part.copies.len();
            let wanted = (width * (part.subsearch.share / all_shares)).ceil() as usize;
            let missing = wanted.saturating_sub(copies);
            // Equal slices keep a stated number of cores busy. The shares are then rounded to whole copies.
            let are_equal = self.fixed_width > Some(self.parts.len());
            let of_longest = if are_equal {
                1.0
            } else {
                part.share_of_each() / longest
            };
            let steps = part.subsearch.steps_in(seconds * of_longest);
            for place in 0..copies {
                // The n-th copy is made of the (n / 2)-th, so that all have about as many descendants.
                let is_child = |&child: &usize| child / 2 % copies == place;
                let children = (copies..copies + missing).filter(is_child).count();
                self.add_slice(index, self.parts[index].copies[place], steps, children);
            }
        }
    }

    /// The copies that a search which widens should have, before they are rounded up for each part.
    fn width(&self, last_known: usize) -> f64 {
        if self.fixed_width.is_some() {
            return 0.0;
        }
        let has_descended =
            |part: &Part<T>| part.descended_in.is_some_and(|cycle| cycle <= last_known);
        if self.parts.iter().all(has_descended) {
            return width::after_descent(self.seconds);
        }
        let descents = self
            .parts
            .iter()
            .map(|part| part.subsearch.descent_seconds());
        width::during_descent(self.seconds, descents.fold(0.0, f64::max))
    }

    /// The part with the most work for each of its copies.
    fn busiest_part(&self) -> usize {
        let work = |&part: &usize| self.parts[part].share_of_each();
        let parts = 0..self.parts.len();
        parts
            .max_by(|a, b| work(a).total_cmp(&work(b)))
            .unwrap_or(0)
    }

    fn insert_part(&mut self, place: usize, subsearch: Subsearch<'a, T>) {
        let part = Part {
            subsearch,
            copies: Vec::new(),
            descended_in: None,
        };
        self.parts.insert(place, part);
        self.add_copy(place);
    }

    fn add_copy(&mut self, part: usize) {
        let part = &mut self.parts[part];
        part.copies.push(self.subsearches.len());
        self.subsearches.push(part.subsearch);
        self.bytes += part.subsearch.bytes();
    }

    /// For one copy of a part. At its end, up to `children` copies are made, as far as there is room.
    fn add_slice(&mut self, part: usize, copy: usize, steps: u64, children: usize) {
        let Some(left) = self.steps_left else {
            return;
        };
        let subsearch = self.parts[part].subsearch;
        let replicas = subsearch.setup.replicas as u64;
        let wanted = steps.next_multiple_of(replicas);
        let steps = wanted.min(left - left % replicas);
        self.steps_left = (wanted < left).then(|| left - steps);
        let copies = self.subsearches.len();
        for _ in 0..children {
            let has_room = self.bytes + subsearch.bytes() <= limits::COPIES_BYTES;
            if has_room && self.subsearches.len() < limits::COPIES && self.has_budget() {
                self.add_copy(part);
            }
        }
        let cycle = self.unfinished.len() - 1;
        self.queue.push_back(TimeSlice {
            number: self.slices,
            copy,
            steps_before: self.steps,
            new_copies: copies..self.subsearches.len(),
            steps,
            copies,
            cycle,
            part,
        });
        self.unfinished[cycle] += 1;
        self.slices += 1;
        self.steps += steps;
        self.seconds += subsearch.seconds(steps);
    }
}

impl<T: Target> Part<'_, T> {
    fn share_of_each(&self) -> f64 {
        self.subsearch.share / self.copies.len() as f64
    }
}
