//! The candidates of each cell: pruned by propagation, and restored on backtracking.

use super::groups::Groups;
use crate::formula::Range;
use crate::math::set::Set;

pub struct Domains<'a, const W: usize> {
    pub(super) groups: &'a Groups,
    /// For each cell.
    watchers: &'a [Vec<Watchers>],
    sets: Vec<Set<W>>,
    /// Each change, as its cell and the set that it had.
    trail: Vec<(usize, Set<W>)>,
    /// For each block of propagators, as bits, those to run again.
    pub(super) due: Vec<u64>,
    /// The cell that would have lost its last candidate.
    pub(super) emptied: Option<usize>,
    pub(super) scratch: Scratch<W>,
}

/// As bits, the propagators of a block that are due when a cell loses a candidate, and when it has only one left.
pub(super) struct Watchers {
    pub block: usize,
    pub of_change: u64,
    pub of_last: u64,
}

/// Room for the propagators to work in.
#[derive(Default)]
pub(super) struct Scratch<const W: usize> {
    pub sets: Vec<Set<W>>,
    pub reach: Vec<Set<W>>,
    pub ranges: Vec<Range>,
    pub words: Vec<u64>,
}

impl<'a, const W: usize> Domains<'a, W> {
    pub(super) fn new(
        groups: &'a Groups,
        watchers: &'a [Vec<Watchers>],
        blocks: usize,
        sets: Vec<Set<W>>,
    ) -> Self {
        Self {
            due: vec![0; blocks],
            trail: Vec::with_capacity(4 * sets.len()),
            emptied: None,
            scratch: Scratch::default(),
            groups,
            watchers,
            sets,
        }
    }

    #[inline(always)]
    pub fn sets(&self) -> &[Set<W>] {
        &self.sets
    }

    pub fn into_sets(self) -> Vec<Set<W>> {
        self.sets
    }

    #[inline(always)]
    pub fn union(&self, cells: &[usize]) -> Set<W> {
        let sets = cells.iter().map(|&cell| self.sets[cell]);
        sets.fold(Set::EMPTY, |union, set| union | set)
    }

    /// A point to come back to. No propagator may be due there.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for (cell, set) in self.trail.drain(mark..).rev() {
            self.sets[cell] = set;
        }
        self.due.fill(0);
        self.emptied = None;
    }

    /// Keeps those candidates of a cell that are `allowed`. Returns `None` if there are none.
    #[inline(always)]
    pub fn keep(&mut self, cell: usize, allowed: Set<W>) -> Option<()> {
        self.remove(cell, self.sets[cell] - allowed)
    }

    /// Returns `None` if the cell would have no candidate left.
    #[inline(always)]
    pub fn remove(&mut self, cell: usize, ranks: Set<W>) -> Option<()> {
        if (self.sets[cell] & ranks).is_empty() {
            return Some(());
        }
        self.change(cell, self.sets[cell] - ranks)
    }

    #[inline]
    fn change(&mut self, cell: usize, after: Set<W>) -> Option<()> {
        if after.is_empty() {
            self.emptied = Some(cell);
            return None;
        }
        self.trail.push((cell, self.sets[cell]));
        self.sets[cell] = after;
        let is_last = after.is_single();
        for watchers in &self.watchers[cell] {
            self.due[watchers.block] |=
                std::hint::select_unpredictable(is_last, watchers.of_last, watchers.of_change);
        }
        Some(())
    }

    /// The cells that have lost a candidate since a mark.
    pub(super) fn changed_since(&self, mark: usize) -> impl Iterator<Item = usize> {
        self.trail[mark..].iter().map(|change| change.0)
    }
}
