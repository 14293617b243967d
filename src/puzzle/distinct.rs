//! The distinct groups of a sudoku, indexed for quick deduction. All puzzles of a file share one index.

use itertools::Itertools;

use super::Term;
use crate::math::bits::set_of;

/// Overlaps are listed until they hold this many cells. Only a puzzle with thousands of its own groups has
/// more, and then goes without some deductions.
const MOST_OVERLAP_CELLS: usize = 4_000_000;

#[derive(Debug, Clone)]
pub struct DistinctGroups {
    /// Each distinct group, as the index of its term.
    pub terms: Vec<usize>,
    /// For each cell, the groups that hold it, as indices into `terms`.
    pub of_cell: Vec<Vec<usize>>,
    pub overlaps: Vec<Overlap>,
    /// Only for a small grid.
    pub masks: Option<Masks>,
}

/// Up to this many digits, the cells of a grid fit in the bits of a `u128`.
pub const MOST_MASKED_DIGITS: usize = 11;

/// The groups as sets of cells.
#[derive(Debug, Clone)]
pub struct Masks {
    /// The *full* groups, which hold every digit. There are at most 64.
    pub full_groups: Vec<u128>,
    pub cells: Vec<CellMasks>,
}

#[derive(Debug, Clone, Default)]
pub struct CellMasks {
    pub itself: u128,
    /// The cells of all its groups.
    pub neighbours: u128,
    /// As bits, its groups among [`Masks::full_groups`].
    pub full_groups: u64,
}

impl Masks {
    fn new<'a>(
        groups: impl Iterator<Item = &'a Term>,
        digits: usize,
        cells: usize,
    ) -> Option<Self> {
        if digits > MOST_MASKED_DIGITS || cells != digits * digits {
            return None;
        }
        let alone = |cell: usize| CellMasks {
            itself: 1 << cell,
            ..CellMasks::default()
        };
        let mut cells = (0..cells).map(alone).collect_vec();
        let mut full_groups = Vec::new();
        for group in groups {
            let mask = set_of(group.cells.iter().map(|&cell| cell as u32));
            let mut bit = 0;
            if group.cells.len() == digits {
                bit = 1u64.checked_shl(full_groups.len() as u32)?;
                full_groups.push(mask);
            }
            for &cell in &group.cells {
                cells[cell].neighbours |= mask;
                cells[cell].full_groups |= bit;
            }
        }
        (!full_groups.is_empty()).then_some(Self { full_groups, cells })
    }
}

/// Two groups that share several cells.
#[derive(Debug, Clone)]
pub struct Overlap {
    pub shared: Vec<usize>,
    /// The other cells of each. The first group holds every digit.
    pub rests: [Vec<usize>; 2],
    pub is_second_full: bool,
}

impl DistinctGroups {
    pub fn new(all: &[Term], digits: usize, cells: usize) -> Self {
        let terms = all
            .iter()
            .positions(|term| term.is_distinct())
            .collect_vec();
        let mut of_cell = vec![Vec::new(); cells];
        for (group, &term) in terms.iter().enumerate() {
            for &cell in &all[term].cells {
                of_cell[cell].push(group);
            }
        }
        let is_full = |term: usize| all[term].cells.len() == digits;
        let mut overlaps = Vec::new();
        let mut size = 0;
        'listing: for first in terms.iter().copied().filter(|&term| is_full(term)) {
            let groups = all[first].cells.iter().flat_map(|&cell| &of_cell[cell]);
            let meetings = groups.map(|&group| &terms[group]);
            for (count, &second) in meetings.sorted_unstable().dedup_with_count() {
                // Two full groups are listed once.
                if count < 2 || is_full(second) && second <= first {
                    continue;
                }
                let is_in = |term: usize, cell: &usize| all[term].cells.binary_search(cell).is_ok();
                let (shared, rest) = all[first]
                    .cells
                    .iter()
                    .partition(|cell| is_in(second, cell));
                let others = all[second].cells.iter().copied();
                let other_rest = others.filter(|cell| !is_in(first, cell));
                overlaps.push(Overlap {
                    shared,
                    rests: [rest, other_rest.collect()],
                    is_second_full: is_full(second),
                });
                size += 2 * digits;
                if size > MOST_OVERLAP_CELLS {
                    break 'listing;
                }
            }
        }
        Self {
            masks: Masks::new(terms.iter().map(|&term| &all[term]), digits, cells),
            terms,
            of_cell,
            overlaps,
        }
    }

    /// Whether two cells share a group, and so hold different digits.
    pub fn differ(&self, a: usize, b: usize) -> bool {
        self.of_cell[a]
            .iter()
            .any(|group| self.of_cell[b].binary_search(group).is_ok())
    }
}
