//! A rule on three cells or more, and the test of whether some of its cells leave a way to satisfy it.

use itertools::Itertools;

use crate::formula::{self, Formula, Range, range_of_set};

/// The rank of an empty cell. It is above all digits, and within a word.
pub const EMPTY: u8 = formula::MOST_DIGITS as u8;

pub struct WideRule {
    pub cells: Vec<usize>,
    test: Test,
}

enum Test {
    /// For each cell and rank, the tuples that have it, as the bits of `words` words.
    Tuples {
        holders: Vec<u64>,
        ranks: usize,
        words: usize,
    },
    Ranges {
        cost: Formula,
        /// For each cell, the range of its candidates.
        open: Vec<Range>,
        /// For each rank.
        values: Vec<i64>,
    },
}

/// Room to work in.
#[derive(Clone, Default)]
pub struct Scratch {
    tuples: Vec<u64>,
    ranges: Vec<Range>,
}

impl WideRule {
    /// `differ` takes indices into `cells`. If a table takes more than `work` evaluations, ranges stand in for it.
    pub fn new(
        cells: Vec<usize>,
        cost: Formula,
        values: &[i64],
        sets: &[u64],
        differ: impl Fn(usize, usize) -> bool,
        work: usize,
    ) -> Self {
        let sets = cells.iter().map(|&cell| sets[cell]).collect_vec();
        let Some(tuples) = formula::tuples(&cost, values, &sets, differ, work) else {
            let test = Test::Ranges {
                cost,
                open: sets.iter().map(|&set| range_of_set(set, values)).collect(),
                values: values.to_vec(),
            };
            return Self { cells, test };
        };
        let ranks = sets.iter().fold(0, |all, set| all | set).ilog2() as usize + 1;
        let words = (tuples.len() / cells.len()).div_ceil(64);
        let mut holders = vec![0; cells.len() * ranks * words];
        for (number, tuple) in tuples.chunks(cells.len()).enumerate() {
            for (index, &rank) in tuple.iter().enumerate() {
                holders[(index * ranks + usize::from(rank)) * words + number / 64] |=
                    1 << (number % 64);
            }
        }
        Self {
            cells,
            test: Test::Tuples {
                holders,
                ranks,
                words,
            },
        }
    }

    /// Gives its cell `own` a rank, and then goes round its other cells from `first`. Each keeps its rank if the rule
    /// can still hold, and is passed to `evict` if not. Returns false if the rule cannot hold even without them.
    #[inline]
    pub fn admit(
        &self,
        (own, rank): (usize, u8),
        first: usize,
        grid: &mut [u8],
        scratch: &mut Scratch,
        mut evict: impl FnMut(usize, &mut [u8]),
    ) -> bool {
        let others = (first..self.cells.len())
            .chain(0..first)
            .filter(|&index| index != own);
        match &self.test {
            &Test::Tuples {
                ref holders,
                ranks,
                words,
            } => {
                let of = |index: usize, rank: u8| {
                    &holders[(index * ranks + usize::from(rank)) * words..][..words]
                };
                let left = &mut scratch.tuples;
                left.clear();
                left.extend(of(own, rank));
                for index in others {
                    let cell = self.cells[index];
                    if grid[cell] == EMPTY {
                        continue;
                    }
                    let holders = of(index, grid[cell]);
                    if left.iter().zip(holders).any(|(a, b)| a & b != 0) {
                        left.iter_mut().zip(holders).for_each(|(a, b)| *a &= b);
                    } else {
                        evict(cell, grid);
                    }
                }
                left.iter().any(|&word| word != 0)
            }
            Test::Ranges { cost, open, values } => {
                let only = |rank: u8| Range::only(values[usize::from(rank)]);
                let ranges = &mut scratch.ranges;
                ranges.clone_from(open);
                ranges[own] = only(rank);
                let now = |index: usize| match grid[self.cells[index]] {
                    EMPTY => ranges[index],
                    held => only(held),
                };
                if cost.may_hold(&now) {
                    return true;
                }
                for index in others {
                    let cell = self.cells[index];
                    if grid[cell] == EMPTY {
                        continue;
                    }
                    ranges[index] = only(grid[cell]);
                    if !cost.may_hold(&|index| ranges[index]) {
                        ranges[index] = open[index];
                        evict(cell, grid);
                    }
                }
                cost.may_hold(&|index| ranges[index])
            }
        }
    }
}
