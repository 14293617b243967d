//! One part of a sum: cells that differ, and the sets of ranks that they may hold.

use std::hint::select_unpredictable;

use crate::deduction::domains::Domains;
use crate::deduction::groups::Groups;
use crate::deduction::locked::Overlaps;
use crate::math::bits::{Word, members};
use crate::math::set::Set;

pub const MOST_CELLS: usize = 16;

/// A set of amounts, as bits.
pub type Amounts = u64;

pub struct Part {
    pub cells: Vec<usize>,
    pub combinations: Vec<Combination>,
    /// The ranks that some combination has.
    union: u64,
    /// For each 64 combinations and each of the `ranks` ranks, as bits, the combinations that have it.
    holders: Vec<u64>,
    ranks: usize,
    overlaps: Overlaps,
}

#[derive(Clone, Copy)]
pub struct Combination {
    pub ranks: u64,
    /// What it adds to the sum, beyond the least that its part can.
    pub amount: u32,
}

/// The candidates of a part's cells, and what they ask of a combination.
pub struct Candidates {
    sets: [u64; MOST_CELLS],
    union: u64,
    /// The last candidates of its cells.
    placed: u64,
    /// Those, and what the overlapping groups need.
    needed: u64,
}

impl Part {
    pub fn new(cells: Vec<usize>, combinations: Vec<Combination>, groups: &Groups) -> Self {
        let ranks = groups.values.len();
        let mut holders = vec![0; combinations.len().div_ceil(64) * ranks];
        for (index, combination) in combinations.iter().enumerate() {
            for rank in members(combination.ranks) {
                holders[index / 64 * ranks + rank] |= 1 << (index % 64);
            }
        }
        Self {
            union: combinations.iter().fold(0, |union, own| union | own.ranks),
            overlaps: Overlaps::new(&cells, groups),
            cells,
            combinations,
            holders,
            ranks,
        }
    }

    #[inline(always)]
    pub fn candidates<const W: usize>(&self, domains: &Domains<W>) -> Candidates {
        let mut sets = [0; MOST_CELLS];
        let mut union = 0;
        let mut placed = 0;
        for (set, &cell) in sets.iter_mut().zip(&self.cells) {
            *set = domains.sets()[cell].low();
            union |= *set;
            placed |= single(*set);
        }
        let needed = match union == placed {
            true => placed,
            false => placed | self.overlaps.needed(domains).low(),
        };
        Candidates {
            sets,
            union,
            placed,
            needed,
        }
    }

    /// Calls `take` with each combination that has one of the `amounts`, a cell for each rank and a candidate for each
    /// cell, until that returns false.
    #[inline(always)]
    fn each_possible(
        &self,
        own: &Candidates,
        amounts: Amounts,
        mut take: impl FnMut(Combination) -> bool,
    ) {
        let sets = &own.sets[..self.cells.len()];
        let rows = self.holders.chunks(self.ranks);
        for (some, holders) in self.combinations.chunks(64).zip(rows) {
            let mut fitting = u64::MAX >> (64 - some.len());
            members(self.union & !own.union).for_each(|rank| fitting &= !holders[rank]);
            members(own.needed).for_each(|rank| fitting &= holders[rank]);
            for combination in members(fitting).map(|index| some[index]) {
                let has_amount = amounts >> combination.amount & 1 == 1;
                let fills = sets
                    .iter()
                    .fold(has_amount, |all, set| all & (set & combination.ranks != 0));
                if fills && !take(combination) {
                    return;
                }
            }
        }
    }

    pub fn amounts(&self, own: &Candidates) -> Amounts {
        let mut amounts = 0;
        self.each_possible(own, Amounts::MAX, |combination| {
            amounts |= 1 << combination.amount;
            true
        });
        amounts
    }

    /// Keeps the candidates of the combinations that have one of the `amounts`.
    pub fn prune<const W: usize>(
        &self,
        own: &Candidates,
        amounts: Amounts,
        domains: &mut Domains<W>,
    ) -> Option<()> {
        let sets = &own.sets[..self.cells.len()];
        let mut unsupported = own.sets;
        let mut required = own.union & !own.placed;
        let mut is_done = false;
        self.each_possible(own, amounts, |combination| {
            required &= combination.ranks;
            is_done = support(combination.ranks, sets, &mut unsupported) | required == 0;
            !is_done
        });
        if is_done {
            return Some(());
        }
        for (&cell, ranks) in self.cells.iter().zip(unsupported) {
            domains.remove(cell, Set::of_low(ranks))?;
        }
        self.overlaps.lock(Set::of_low(required), domains)
    }
}

/// The set if it has one member, and else the empty set.
#[inline(always)]
fn single(set: u64) -> u64 {
    select_unpredictable(set.without_first() == 0, set, 0)
}

/// Takes from `unsupported` the ranks of a combination that each cell may hold, after one round of singles within it.
/// Returns the union of what is left.
#[inline(always)]
fn support(ranks: u64, sets: &[u64], unsupported: &mut [u64]) -> u64 {
    let mut once = 0;
    let mut twice = 0;
    let mut placed = 0;
    for set in sets.iter().map(|set| set & ranks) {
        twice |= once & set;
        once |= set;
        placed |= single(set);
    }
    let mut left = 0;
    for (set, unsupported) in sets.iter().map(|set| set & ranks).zip(unsupported) {
        let hidden = set & !twice;
        *unsupported &= !select_unpredictable(hidden != 0, hidden, set & !placed | single(set));
        left |= *unsupported;
    }
    left
}
