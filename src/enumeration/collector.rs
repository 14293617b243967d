//! What an enumeration has found, and the limits that end it.

use std::ops::ControlFlow::{self, Break, Continue};

use rayon::ThreadPool;
use rayon::prelude::*;

use super::node::Rank;
use super::walker::{Allowance, Walked, Walker};

#[derive(Debug, Clone, Default)]
pub struct Enumeration {
    pub solutions: u64,
    /// Values tried.
    pub steps: u64,
    /// Whether there can be no further solution.
    pub is_complete: bool,
}

impl Enumeration {
    /// That of a puzzle which is known to have no solution.
    pub const NONE: Self = Self {
        solutions: 0,
        steps: 0,
        is_complete: true,
    };
}

/// Takes each solution with the counts so far, and returns whether to go on.
pub type Take<'a> = dyn FnMut(&[Rank], &Enumeration) -> bool + 'a;

pub struct Limits<'a> {
    pub steps: u64,
    /// How many solutions are taken. With `None` the first is taken, and all others are only counted.
    pub solutions: Option<u64>,
    /// It is asked only if the enumeration lasts.
    pub threads: &'a dyn Fn() -> usize,
    /// It is asked every few milliseconds.
    pub keep_going: &'a mut dyn FnMut(&Enumeration) -> bool,
}

/// Counts what the walkers find, in their order, and holds them to the limits.
pub struct Collector<'a, 'b, 'c> {
    pub found: Enumeration,
    pub steps_per_round: u64,
    pub limits: Limits<'a>,
    pub take: &'b mut Take<'c>,
}

impl Collector<'_, '_, '_> {
    /// Gives each of some walkers its steps of a round.
    pub fn walk(&mut self, walkers: &mut [Walker], pool: Option<&ThreadPool>) -> ControlFlow<()> {
        stop_unless(self.found.steps == 0 || (self.limits.keep_going)(&self.found))?;
        let allowance = self.allowance();
        // Near the limit of steps, what a walker may take depends on what those before it took.
        let has_steps =
            self.limits.steps - self.found.steps >= walkers.len() as u64 * self.steps_per_round;
        if let Some(pool) = pool.filter(|_| has_steps) {
            let walk = |walker: &mut Walker| walker.walk(allowance);
            let all: Vec<_> =
                pool.install(|| walkers.par_iter_mut().with_max_len(1).map(walk).collect());
            for (walker, walked) in walkers.iter().zip(all) {
                self.add(walked, walker.has_ended)?;
            }
        } else {
            for walker in walkers.iter_mut() {
                let walked = walker.walk(self.allowance());
                self.add(walked, walker.has_ended)?;
            }
        }
        Continue(())
    }

    fn allowance(&self) -> Allowance {
        let missing = self
            .limits
            .solutions
            .map(|wanted| wanted - self.found.solutions);
        Allowance {
            steps: self
                .steps_per_round
                .min(self.limits.steps - self.found.steps),
            solutions: missing.unwrap_or(u64::MAX),
            kept: missing.unwrap_or((self.found.solutions == 0).into()),
        }
    }

    fn add(&mut self, walked: Walked, has_ended: bool) -> ControlFlow<()> {
        let before = self.found.clone();
        for (steps, solution) in &walked.kept {
            self.found.steps = before.steps + steps;
            self.found.solutions += 1;
            let is_taken = self.limits.solutions.is_some() || self.found.solutions == 1;
            stop_unless(!is_taken || (self.take)(solution, &self.found))?;
            stop_unless(Some(self.found.solutions) != self.limits.solutions)?;
        }
        self.found.steps = before.steps + walked.steps;
        self.found.solutions = before.solutions + walked.solutions;
        stop_unless(has_ended || self.found.steps < self.limits.steps)
    }
}

fn stop_unless(goes_on: bool) -> ControlFlow<()> {
    if goes_on { Continue(()) } else { Break(()) }
}
