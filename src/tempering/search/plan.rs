//! The sequence of slices that makes a search: which copy takes how many steps, and when further copies are made.
//!
//! It follows from the targets and the options alone, never from the clock, the threads or what a slice finds.
//!
//! First each subsearch has its opening slice. Then come *cycles*, in which each copy has one slice. A cycle lasts as
//! many slices' time as the search is wide, and its steps go to the subsearches by their shares. A subsearch whose
//! part is longer than one slice has several copies.

use std::collections::VecDeque;

use super::subsearch::Subsearch;
use crate::base::limits;
use crate::tempering::options::Tempering;
use crate::tempering::target::Target;

// The constants here were chosen once, and are not tuned. Try a change on `hit/pandiagonal-11`, `hit/franklin:16`
// and `hit/given-36` in `benches/hits/`.
// Seconds are those of `Subsearch::seconds`.

/// After a hit, other threads may have to finish slices this long.
const SLICE_SECONDS: f64 = 0.05;
/// The width is the root of the seconds so far over this, rounded up. One core pays for every copy that is made
/// while the replicas are still descending, so a search widens slowly.
const NARROW_SECONDS: f64 = 0.3;
/// On large targets, the time of this many descents stands in for that.
const NARROW_DESCENTS: u64 = 2;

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
    /// The number of a new copy, to be made of this one when the slice is over.
    pub new_copy: Option<usize>,
}

struct Part<'a, T> {
    subsearch: Subsearch<'a, T>,
    copies: Vec<usize>,
}

pub struct Plan<'a, T> {
    /// In the order of their slices within a cycle.
    parts: Vec<Part<'a, T>>,
    /// What is left of the opening or the cycle.
    queue: VecDeque<TimeSlice>,
    has_cycles: bool,
    widens: bool,
    /// These count all that has been planned.
    slices: u64,
    copies: usize,
    steps: u64,
    seconds: f64,
    bytes: usize,
    /// `None` once the last slice that the budget allows is planned.
    steps_left: Option<u64>,
}

impl<'a, T: Target> Plan<'a, T> {
    /// The opening. The i-th subsearch has the copy i.
    pub fn new(options: &Tempering, subsearches: &[Subsearch<'a, T>]) -> Self {
        let mut plan = Self {
            parts: Vec::new(),
            queue: VecDeque::new(),
            has_cycles: false,
            widens: options.widens(),
            slices: 0,
            copies: 0,
            steps: 0,
            seconds: 0.0,
            bytes: 0,
            steps_left: Some(options.max_steps.unwrap_or(u64::MAX)),
        };
        for &subsearch in subsearches {
            let copy = plan.add_copy(&subsearch);
            plan.parts.push(Part {
                subsearch,
                copies: vec![copy],
            });
            plan.add_slice(&subsearch, copy, subsearch.opening, false);
        }
        plan
    }

    pub fn has_budget(&self) -> bool {
        self.steps_left.is_some()
    }

    /// Goes on after the opening. The `later` subsearches get the next numbers of copies, and the first slices of each cycle.
    pub fn start_cycles(&mut self, later: &[Subsearch<'a, T>]) {
        for (place, &subsearch) in later.iter().enumerate() {
            let copies = vec![self.add_copy(&subsearch)];
            self.parts.insert(place, Part { subsearch, copies });
        }
        self.has_cycles = true;
    }

    fn add_copy(&mut self, subsearch: &Subsearch<T>) -> usize {
        self.bytes += subsearch.bytes();
        self.copies += 1;
        self.copies - 1
    }

    /// Returns the new copy, if one is wanted and there is room for it.
    fn add_slice(
        &mut self,
        subsearch: &Subsearch<T>,
        copy: usize,
        steps: u64,
        wants_copy: bool,
    ) -> Option<usize> {
        let replicas = subsearch.setup.replicas as u64;
        let left = self.steps_left?;
        let wanted = steps.next_multiple_of(replicas);
        let steps = wanted.min(left - left % replicas);
        self.steps_left = (wanted < left).then(|| left - steps);
        let copies = self.copies;
        let has_room =
            self.bytes + subsearch.bytes() <= limits::COPIES_BYTES && copies < limits::THREADS;
        let new_copy =
            (wants_copy && has_room && self.has_budget()).then(|| self.add_copy(subsearch));
        self.queue.push_back(TimeSlice {
            number: self.slices,
            copy,
            steps,
            steps_before: self.steps,
            copies,
            new_copy,
        });
        self.slices += 1;
        self.steps += steps;
        self.seconds += subsearch.seconds(steps);
        new_copy
    }

    fn width(&self) -> f64 {
        if !self.widens {
            return 1.0;
        }
        let descents = |part: &Part<T>| {
            part.subsearch
                .seconds(NARROW_DESCENTS * part.subsearch.descent())
        };
        let narrow = self
            .parts
            .iter()
            .map(descents)
            .fold(NARROW_SECONDS, f64::max);
        (self.seconds / narrow).sqrt().ceil()
    }

    fn add_cycle(&mut self) {
        let width = self.width();
        let mut parts = std::mem::take(&mut self.parts);
        let seconds = |part: &Part<T>| part.subsearch.seconds(part.subsearch.share);
        let all_seconds: f64 = parts.iter().map(seconds).sum();
        for part in &mut parts {
            let steps = part.subsearch.share as f64 * width * SLICE_SECONDS / all_seconds;
            let copies = part.copies.len();
            let wanted = (width * (seconds(part) / all_seconds)).ceil() as usize;
            for place in 0..copies {
                // The n-th copy is made of the (n / 2)-th, so that all have about as many descendants.
                let wants_copy = copies < wanted && place == copies / 2;
                let steps = (steps / copies as f64).ceil() as u64;
                let new_copy =
                    self.add_slice(&part.subsearch, part.copies[place], steps, wants_copy);
                part.copies.extend(new_copy);
            }
        }
        self.parts = parts;
    }
}

impl<T: Target> Iterator for Plan<'_, T> {
    type Item = TimeSlice;

    /// `None` at the end of the budget, and at the end of the opening until the cycles start.
    fn next(&mut self) -> Option<TimeSlice> {
        if self.queue.is_empty() && self.has_cycles {
            self.add_cycle();
        }
        self.queue.pop_front()
    }
}
