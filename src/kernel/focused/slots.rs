//! The terms of each cell in rows of one length, so that a loop over them has no branch.

use crate::problem::{FreeTerm, Problem, partner};

/// A term that holds a cell. In a fold it may hold the cell's partner, and so fall when the cell rises.
#[derive(Clone, Copy)]
pub struct Slot(u32);

impl Slot {
    fn new(term: usize, is_mirrored: bool) -> Self {
        Self(2 * term as u32 + u32::from(is_mirrored))
    }

    #[inline(always)]
    pub fn term(self) -> usize {
        self.0 as usize / 2
    }

    #[inline(always)]
    pub fn is_mirrored(self) -> bool {
        self.0 % 2 == 1
    }

    /// What the term gains when the cell does.
    #[inline(always)]
    pub fn gain(self, of_cell: i64) -> i64 {
        if self.is_mirrored() {
            -of_cell
        } else {
            of_cell
        }
    }
}

/// For each cell, `depth` slots for its sums. Those that a cell does not need name a dummy term of weight 0, after
/// the last real one.
pub fn slots(problem: &Problem, is_sum: impl Fn(&FreeTerm) -> bool, depth: usize) -> Vec<Slot> {
    let mut slots = vec![Slot::new(problem.terms.len(), false); problem.cells() * depth];
    let mut counts = vec![0u8; problem.cells()];
    let mut add = |cell: usize, slot: Slot| {
        slots[cell * depth + usize::from(counts[cell])] = slot;
        counts[cell] += 1;
    };
    for (index, term) in problem
        .terms
        .iter()
        .enumerate()
        .filter(|(_, term)| is_sum(term))
    {
        for &cell in &term.cells {
            add(cell, Slot::new(index, false));
            if problem.is_folded() {
                add(partner(cell), Slot::new(index, true));
            }
        }
    }
    slots
}
