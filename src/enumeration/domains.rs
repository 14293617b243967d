//! The ranks that each cell may still hold, pruned by propagation and restored on backtracking.
//!
//! Each restriction returns `None` at a dead end.

use std::collections::VecDeque;

use super::network::{Network, Propagator};
use crate::formula::{Formula, Range};
use crate::math::set::Set;
use crate::puzzle::Equation;

/// A rule with more open cells is only tested as a whole, as a test of each rank would cost more than it saves.
const MOST_OPEN_CELLS: usize = 12;

pub struct Domains<'a, const W: usize> {
    network: &'a Network<'a>,
    pub sets: Vec<Set<W>>,
    /// Each change, as its cell and the set that it had.
    trail: Vec<(usize, Set<W>)>,
    /// Cells that have one rank left, which the other cells of their groups have yet to lose.
    settled: Vec<usize>,
    /// The propagators to run again, and for each whether it is among them.
    due: VecDeque<usize>,
    is_due: Vec<bool>,
}

impl<'a, const W: usize> Domains<'a, W> {
    pub fn new(network: &'a Network<'a>, sets: Vec<Set<W>>) -> Self {
        Self {
            network,
            settled: (0..sets.len())
                .filter(|&cell| sets[cell].is_single())
                .collect(),
            sets,
            trail: Vec::new(),
            due: (0..network.propagators.len()).collect(),
            is_due: vec![true; network.propagators.len()],
        }
    }

    /// A point to come back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (cell, set) in self.trail.drain(mark..).rev() {
            self.sets[cell] = set;
        }
        self.settled.clear();
        for propagator in self.due.drain(..) {
            self.is_due[propagator] = false;
        }
    }

    #[inline]
    pub fn keep(&mut self, cell: usize, allowed: Set<W>) -> Option<()> {
        let before = self.sets[cell];
        let after = before & allowed;
        if after == before {
            return Some(());
        }
        if after.is_empty() {
            return None;
        }
        self.trail.push((cell, before));
        self.sets[cell] = after;
        if after.is_single() {
            self.settled.push(cell);
        }
        for &propagator in &self.network.of_cell[cell] {
            if !self.is_due[propagator] {
                self.is_due[propagator] = true;
                self.due.push_back(propagator);
            }
        }
        Some(())
    }

    /// Prunes until no propagator rules out any more.
    pub fn propagate(&mut self) -> Option<()> {
        let network = self.network;
        loop {
            while let Some(cell) = self.settled.pop() {
                self.use_up(cell)?;
            }
            let Some(propagator) = self.due.pop_front() else {
                return Some(());
            };
            self.is_due[propagator] = false;
            match &network.propagators[propagator] {
                Propagator::Sum(equation) => self.bound(equation)?,
                Propagator::Distinct {
                    cells,
                    copies: None,
                } if cells.len() >= network.alphabet.len() => self.place_all(cells)?,
                Propagator::Distinct { .. } => {}
                Propagator::Rule(cells, cost) => self.meet(cells, cost)?,
            }
        }
    }

    /// Removes a settled cell's rank from the other cells of each group that has no further copy of it.
    fn use_up(&mut self, cell: usize) -> Option<()> {
        let network = self.network;
        let own = self.sets[cell];
        for &propagator in &network.of_cell[cell] {
            let Propagator::Distinct { cells, copies } = &network.propagators[propagator] else {
                continue;
            };
            if let Some(copies) = copies {
                let holders = cells
                    .iter()
                    .filter(|&&other| self.sets[other] == own)
                    .count();
                if copies[own.first()].checked_sub(holders)? > 0 {
                    continue;
                }
            }
            for &other in *cells {
                let is_holder = other == cell || copies.is_some() && self.sets[other] == own;
                if !is_holder {
                    self.keep(other, self.sets[other] - own)?;
                }
            }
        }
        Some(())
    }

    /// Where every rank must stand once, one that has a single place left goes there.
    fn place_all(&mut self, cells: &[usize]) -> Option<()> {
        let mut once = Set::EMPTY;
        let mut twice = Set::EMPTY;
        for &cell in cells {
            twice = twice | once & self.sets[cell];
            once = once | self.sets[cell];
        }
        if (once.len() as usize) < cells.len() {
            return None;
        }
        for &cell in cells {
            let own = self.sets[cell] - twice;
            if !own.is_empty() {
                own.is_single().then_some(())?;
                self.keep(cell, own)?;
            }
        }
        Some(())
    }

    /// Removes a rank if the ranges of the other cells cannot satisfy a rule with it.
    fn meet(&mut self, cells: &[usize], cost: &Formula) -> Option<()> {
        let alphabet = self.network.alphabet;
        let range = |set: Set<W>| Range::new(alphabet[set.first()], alphabet[set.last()]);
        let whole = cost.range(&|index| range(self.sets[cells[index]]));
        if whole.least > 0 {
            return None;
        }
        let open = cells.iter().filter(|&&cell| !self.sets[cell].is_single());
        if whole.most == 0 || open.count() > MOST_OPEN_CELLS {
            return Some(());
        }
        for (index, &cell) in cells.iter().enumerate() {
            if self.sets[cell].is_single() {
                continue;
            }
            let may_hold = |&rank: &usize| {
                cost.may_hold(&|own| {
                    if own == index {
                        Range::only(alphabet[rank])
                    } else {
                        range(self.sets[cells[own]])
                    }
                })
            };
            let allowed = Set::of(self.sets[cell].members().filter(may_hold));
            self.keep(cell, allowed)?;
        }
        Some(())
    }

    /// Removes a rank if the other cells of a sum cannot make up the rest.
    fn bound(&mut self, equation: &Equation) -> Option<()> {
        let alphabet = self.network.alphabet;
        let part = |rank: usize, by: i64| {
            let value = i128::from(alphabet[rank]);
            value
                * if equation.power == 1 {
                    i128::from(by)
                } else {
                    i128::from(by) * value
                }
        };
        let range = |set: Set<W>, by: i64| {
            let ends = [part(set.first(), by), part(set.last(), by)];
            // A square may be least between the ends.
            let dips = equation.power == 2 && alphabet[set.first()] < 0 && !set.is_single();
            (
                if dips { 0 } else { ends[0].min(ends[1]) },
                ends[0].max(ends[1]),
            )
        };
        // How far the total lies above the least sum, and below the greatest.
        let mut above = equation.total;
        let mut below = -equation.total;
        for &(cell, by) in &equation.cells {
            let (low, high) = range(self.sets[cell], by);
            above -= low;
            below += high;
        }
        if above < 0 || below < 0 {
            return None;
        }
        for &(cell, by) in &equation.cells {
            let set = self.sets[cell];
            let (low, high) = range(set, by);
            if high - low <= above.min(below) {
                continue;
            }
            let least = high - below;
            let most = low + above;
            let allowed = if equation.power == 1 && by == 1 {
                let start = alphabet.partition_point(|&value| i128::from(value) < least);
                let end = alphabet.partition_point(|&value| i128::from(value) <= most);
                Set::below(end) - Set::below(start)
            } else {
                Set::of(
                    set.members()
                        .filter(|&rank| (least..=most).contains(&part(rank, by))),
                )
            };
            self.keep(cell, allowed)?;
        }
        Some(())
    }
}
