//! The *tuples* of a rule on a few cells: each way to give them values that satisfy it.

use super::{Formula, Range};
use crate::math::bits::members;

/// The kernels tabulate rules up to this many digits. A set of them then fits in a word, with one bit to spare.
pub const MOST_DIGITS: usize = 63;

/// The least and the greatest value in a set of ranks, which is not empty.
pub fn range_of_set(set: u64, values: &[i64]) -> Range {
    Range::new(
        values[set.trailing_zeros() as usize],
        values[set.ilog2() as usize],
    )
}

/// The ranks of all tuples, one tuple after another. `None` if that takes more than `most_work` evaluations.
///
/// `sets` holds the candidates of each cell, and `differ` tells whether two cells cannot hold the same rank. `values`
/// holds the value of each rank.
pub fn tuples(
    cost: &Formula,
    values: &[i64],
    sets: &[u64],
    differ: impl Fn(usize, usize) -> bool,
    most_work: usize,
) -> Option<Vec<u8>> {
    let earlier_rivals = |cell: usize| (0..cell).filter(|&other| differ(other, cell)).collect();
    let mut lister = Lister {
        cost,
        values,
        sets,
        earlier_rivals: (0..sets.len()).map(earlier_rivals).collect(),
        ranges: sets.iter().map(|&set| range_of_set(set, values)).collect(),
        tuple: vec![0; sets.len()],
        found: Vec::new(),
        work_left: most_work,
    };
    lister.extend(0)?;
    Some(lister.found)
}

struct Lister<'a> {
    cost: &'a Formula,
    values: &'a [i64],
    sets: &'a [u64],
    /// For each cell, the earlier cells from which it must differ.
    earlier_rivals: Vec<Vec<usize>>,
    ranges: Vec<Range>,
    tuple: Vec<u8>,
    found: Vec<u8>,
    work_left: usize,
}

impl Lister<'_> {
    /// Lists the tuples that start with the present ranks of the cells before `cell`.
    fn extend(&mut self, cell: usize) -> Option<()> {
        let Some(&set) = self.sets.get(cell) else {
            self.found.extend(&self.tuple);
            return Some(());
        };
        let rivals = self.earlier_rivals[cell].iter();
        let taken = rivals.fold(0, |taken, &other| taken | 1 << self.tuple[other]);
        let range = self.ranges[cell];
        for rank in members(set & !taken) {
            self.work_left = self.work_left.checked_sub(1)?;
            self.tuple[cell] = rank as u8;
            self.ranges[cell] = Range::only(self.values[rank]);
            if self.cost.range_within(&self.ranges).least <= 0 {
                self.extend(cell + 1)?;
            }
        }
        self.ranges[cell] = range;
        Some(())
    }
}
