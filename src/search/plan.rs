//! The sequence of turns that makes a search: which copy takes how many steps, and when further copies are made.
//!
//! It follows from the puzzle and the options alone, never from the clock, the threads or what a turn finds.
//!
//! First each subsearch has its opening turn. Then come *cycles*, in which each copy has one turn. A cycle lasts as
//! many turns' time as the search is wide, and its steps go to the subsearches by their shares. A subsearch whose
//! part is longer than one turn has several copies.

use std::collections::VecDeque;

use super::solver::Solver;
use super::subsearch::Subsearch;
use crate::base::limits;

// The constants here were chosen once, and are not tuned. Try a change on `hit/pandiagonal-11`, `hit/franklin:16`
// and `hit/given-36` in `benches/hits/`.
// Seconds are those of `Subsearch::seconds`.

/// After a hit, other threads may have to finish turns this long.
const TURN_SECONDS: f64 = 0.05;
/// The width is the root of the seconds so far over this, rounded up. One core pays for every copy that is made
/// while the replicas are still descending, so a search widens slowly.
const NARROW_SECONDS: f64 = 0.3;
/// On large puzzles, the time of so many descents stands in for that.
const NARROW_DESCENTS: u64 = 2;

/// The steps of a ladder that has the run to itself.
const ENDLESS_TURN: u64 = 1 << 60;

pub struct Turn {
    /// Its place in the sequence.
    pub number: u64,
    pub copy: usize,
    /// Over all replicas, of which it is a multiple.
    pub steps: u64,
    /// The steps of all earlier turns.
    pub steps_before: u64,
    /// The copies that exist when it starts.
    pub copies: usize,
    /// The number of a new copy, to be made of this one when the turn is over.
    pub new_copy: Option<usize>,
}

struct Part<'a> {
    subsearch: Subsearch<'a>,
    copies: Vec<usize>,
}

pub struct Plan<'a> {
    /// In the order of their turns within a cycle.
    parts: Vec<Part<'a>>,
    /// What is left of the opening or the cycle.
    queue: VecDeque<Turn>,
    has_cycles: bool,
    widens: bool,
    /// These count all that has been planned.
    turns: u64,
    copies: usize,
    steps: u64,
    seconds: f64,
    bytes: usize,
    /// `None` once the last turn that the budget allows is planned.
    steps_left: Option<u64>,
}

impl<'a> Plan<'a> {
    /// The opening. The i-th subsearch has the copy i.
    pub fn new(solver: &Solver, subsearches: &[Subsearch<'a>]) -> Self {
        let mut plan = Self {
            parts: Vec::new(),
            queue: VecDeque::new(),
            has_cycles: false,
            widens: solver.widens(),
            turns: 0,
            copies: 0,
            steps: 0,
            seconds: 0.0,
            bytes: 0,
            steps_left: Some(solver.max_steps.unwrap_or(u64::MAX)),
        };
        for &subsearch in subsearches {
            let copy = plan.add_copy(&subsearch);
            plan.parts.push(Part {
                subsearch,
                copies: vec![copy],
            });
            plan.add_turn(&subsearch, copy, subsearch.opening, false);
        }
        plan
    }

    pub fn has_budget(&self) -> bool {
        self.steps_left.is_some()
    }

    /// Goes on after the opening. The folds get the next numbers of copies, and the first turns of each cycle.
    pub fn start_cycles(&mut self, folds: &[Subsearch<'a>]) {
        for (place, &subsearch) in folds.iter().enumerate() {
            let copies = vec![self.add_copy(&subsearch)];
            self.parts.insert(place, Part { subsearch, copies });
        }
        self.has_cycles = true;
    }

    fn add_copy(&mut self, subsearch: &Subsearch) -> usize {
        self.bytes += subsearch.bytes();
        self.copies += 1;
        self.copies - 1
    }

    /// Returns the new copy, if one is wanted and there is room for it.
    fn add_turn(
        &mut self,
        subsearch: &Subsearch,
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
        self.queue.push_back(Turn {
            number: self.turns,
            copy,
            steps,
            steps_before: self.steps,
            copies,
            new_copy,
        });
        self.turns += 1;
        self.steps += steps;
        self.seconds += subsearch.seconds(steps);
        new_copy
    }

    fn width(&self) -> f64 {
        if !self.widens {
            return 1.0;
        }
        let descents = |part: &Part| {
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
        if let [Part { subsearch, .. }] = self.parts[..]
            && !self.widens
        {
            self.add_turn(&subsearch, 0, ENDLESS_TURN, false);
            return;
        }
        let width = self.width();
        let mut parts = std::mem::take(&mut self.parts);
        let seconds = |part: &Part| part.subsearch.seconds(part.subsearch.share);
        let all_seconds: f64 = parts.iter().map(seconds).sum();
        for part in &mut parts {
            let steps = part.subsearch.share as f64 * width * TURN_SECONDS / all_seconds;
            let copies = part.copies.len();
            let wanted = (width * (seconds(part) / all_seconds)).ceil() as usize;
            for place in 0..copies {
                // The n-th copy is made of the (n / 2)-th, so that all have about as many descendants.
                let wants_copy = copies < wanted && place == copies / 2;
                let steps = (steps / copies as f64).ceil() as u64;
                let new_copy =
                    self.add_turn(&part.subsearch, part.copies[place], steps, wants_copy);
                part.copies.extend(new_copy);
            }
        }
        self.parts = parts;
    }
}

impl Iterator for Plan<'_> {
    type Item = Turn;

    /// `None` at the end of the budget, and at the end of the opening until the cycles start.
    fn next(&mut self) -> Option<Turn> {
        if self.queue.is_empty() && self.has_cycles {
            self.add_cycle();
        }
        self.queue.pop_front()
    }
}
