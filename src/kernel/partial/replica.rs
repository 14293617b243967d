//! One partial grid, and its steps.

use std::hint::select_unpredictable;

use rand::Rng;

use super::exact_cover::{ExactCover, Item, NO_ITEM};
use crate::kernel::monitor::{Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::State;

/// The rank that [`Replicas::state`] shows in an empty cell.
pub const EMPTY: u32 = u32::MAX;

/// The steps for which a placed candidate cannot be evicted. Without them, most moves undo the last.
const TENURE: Stamp = 48;

/// This many candidates of one item are tried in a row, each as a step. They share one random number, which saves
/// time.
const TRIES: u32 = 4;

/// The step in which a candidate was placed. Two items have the same stamp exactly if one candidate covers both.
type Stamp = u32;
const UNOWNED: Stamp = 0;
/// The clock starts above all numbers of items, and is set back to there long before it overflows.
const FIRST_STAMP: Stamp = 1 << 17;
pub const LAST_STAMP: Stamp = 1 << 22;

#[derive(Clone)]
pub struct Replica<'a, const N: usize> {
    items: &'a ExactCover<N>,
    /// What an empty cell adds to Q.
    unit: i64,
    /// For each item, the stamp of the candidate that covers it, and that candidate.
    stamps: Vec<Stamp>,
    owners: Vec<[Item; N]>,
    /// Starts with the `open_count` required items that are uncovered.
    open: Vec<Item>,
    open_count: usize,
    /// For each open item, its place in `open`.
    places: Vec<u16>,
    empty_cells: usize,
    clock: Stamp,
    rng: Generator,
}

/// The tables of a replica as slices, which the compiler keeps in registers through a round.
struct Slices<'a, const N: usize> {
    first_required: Item,
    stamps: &'a mut [Stamp],
    owners: &'a mut [[Item; N]],
    open: &'a mut [Item],
    open_count: usize,
    places: &'a mut [u16],
}

impl<'a, const N: usize> Replica<'a, N> {
    /// An empty grid.
    pub fn new(items: &'a ExactCover<N>, unit: i64, rng: Generator) -> Self {
        let count = items.spans.len();
        let first = items.first_required;
        Self {
            items,
            unit,
            stamps: vec![UNOWNED; count],
            owners: vec![[NO_ITEM; N]; count],
            open: (0..count as Item)
                .map(|at| at.wrapping_add(first))
                .collect(),
            open_count: count - usize::from(first),
            places: (0..count as Item)
                .map(|item| item.wrapping_sub(first))
                .collect(),
            empty_cells: count - usize::from(items.first_cell),
            clock: FIRST_STAMP,
            rng,
        }
    }

    /// Gives each placed candidate a small stamp that no other has: the number of its first item.
    fn set_clock_back(&mut self) {
        for (stamp, owner) in self.stamps.iter_mut().zip(&self.owners) {
            if *stamp != UNOWNED {
                *stamp = owner[0].into();
            }
        }
        self.clock = FIRST_STAMP;
    }

    /// Steps until the grid is full or the clock reads `end`. Returns the moves, and the fewest empty cells.
    fn walk(&mut self, end: Stamp, chances: [u32; N]) -> (u32, usize) {
        let count = self.stamps.len();
        let spans = &self.items.spans[..count];
        let candidates = &self.items.candidates[..];
        let mut slices = Slices {
            first_required: self.items.first_required,
            stamps: &mut self.stamps,
            owners: &mut self.owners[..count],
            open: &mut self.open[..count],
            open_count: self.open_count,
            places: &mut self.places[..count],
        };
        let mut rng = self.rng.clone();
        let mut clock = self.clock;
        let mut empty_cells = self.empty_cells;
        let mut fewest = empty_cells;
        let mut moves = 0;

        while clock < end && empty_cells > 0 {
            let bits = rng.next_u64();
            let item = slices.open[below(bits as u16, slices.open_count)];
            let (start, length) = spans[usize::from(item)];
            let list = &candidates[start as usize..][..length as usize];
            let mut next = below((bits >> 16) as u16, list.len());
            // The tries take evenly spaced points of one uniform draw.
            let mut draw = (bits >> 32) as u32;
            for _ in 0..TRIES.min(end - clock) {
                clock += 1;
                let candidate = &list[next];
                next = select_unpredictable(next + 1 == list.len(), 0, next + 1);
                draw = draw.wrapping_add(u32::MAX / TRIES);
                let (newest, is_only_conflict) = slices.newest_conflict(candidate);
                let is_hopeless = !is_only_conflict & (draw >= chances[2]);
                // Skip a candidate that would be refused anyway, or that conflicts with one still in its tenure.
                // One branch tests both.
                if select_unpredictable(is_hopeless, clock, newest) + TENURE >= clock {
                    continue;
                }
                let conflicts = slices.conflicts(candidate);
                if draw <= chances[conflicts] {
                    for _ in 0..conflicts {
                        slices.evict_one(candidate);
                    }
                    slices.place(candidate, clock);
                    empty_cells = empty_cells + conflicts - 1;
                    fewest = fewest.min(empty_cells);
                    moves += 1;
                    break;
                }
            }
        }
        self.open_count = slices.open_count;
        self.rng = rng;
        self.clock = clock;
        self.empty_cells = empty_cells;
        (moves, fewest)
    }
}

impl<const N: usize> Slices<'_, N> {
    /// The stamp of the newest candidate that conflicts with this one, and whether no other does. That rules out
    /// most candidates, and costs less than a count.
    #[inline(always)]
    fn newest_conflict(&self, candidate: &[Item; N]) -> (Stamp, bool) {
        let mut newest = UNOWNED;
        // One below the oldest stamp. `UNOWNED` wraps around, and so does not count.
        let mut before_oldest = Stamp::MAX;
        for &item in &candidate[1..] {
            let stamp = self.stamps[usize::from(item)];
            newest = newest.max(stamp);
            before_oldest = before_oldest.min(stamp.wrapping_sub(1));
        }
        (newest, before_oldest.wrapping_add(1) == newest)
    }

    /// How many placed candidates stand in the way of one whose first item is open.
    #[inline(always)]
    fn conflicts(&self, candidate: &[Item; N]) -> usize {
        let stamps = candidate.map(|item| self.stamps[usize::from(item)]);
        let is_new = |at: usize| {
            stamps[..at]
                .iter()
                .fold(true, |is_new, &seen| is_new & (seen != stamps[at]))
        };
        (1..N).map(|at| usize::from(is_new(at))).sum()
    }

    #[inline(always)]
    fn evict_one(&mut self, candidate: &[Item; N]) {
        let owned = candidate[2..].iter().fold(candidate[1], |other, &item| {
            select_unpredictable(self.stamps[usize::from(item)] == UNOWNED, other, item)
        });
        for item in self.owners[usize::from(owned)] {
            self.stamps[usize::from(item)] = UNOWNED;
            self.open[self.open_count] = item;
            self.places[usize::from(item)] = self.open_count as u16;
            self.open_count += usize::from(item >= self.first_required);
        }
    }

    #[inline(always)]
    fn place(&mut self, candidate: &[Item; N], stamp: Stamp) {
        for &item in candidate {
            self.stamps[usize::from(item)] = stamp;
            self.owners[usize::from(item)] = *candidate;
            if item >= self.first_required {
                self.open_count -= 1;
                let last = self.open[self.open_count];
                let place = self.places[usize::from(item)];
                self.open[usize::from(place)] = last;
                self.places[usize::from(last)] = place;
            }
        }
        self.stamps[usize::from(NO_ITEM)] = UNOWNED;
    }
}

/// A number below `count`, which is at most 2¹⁶. It need not be exactly uniform.
#[inline(always)]
fn below(bits: u16, count: usize) -> usize {
    (usize::from(bits) * count) >> 16
}

impl<const N: usize> Replicas for Replica<'_, N> {
    fn copy<'s>(&self, rng: Generator) -> Option<Box<dyn Replicas + 's>>
    where
        Self: 's,
    {
        Some(Box::new(Self {
            rng,
            ..self.clone()
        }))
    }

    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        if self.clock > LAST_STAMP {
            self.set_clock_back();
        }
        // Evicting k conflicting candidates adds k − 1 to Q. The chances count in 2⁻³², and the cast caps them at 1.
        let lambda = monitor.lanes[0].lambda * self.unit as f64;
        let chances = std::array::from_fn(|conflicts| {
            let rise = conflicts.saturating_sub(1) as f64;
            (libm::exp(-lambda * rise) * f64::from(u32::MAX)) as u32
        });
        let began = self.clock;
        let (moves, fewest) = self.walk(began + steps, chances);
        monitor.lanes[0].accepted = moves;
        let q = self.empty_cells as i64 * self.unit;
        monitor.lanes[0].q = q;
        monitor.note_past(fewest as i64 * self.unit);
        if q < monitor.threshold() {
            monitor.note(self.clock - began, 0, q, || self.state(0));
        }
    }

    fn state(&self, _lane: usize) -> State {
        let rank_in = |cell: usize| match self.stamps[cell] {
            UNOWNED => EMPTY,
            _ => self
                .items
                .rank(cell, &self.owners[cell])
                .map_or(EMPTY, u32::from),
        };
        (usize::from(self.items.first_cell)..self.stamps.len())
            .map(rank_in)
            .collect()
    }
}
