//! Backtracking on a small sudoku of distinct groups alone. A digit's places are one word, its *plane*.

use crate::math::bits::{Word, members};
use crate::puzzle::{MOST_MASKED_DIGITS, Masks};

#[derive(Clone)]
pub struct Planes {
    /// For each digit, the cells that may hold it. Only the open ones count.
    places: [u128; MOST_MASKED_DIGITS],
    /// For each digit, as bits, the full groups that still lack it.
    lacking: [u64; MOST_MASKED_DIGITS],
    open: u128,
}

/// One search for up to `wanted` solutions.
pub struct Search<'a> {
    pub masks: &'a Masks,
    pub digits: usize,
    pub wanted: usize,
    pub most_steps: u64,
    pub steps: u64,
    pub solutions: usize,
    /// The ranks along the path that is being tried, and those of the first solution.
    pub path: [u8; u128::BITS as usize],
    pub first: &'a mut [u16],
}

impl Planes {
    pub fn new(masks: &Masks) -> Self {
        let cells = u128::MAX >> (128 - masks.cells.len());
        Self {
            places: [cells; MOST_MASKED_DIGITS],
            lacking: [u64::MAX >> (64 - masks.full_groups.len()); MOST_MASKED_DIGITS],
            open: cells,
        }
    }

    pub fn rule_out(&mut self, cell: usize, digit: usize) {
        self.places[digit] &= !(1 << cell);
    }
}

impl Search<'_> {
    /// `None` if the digit cannot stand there.
    #[inline(always)]
    pub fn place(&mut self, planes: &mut Planes, cell: usize, digit: usize) -> Option<()> {
        let around = &self.masks.cells[cell];
        if planes.places[digit] & planes.open & around.itself == 0 {
            return None;
        }
        self.path[cell] = digit as u8;
        planes.open &= !around.itself;
        planes.places[digit] &= !around.neighbours;
        planes.lacking[digit] &= !around.full_groups;
        Some(())
    }

    /// Returns whether it has tried everything, and so has stopped neither for its solutions nor for its steps.
    pub fn run(&mut self, mut planes: Planes) -> bool {
        while let Some(pairs) = self.place_singles(&mut planes) {
            if planes.open == 0 {
                if self.solutions == 0 {
                    self.first
                        .iter_mut()
                        .zip(self.path)
                        .for_each(|(first, rank)| *first = rank.into());
                }
                self.solutions += 1;
                return self.solutions < self.wanted;
            }
            if self.steps == self.most_steps {
                return false;
            }
            self.steps += 1;
            let cell = self.tightest(&planes, pairs);
            let digit = (0..self.digits)
                .find(|&digit| planes.places[digit].has(cell))
                .unwrap_or(0);
            let mut tried = planes.clone();
            if self.place(&mut tried, cell, digit).is_some() && !self.run(tried) {
                return false;
            }
            planes.rule_out(cell, digit);
        }
        true
    }

    /// Of the cells with two digits left, the one with the most such neighbours. Without any, one with the fewest.
    fn tightest(&self, planes: &Planes, pairs: u128) -> usize {
        let links = |&cell: &usize| (self.masks.cells[cell].neighbours & pairs).count_ones();
        let digits = |&cell: &usize| {
            planes.places[..self.digits]
                .iter()
                .filter(|places| places.has(cell))
                .count()
        };
        members(pairs)
            .max_by_key(links)
            .or_else(|| members(planes.open).min_by_key(digits))
            .unwrap_or(0)
    }

    /// Returns the cells that then have two digits left, or `None` at a dead end.
    #[inline(always)]
    fn place_singles(&mut self, planes: &mut Planes) -> Option<u128> {
        // For each digit, its places when its groups were last looked through.
        let mut seen = [u128::MAX; MOST_MASKED_DIGITS];
        loop {
            let [mut once, mut twice, mut thrice] = [0; 3];
            for places in &planes.places[..self.digits] {
                thrice |= twice & places;
                twice |= once & places;
                once |= places;
            }
            let open = planes.open;
            if open & !once != 0 {
                return None;
            }
            let naked = open & !twice;
            for (digit, seen) in seen.iter_mut().enumerate().take(self.digits) {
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
            singles |= std::hint::select_unpredictable(within.is_settled(), within, 0);
        }
        (!is_dead).then_some(singles)
    }
}
