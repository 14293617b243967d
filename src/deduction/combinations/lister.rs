//! Lists the combinations of a part whose sums lie in a range.

use super::part::{Amounts, Combination};

/// A part with more is left to the bounds of its sum. So is one for which more than `MOST_WORK` sets must be tried.
const MOST_COMBINATIONS: usize = 2000;
const MOST_WORK: usize = 50_000;

pub struct Lister {
    pub cells: Vec<usize>,
    /// What each candidate of the cells would add to the sum, ascending, and its rank.
    addends: Vec<(i128, usize)>,
    /// The totals of the first 0, 1, 2, ... addends.
    running: Vec<i128>,
    pub found: Vec<Combination>,
    work_left: usize,
}

impl Lister {
    /// `None` if the cells have too few candidates.
    pub fn new(cells: Vec<usize>, addends: Vec<(i128, usize)>) -> Option<Self> {
        let mut running = vec![0];
        for (addend, _) in &addends {
            running.push(running[running.len() - 1] + addend);
        }
        (cells.len() <= addends.len()).then_some(Self {
            cells,
            addends,
            running,
            found: Vec::new(),
            work_left: MOST_WORK,
        })
    }

    pub fn least(&self) -> i128 {
        self.running[self.cells.len()]
    }

    pub fn most(&self) -> i128 {
        self.of_largest(self.cells.len())
    }

    fn of_largest(&self, count: usize) -> i128 {
        self.running[self.addends.len()] - self.running[self.addends.len() - count]
    }

    /// Lists those that add to `ranks` only addends from `next` on, and whose amount is from 0 to `most`.
    pub fn extend(&mut self, ranks: u64, next: usize, amount: i128, most: i128) -> Option<()> {
        self.work_left = self.work_left.checked_sub(1)?;
        let missing = self.cells.len() - ranks.count_ones() as usize;
        if amount + self.of_largest(missing) < 0 {
            return Some(());
        }
        if missing == 0 {
            let amount = amount.try_into().ok().filter(|&own| own < Amounts::BITS)?;
            self.found.push(Combination { ranks, amount });
            return (self.found.len() <= MOST_COMBINATIONS).then_some(());
        }
        for index in next..=self.addends.len() - missing {
            if amount + self.running[index + missing] - self.running[index] > most {
                break;
            }
            let (addend, rank) = self.addends[index];
            self.extend(ranks | 1 << rank, index + 1, amount + addend, most)?;
        }
        Some(())
    }
}
