//! The fast path for proofs in a small sudoku of distinct groups alone: backtracking on bit planes.

use super::collector::Enumeration;
use super::node::Rank;
use crate::deduction::{Placer, Planes};
use crate::math::bits::members;

/// One search for up to `wanted` solutions.
pub struct PlaneSearch<'a> {
    pub placer: Placer<'a>,
    pub wanted: u64,
    pub most_steps: u64,
    pub found: Enumeration,
    /// It gets the first solution.
    pub first: &'a mut [Rank],
}

impl PlaneSearch<'_> {
    /// Returns whether it has tried everything, and so has stopped neither for its solutions nor for its steps.
    pub fn run(&mut self, mut planes: Planes) -> bool {
        while let Some(pairs) = self.placer.place_singles(&mut planes) {
            if planes.open == 0 {
                if self.found.solutions == 0 {
                    for (rank, digit) in self.first.iter_mut().zip(self.placer.digits) {
                        *rank = digit.into();
                    }
                }
                self.found.solutions += 1;
                return self.found.solutions < self.wanted;
            }
            if self.found.steps == self.most_steps {
                return false;
            }
            self.found.steps += 1;
            let cell = self.tightest(&planes, pairs);
            let digit = planes.candidates(cell).next().unwrap_or(0);
            let mut tried = planes.clone();
            if self.placer.place(&mut tried, cell, digit).is_some() && !self.run(tried) {
                return false;
            }
            planes.rule_out(cell, digit);
        }
        true
    }

    /// Of the cells with two digits left, the one with the most such neighbours. Without any, one with the fewest.
    fn tightest(&self, planes: &Planes, pairs: u128) -> usize {
        let links = |&cell: &usize| (self.placer.masks.neighbours(cell) & pairs).count_ones();
        members(pairs)
            .max_by_key(links)
            .or_else(|| members(planes.open).min_by_key(|&cell| planes.candidates(cell).count()))
            .unwrap_or(0)
    }
}
