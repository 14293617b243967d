//! The cheapest deductions, on a grid of any size: a settled cell's digit leaves the rest of its
//! groups, and a digit with one place left in a full group goes there.

use std::hint::select_unpredictable;

use super::board::Proof;
use crate::math::bits::Word;
use crate::puzzle::Structure;

pub struct Singles<'a, W> {
    structure: &'a Structure,
    /// The cells whose digit has not yet left their groups, each with those groups.
    open: Vec<(usize, &'a [usize])>,
    groups: Vec<Digits<W>>,
}

/// What is known of the digits in one group.
#[derive(Clone, Copy, Default)]
struct Digits<W> {
    placed: W,
    /// Those that had one place left after the last sweep.
    hidden: W,
    /// Those that this sweep has met in open cells, at least once and at least twice.
    once: W,
    twice: W,
    is_full: bool,
}

impl<'a, W: Word> Singles<'a, W> {
    pub fn new(structure: &'a Structure, sets: &[W]) -> Self {
        let distinct_groups = structure.distinct_groups();
        let digits = |&term: &usize| Digits {
            is_full: structure.terms[term].cells.len() == structure.alphabet.len(),
            ..Digits::default()
        };
        // The givens come first, so that one sweep takes them all in.
        let groups_of_cells = distinct_groups.of_cell.iter().map(Vec::as_slice);
        let mut open: Vec<_> = groups_of_cells.enumerate().collect();
        itertools::partition(&mut open, |&(cell, _)| sets[cell].is_settled());
        Self {
            structure,
            open,
            groups: distinct_groups.terms.iter().map(digits).collect(),
        }
    }

    /// Whether every cell is settled.
    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// Deduces until nothing more follows.
    pub fn run(&mut self, sets: &mut [W]) -> Proof<()> {
        while self.sweep(sets)? | self.find_hidden() {}
        Ok(())
    }

    /// Prunes each open cell, and returns whether anything changed.
    fn sweep(&mut self, sets: &mut [W]) -> Proof<bool> {
        let none = W::zero();
        let all = &mut self.groups[..];
        let mut lost = none;
        let mut kept = 0;
        for index in 0..self.open.len() {
            let (cell, groups) = self.open[index];
            let set = prune(sets[cell], groups, all);
            if set.is_zero() {
                return Err(format!(
                    "{} has no candidate left",
                    self.structure.shape.name(cell)
                ));
            }
            lost = lost | sets[cell] & !set;
            sets[cell] = set;
            self.open[kept] = (cell, groups);
            kept += usize::from(!set.is_settled());
        }
        let has_settled = kept < self.open.len();
        self.open.truncate(kept);
        Ok(has_settled || lost != none)
    }

    /// Returns whether any digit is newly down to one place.
    fn find_hidden(&mut self) -> bool {
        let mut new = W::zero();
        for group in &mut self.groups {
            let once = std::mem::take(&mut group.once);
            let twice = std::mem::take(&mut group.twice);
            if group.is_full {
                let hidden = once & !twice & !group.placed;
                new = new | hidden & !group.hidden;
                group.hidden = hidden;
            }
        }
        !new.is_zero()
    }
}

/// Prunes a cell's candidates by its groups, and records in the groups what is left. No branch depends on the
/// candidates, as it could not be predicted.
#[inline(always)]
fn prune<W: Word>(set: W, groups: &[usize], all: &mut [Digits<W>]) -> W {
    let mut set = set;
    let mut hidden = W::zero();
    for &group in groups {
        set = set & !all[group].placed;
        hidden = hidden | all[group].hidden;
    }
    set = select_unpredictable((set & hidden).is_zero(), set, set & hidden);
    let placed = select_unpredictable(set.is_settled(), set, W::zero());
    for &group in groups {
        let digits = &mut all[group];
        digits.placed = digits.placed | placed;
        digits.twice = digits.twice | digits.once & set;
        digits.once = digits.once | set;
    }
    set
}
