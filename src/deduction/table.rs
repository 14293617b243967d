//! A rule as the table of its *tuples*: the ways to fill its cells. A candidate goes if no tuple that is still possible
//! has it (arc consistency). The tuples are bits, as in Demeulenaere and others' Compact-Table.

use super::domains::Domains;
use super::groups::Groups;
use super::locked::Overlaps;
use crate::math::bits::members;
use crate::math::set::Set;

pub struct Table {
    pub cells: Vec<usize>,
    /// The ranks of one tuple after another.
    pub tuples: Vec<u8>,
    ranks: usize,
    /// In a set of tuples.
    words: usize,
    /// For each cell and each rank, the tuples that have it there. Then for each rank those that have it anywhere.
    supports: Vec<u64>,
    overlaps: Overlaps,
}

impl Table {
    pub fn new(cells: Vec<usize>, tuples: Vec<u8>, groups: &Groups) -> Self {
        let arity = cells.len();
        let ranks = groups.values.len();
        let words = (tuples.len() / arity).div_ceil(64);
        let mut supports = vec![0; (arity + 1) * ranks * words];
        for (number, tuple) in tuples.chunks(arity).enumerate() {
            for (index, &rank) in tuple.iter().enumerate() {
                for place in [index, arity] {
                    let start = (place * ranks + usize::from(rank)) * words;
                    supports[start + number / 64] |= 1 << (number % 64);
                }
            }
        }
        Self {
            overlaps: Overlaps::new(&cells, groups),
            cells,
            tuples,
            ranks,
            words,
            supports,
        }
    }

    pub fn len(&self) -> usize {
        self.tuples.len() / self.cells.len()
    }

    #[inline(never)]
    pub fn prune<const W: usize>(&self, domains: &mut Domains<W>) -> Option<()> {
        let arity = self.cells.len();
        let support = |place: usize, rank: usize, word: usize| {
            self.supports[(place * self.ranks + rank) * self.words + word]
        };
        let needed = self.overlaps.needed(domains).low();
        let mut required = domains.union(&self.cells).low();
        // For each cell, the candidates that have no tuple so far.
        let mut unsupported = std::mem::take(&mut domains.scratch.words);
        unsupported.clear();
        unsupported.extend(self.cells.iter().map(|&cell| domains.sets()[cell].low()));
        for word in 0..self.words {
            let mut live =
                members(needed).fold(u64::MAX, |live, rank| live & support(arity, rank, word));
            for (index, &cell) in self.cells.iter().enumerate() {
                let ranks = members(domains.sets()[cell].low());
                live &= ranks.fold(0, |any, rank| any | support(index, rank, word));
                if live == 0 {
                    break;
                }
            }
            if live == 0 {
                continue;
            }
            for (index, ranks) in unsupported.iter_mut().enumerate() {
                for rank in members(*ranks) {
                    *ranks ^= u64::from(live & support(index, rank, word) != 0) << rank;
                }
            }
            for rank in members(required) {
                required ^= u64::from(live & !support(arity, rank, word) != 0) << rank;
            }
        }
        let mut losses = self.cells.iter().zip(&unsupported);
        let result =
            losses.try_for_each(|(&cell, &ranks)| domains.remove(cell, Set::of_low(ranks)));
        domains.scratch.words = unsupported;
        result?;
        self.overlaps.lock(Set::of_low(required), domains)
    }
}
