//! Locked candidates. If some cells must hold a value, and can do so only where they overlap a group, then the rest of
//! that group cannot hold it.

use itertools::Itertools;

use super::domains::Domains;
use super::groups::Groups;
use crate::math::set::Set;

/// How some cells meet each group that holds several of them.
pub struct Overlaps(Vec<Overlap>);

struct Overlap {
    /// The cells that are not in the group, and the group's other cells.
    own_rest: Vec<usize>,
    group_rest: Vec<usize>,
    is_group_full: bool,
}

impl Overlaps {
    pub fn new(cells: &[usize], groups: &Groups) -> Self {
        let cells = &cells.iter().copied().sorted_unstable().collect_vec();
        let mut overlaps = Vec::new();
        for (shared, group) in groups.meeting(cells) {
            if (2..group.cells.len()).contains(&shared) {
                overlaps.push(Overlap {
                    own_rest: without(cells, &group.cells),
                    group_rest: without(&group.cells, cells),
                    is_group_full: group.is_full,
                });
            }
        }
        Self(overlaps)
    }

    /// The cells in all its lists.
    pub fn size(&self) -> usize {
        let size = |overlap: &Overlap| overlap.own_rest.len() + overlap.group_rest.len();
        self.0.iter().map(size).sum()
    }

    /// The cells must hold each of the `required` ranks.
    #[inline]
    pub fn lock<const W: usize>(&self, required: Set<W>, domains: &mut Domains<W>) -> Option<()> {
        if required.is_empty() {
            return Some(());
        }
        for overlap in &self.0 {
            let locked = required - domains.union(&overlap.own_rest);
            if !(locked & domains.union(&overlap.group_rest)).is_empty() {
                for &cell in &overlap.group_rest {
                    domains.remove(cell, locked)?;
                }
            }
        }
        Some(())
    }

    /// The ranks that the cells must hold, because the rest of some full group cannot.
    #[inline]
    pub fn needed<const W: usize>(&self, domains: &Domains<W>) -> Set<W> {
        let all = Set::below(domains.groups.values.len());
        let of_full_groups = self.0.iter().filter(|overlap| overlap.is_group_full);
        let missing = of_full_groups.map(|overlap| all - domains.union(&overlap.group_rest));
        missing.fold(Set::EMPTY, |needed, own| needed | own)
    }
}

/// Both lists ascend.
fn without(cells: &[usize], others: &[usize]) -> Vec<usize> {
    let mut others = others.iter().peekable();
    let mut rest = cells.to_vec();
    rest.retain(|cell| {
        while others.next_if(|&other| other < cell).is_some() {}
        others.peek() != Some(&cell)
    });
    rest
}
