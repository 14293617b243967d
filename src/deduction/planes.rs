//! The fast path for singles and locked candidates in a small sudoku. A digit's places are the bits of one word, its
//! *plane*.

use std::hint::select_unpredictable;

use itertools::Itertools;

use super::groups::Groups;
use crate::math::bits::{Word, members, set_of};
use crate::math::set::Set;

/// Up to this many digits, the cells of a grid fit in the bits of a `u128`.
const MOST_DIGITS: usize = 11;

/// The groups as sets of cells.
pub struct Masks {
    digits: usize,
    /// There are at most 64.
    full_groups: Vec<u128>,
    cells: Vec<CellMasks>,
}

struct CellMasks {
    itself: u128,
    /// The cells of all its groups.
    neighbours: u128,
    /// As bits, its groups among [`Masks::full_groups`].
    full_groups: u64,
}

impl Masks {
    pub(super) fn new(groups: &Groups) -> Option<Self> {
        let digits = groups.values.len();
        let has_copies = groups.all.iter().any(|group| group.copies.is_some());
        if digits > MOST_DIGITS || groups.of_cell.len() != digits * digits || has_copies {
            return None;
        }
        let alone = |cell: usize| CellMasks {
            itself: 1 << cell,
            neighbours: 0,
            full_groups: 0,
        };
        let mut cells = (0..digits * digits).map(alone).collect_vec();
        let mut full_groups = Vec::new();
        for group in &groups.all {
            let mask = set_of(group.cells.iter().map(|&cell| cell as u32));
            let mut bit = 0;
            if group.is_full {
                bit = 1u64.checked_shl(full_groups.len() as u32)?;
                full_groups.push(mask);
            }
            for &cell in &group.cells {
                cells[cell].neighbours |= mask;
                cells[cell].full_groups |= bit;
            }
        }
        (!full_groups.is_empty()).then_some(Self {
            digits,
            full_groups,
            cells,
        })
    }

    pub fn neighbours(&self, cell: usize) -> u128 {
        self.cells[cell].neighbours
    }
}

#[derive(Clone)]
pub struct Planes {
    /// For each digit, the cells that may hold it. Only the open ones count.
    places: [u128; MOST_DIGITS],
    /// For each digit, as bits, the full groups that still lack it.
    lacking: [u64; MOST_DIGITS],
    pub open: u128,
}

impl Planes {
    pub fn new(masks: &Masks) -> Self {
        let cells = u128::MAX >> (128 - masks.cells.len());
        let of_digit = |digit: usize| if digit < masks.digits { cells } else { 0 };
        Self {
            places: std::array::from_fn(of_digit),
            lacking: [u64::MAX >> (64 - masks.full_groups.len()); MOST_DIGITS],
            open: cells,
        }
    }

    pub fn rule_out(&mut self, cell: usize, digit: usize) {
        self.places[digit] &= !(1 << cell);
    }

    /// The digits that an open cell may hold.
    pub fn candidates(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.places.iter().positions(move |places| places.has(cell))
    }

    /// Rules a digit out of the cells that see all its places in some full group. Returns whether there were any.
    fn lock(&mut self, masks: &Masks) -> bool {
        let before = self.places;
        for (places, lacking) in self.places.iter_mut().zip(self.lacking).take(masks.digits) {
            for group in members(lacking) {
                let within = *places & self.open & masks.full_groups[group];
                if within == 0 {
                    continue;
                }
                let seeing = |cells: u128, cell: usize| cells & masks.neighbours(cell);
                // Few cells see both the first and the last place, so those two are tried first.
                let ends = [within.trailing_zeros(), within.ilog2()].map(|cell| cell as usize);
                let others = ends.into_iter().fold(*places & self.open & !within, seeing);
                if others != 0 {
                    *places ^= members(within).fold(others, seeing);
                }
            }
        }
        self.places != before
    }
}

/// Places digits in planes. It notes them itself, so that planes stay small to copy.
pub struct Placer<'a> {
    pub masks: &'a Masks,
    /// The digit that was last placed in each cell.
    pub digits: [u8; u128::BITS as usize],
}

impl<'a> Placer<'a> {
    pub fn new(masks: &'a Masks) -> Self {
        Self {
            masks,
            digits: [0; _],
        }
    }

    /// `None` if the digit cannot stand there.
    #[inline(always)]
    pub fn place(&mut self, planes: &mut Planes, cell: usize, digit: usize) -> Option<()> {
        let around = &self.masks.cells[cell];
        if planes.places[digit] & planes.open & around.itself == 0 {
            return None;
        }
        self.digits[cell] = digit as u8;
        planes.open &= !around.itself;
        planes.places[digit] &= !around.neighbours;
        planes.lacking[digit] &= !around.full_groups;
        Some(())
    }

    /// Returns the cells that then have two digits left, or `None` at a dead end.
    #[inline(always)]
    pub fn place_singles(&mut self, planes: &mut Planes) -> Option<u128> {
        let digits = self.masks.digits;
        // For each digit, its places when its groups were last looked through.
        let mut seen = [u128::MAX; MOST_DIGITS];
        loop {
            let [mut once, mut twice, mut thrice] = [0; 3];
            for places in &planes.places[..digits] {
                thrice |= twice & places;
                twice |= once & places;
                once |= places;
            }
            let open = planes.open;
            if open & !once != 0 {
                return None;
            }
            let naked = open & !twice;
            for (digit, seen) in seen.iter_mut().enumerate().take(digits) {
                let places = planes.places[digit] & planes.open;
                let singles = if naked != 0 {
                    places & naked
                } else if std::mem::replace(seen, places) != places {
                    self.hidden(places, planes.lacking[digit])?
                } else {
                    0
                };
                for cell in members(singles) {
                    self.place(planes, cell, digit)?;
                }
            }
            if planes.open == open {
                return Some(open & !thrice);
            }
        }
    }

    /// The cells that are a digit's last place in one of some groups. `None` if one has no place left.
    #[inline(always)]
    fn hidden(&self, places: u128, groups: u64) -> Option<u128> {
        let mut singles = 0;
        let mut is_dead = false;
        for group in members(groups) {
            let within = places & self.masks.full_groups[group];
            is_dead |= within == 0;
            singles |= select_unpredictable(within.without_first() == 0, within, 0);
        }
        (!is_dead).then_some(singles)
    }
}

/// Prunes the sets, and returns whether singles and locked candidates have nothing left to do. That is not so after a
/// clash, which is left for the propagators to meet and to name.
pub(super) fn prune<const W: usize>(masks: &Masks, sets: &mut [Set<W>]) -> bool {
    let mut placer = Placer::new(masks);
    let mut planes = Planes::new(masks);
    let all = planes.open;
    let given = sets.iter().rev().fold(0, |cells: u128, set| {
        cells << 1 | u128::from(set.is_single())
    });
    let fit = members(given).all(|cell| {
        placer
            .place(&mut planes, cell, sets[cell].first())
            .is_some()
    });
    if !fit {
        return false;
    }
    let mut has_changed = true;
    while has_changed {
        if placer.place_singles(&mut planes).is_none() {
            return false;
        }
        has_changed = planes.open != 0 && planes.lock(masks);
    }
    let mut left = [0u16; u128::BITS as usize];
    for (digit, places) in planes.places.iter().enumerate() {
        members(places & planes.open).for_each(|cell| left[cell] |= 1 << digit);
    }
    members(all & !planes.open).for_each(|cell| left[cell] = 1 << placer.digits[cell]);
    let mut is_at_rest = true;
    for (set, left) in sets.iter_mut().zip(left) {
        // Pencil marks may have ruled out more.
        let both = set.low() & u64::from(left);
        is_at_rest &= both == u64::from(left);
        if both != 0 {
            *set = Set::of_low(both);
        }
    }
    is_at_rest
}
