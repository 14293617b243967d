//! A quick first pass of singles on a small grid. A digit's places are one word, its *plane*.
//!
//! It settles most everyday sudoku. It stops at a clash, which the general techniques then meet and name.

use std::hint::select_unpredictable;

use crate::math::bits::{Word, members};
use crate::puzzle::{MOST_MASKED_DIGITS, Masks};

struct Planes<'a, W> {
    masks: &'a Masks,
    sets: &'a mut [W],
    /// For each digit, the open cells that may hold it.
    places: [u128; MOST_MASKED_DIGITS],
    /// For each digit, as bits, the full groups that still lack it.
    lacking: [u64; MOST_MASKED_DIGITS],
    open: u128,
}

/// Settles the cells that singles can, and returns whether that is all of them.
pub fn settle<W: Word>(masks: &Masks, sets: &mut [W]) -> bool {
    let cells = u128::MAX >> (128 - sets.len());
    let mut planes = Planes {
        masks,
        sets,
        places: [cells; MOST_MASKED_DIGITS],
        lacking: [u64::MAX >> (64 - masks.full_groups.len()); MOST_MASKED_DIGITS],
        open: cells,
    };
    planes.run().is_some()
}

impl<W: Word> Planes<'_, W> {
    fn run(&mut self) -> Option<()> {
        let digits = self.sets.len().isqrt();
        let settled = self.sets.iter().rev().fold(0, |cells: u128, set| {
            cells << 1 | u128::from(set.is_settled())
        });
        for cell in members(settled) {
            let digit = members(self.sets[cell]).next()?;
            self.place(cell, digit)?;
        }
        while self.open != 0 {
            let before = self.open;
            let naked = self.naked(digits);
            for digit in 0..digits {
                let places = self.places[digit] & self.open;
                for cell in members(places & naked | self.hidden(digit, places)) {
                    self.place(cell, digit)?;
                }
            }
            if self.open == before {
                return None;
            }
        }
        Some(())
    }

    /// The cells that have at most one digit left.
    fn naked(&self, digits: usize) -> u128 {
        let mut once = 0;
        let mut twice = 0;
        for places in &self.places[..digits] {
            twice |= once & places;
            once |= places;
        }
        !twice
    }

    /// The cells that are a digit's last place in a full group.
    fn hidden(&self, digit: usize, places: u128) -> u128 {
        members(self.lacking[digit]).fold(0, |found, group| {
            let within = places & self.masks.full_groups[group];
            found | select_unpredictable(within.is_settled(), within, 0)
        })
    }

    /// `None` if the digit cannot stand there.
    #[inline(always)]
    fn place(&mut self, cell: usize, digit: usize) -> Option<()> {
        let around = &self.masks.cells[cell];
        if self.places[digit] & around.itself == 0 || !self.sets[cell].has(digit) {
            return None;
        }
        self.sets[cell] = W::only(digit);
        self.open &= !around.itself;
        self.places[digit] &= !around.neighbours;
        self.lacking[digit] &= !around.full_groups;
        Some(())
    }
}
