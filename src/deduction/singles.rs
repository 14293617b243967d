//! The cheapest deductions in a group. A cell's last candidate (a *naked single*) leaves the other cells, and a value
//! with one place left in a full group (a *hidden single*) goes there.

use std::hint::select_unpredictable;

use super::domains::Domains;
use super::groups::Group;
use crate::math::set::Set;

/// The ranks that some sets hold at least once, and at least twice.
#[derive(Default)]
struct Occurrences<const W: usize> {
    once: Set<W>,
    twice: Set<W>,
}

impl<const W: usize> Occurrences<W> {
    #[inline(always)]
    fn add(&mut self, set: Set<W>) {
        self.twice = self.twice | self.once & set;
        self.once = self.once | set;
    }
}

/// The ranks that exactly one of the sets holds.
#[inline(always)]
pub fn lone_ranks<const W: usize>(sets: impl Iterator<Item = Set<W>>) -> Set<W> {
    let mut occurrences = Occurrences::default();
    sets.for_each(|set| occurrences.add(set));
    occurrences.once - occurrences.twice
}

#[inline(always)]
pub fn prune<const W: usize>(group: &Group, domains: &mut Domains<W>) -> Option<()> {
    if let Some(copies) = &group.copies {
        return with_copies(&group.cells, copies, domains);
    }
    let mut placed = Occurrences::default();
    let mut open = Occurrences::default();
    for &cell in &group.cells {
        let set = domains.sets()[cell];
        let single = select_unpredictable(set.is_single(), set, Set::EMPTY);
        placed.add(single);
        open.add(set - single);
    }
    placed.twice.is_empty().then_some(())?;
    let hidden = match group.is_full {
        true => open.once - open.twice - placed.once,
        false => Set::EMPTY,
    };
    if !(open.once & placed.once | hidden).is_empty() {
        for &cell in &group.cells {
            let set = domains.sets()[cell];
            if !(set & hidden).is_empty() {
                (set & hidden).is_single().then_some(())?;
                domains.keep(cell, hidden)?;
            } else if !set.is_single() {
                domains.remove(cell, placed.once)?;
            }
        }
    }
    let has_all = open.once | placed.once == Set::below(group.cells.len());
    (has_all || !group.is_full).then_some(())
}

/// Removes the ranks whose copies are all placed.
#[inline(never)]
fn with_copies<const W: usize>(
    cells: &[usize],
    copies: &[usize],
    domains: &mut Domains<W>,
) -> Option<()> {
    let mut left = copies.to_vec();
    let mut used_up = Set::EMPTY;
    let sets = cells.iter().map(|&cell| domains.sets()[cell]);
    for rank in sets.filter(|set| set.is_single()).map(Set::first) {
        left[rank] = left[rank].checked_sub(1)?;
        if left[rank] == 0 {
            used_up.insert(rank);
        }
    }
    for &cell in cells {
        if !domains.sets()[cell].is_single() {
            domains.remove(cell, used_up)?;
        }
    }
    Some(())
}
