//! Path consistency: works out which two candidates of a sudoku can stand together.
//!
//! Every solution covers each *item*: a cell, a digit in a full group, or a rule with a table. So two candidates
//! exclude each other if no way to cover some item goes with both. One that excludes itself in that way is ruled out.

use itertools::Itertools;

use super::board::Proof;
use super::rule_tables::Table;
use crate::math::bits::{Word, members};
use crate::math::set::Set;
use crate::puzzle::Structure;

/// A set of candidates has room for those of an empty 9x9 sudoku.
const WORDS: usize = 12;
type Row = Set<WORDS>;

/// A larger table is left out. If at most `FEW_TUPLES` of one go with a candidate, each is weighed as a whole.
const MOST_TUPLES: usize = 4096;
const FEW_TUPLES: usize = 16;
/// A sweep that removes no more than one in this many pairs, and no candidate, is the last.
const LEAST_GAIN: u32 = 1000;
/// The words that all sweeps may read, which takes under a second.
const MOST_WORK: usize = 2_000_000_000;

pub struct Pairs {
    /// The cell and the rank of each candidate of an open cell.
    candidates: Vec<(usize, usize)>,
    /// For each candidate, those that it may stand with, itself included. It is empty once it is ruled out.
    partners: Vec<Row>,
    /// The candidates of each cell, and of each digit in a full group.
    items: Vec<Vec<usize>>,
    work_left: usize,
}

/// A table whose tuples are lists of candidates.
struct Tuples {
    tuples: Vec<Vec<usize>>,
    /// Each candidate of the rule's cells, with the tuples that hold it as bits.
    holders: Vec<(usize, Vec<u64>)>,
}

impl Pairs {
    /// `None` if there are too many candidates.
    pub fn new<W: Word>(structure: &Structure, sets: &[W]) -> Option<Self> {
        let open = (0..sets.len()).filter(|&cell| !sets[cell].is_settled());
        let candidates = open
            .flat_map(|cell| members(sets[cell]).map(move |rank| (cell, rank)))
            .collect_vec();
        if candidates.len() > 64 * WORDS {
            return None;
        }
        let mut pairs = Self {
            partners: vec![Row::below(candidates.len()); candidates.len()],
            candidates,
            items: Vec::new(),
            work_left: MOST_WORK,
        };
        for (cell, &set) in sets.iter().enumerate() {
            pairs.add_rivals(
                members(set)
                    .filter_map(|rank| pairs.number(cell, rank))
                    .collect(),
                true,
            );
        }
        let digits = structure.alphabet.len();
        for &term in &structure.distinct_groups().terms {
            let cells = &structure.terms[term].cells;
            for rank in members(cells.iter().fold(W::zero(), |all, &cell| all | sets[cell])) {
                let rivals = cells
                    .iter()
                    .filter_map(|&cell| pairs.number(cell, rank))
                    .collect();
                pairs.add_rivals(rivals, cells.len() == digits);
            }
        }
        Some(pairs)
    }

    fn number(&self, cell: usize, rank: usize) -> Option<usize> {
        self.candidates.binary_search(&(cell, rank)).ok()
    }

    /// A solution has at most one of these candidates, and exactly one if they are an item.
    fn add_rivals(&mut self, rivals: Vec<usize>, is_item: bool) {
        let all = Row::of(rivals.iter().copied());
        for &candidate in &rivals {
            self.partners[candidate] = self.partners[candidate] - all;
            self.partners[candidate].insert(candidate);
        }
        if is_item && !rivals.is_empty() {
            self.items.push(rivals);
        }
    }

    /// Goes through all candidates until some are ruled out, or it gains too little. Returns whether some were.
    pub fn prune<W: Word>(
        &mut self,
        structure: &Structure,
        sets: &mut [W],
        tables: &[Table],
    ) -> Proof<bool> {
        for candidate in 0..self.candidates.len() {
            let (cell, rank) = self.candidates[candidate];
            if !sets[cell].has(rank) {
                self.set_partners(candidate, Row::EMPTY);
            }
        }
        loop {
            let before = self.count();
            let tables = tables
                .iter()
                .filter_map(|table| self.tuples(table))
                .collect_vec();
            let of_tables = tables
                .iter()
                .map(|table| table.holders.len() * (WORDS + table.tuples.len() / 64));
            let work = self.candidates.len()
                * (of_tables.sum::<usize>()
                    + WORDS * self.items.iter().map(Vec::len).sum::<usize>());
            let Some(work_left) = self.work_left.checked_sub(work) else {
                return Ok(false);
            };
            self.work_left = work_left;
            let mut changed = false;
            for candidate in 0..self.candidates.len() {
                let (cell, rank) = self.candidates[candidate];
                if !sets[cell].has(rank) {
                    continue;
                }
                let partners = self.revised(candidate, &tables).unwrap_or(Row::EMPTY);
                self.set_partners(candidate, partners);
                if partners.is_empty() {
                    sets[cell] = sets[cell] & !W::only(rank);
                    changed = true;
                    if sets[cell].is_zero() {
                        return Err(format!(
                            "{} has no candidate left",
                            structure.shape.name(cell)
                        ));
                    }
                }
            }

            if changed || before - self.count() <= before / LEAST_GAIN {
                return Ok(changed);
            }
        }
    }

    fn count(&self) -> u32 {
        self.partners.iter().map(|row| row.len()).sum()
    }

    fn set_partners(&mut self, candidate: usize, partners: Row) {
        for lost in (self.partners[candidate] - partners).members() {
            self.partners[lost].remove(candidate);
        }
        self.partners[candidate] = partners;
    }

    /// The tuples whose candidates may all stand together.
    fn tuples(&self, table: &Table) -> Option<Tuples> {
        let width = table.cells.len();
        if table.tuples.len() > MOST_TUPLES * width {
            return None;
        }
        let numbered = |tuple: &[u8]| {
            table
                .cells
                .iter()
                .zip(tuple)
                .filter_map(|(&cell, &rank)| self.number(cell, rank.into()))
                .collect_vec()
        };
        let agrees = |tuple: &Vec<usize>| {
            tuple
                .iter()
                .array_combinations()
                .all(|[&a, &b]| self.partners[a].has(b))
        };
        let tuples = table
            .tuples
            .chunks(width)
            .map(numbered)
            .filter(agrees)
            .collect_vec();
        let own = (0..self.candidates.len())
            .filter(|&candidate| table.cells.contains(&self.candidates[candidate].0));
        let mut holders = own
            .map(|candidate| (candidate, vec![0; tuples.len().div_ceil(64)]))
            .collect_vec();
        for (index, tuple) in tuples.iter().enumerate() {
            for candidate in tuple {
                let at = holders.partition_point(|(own, _)| own < candidate);
                holders[at].1[index / 64] |= 1 << (index % 64);
            }
        }
        Some(Tuples { tuples, holders })
    }

    /// The partners of a candidate that go with some way to cover each item. `None` if it has none.
    fn revised(&self, candidate: usize, tables: &[Tuples]) -> Option<Row> {
        let mut row = self.partners[candidate];
        let mut left = Vec::new();
        for table in tables {
            row = self.beside_table(row, table, &mut left);
        }
        for item in &self.items {
            let covers = item.iter().filter(|&&own| row.has(own));
            row = row & covers.fold(Row::EMPTY, |all, &own| all | self.partners[own]);
        }
        row.has(candidate).then_some(row)
    }

    /// Those of `row` that go with some tuple within `row`. `left` is room for those tuples, as bits.
    fn beside_table(&self, mut row: Row, table: &Tuples, left: &mut Vec<u64>) -> Row {
        let count = table.tuples.len();
        left.clear();
        left.extend(
            (0..count)
                .step_by(64)
                .map(|start| u64::MAX >> (start + 64).saturating_sub(count)),
        );
        for (_, holders) in table.holders.iter().filter(|(own, _)| !row.has(*own)) {
            left.iter_mut()
                .zip(holders)
                .for_each(|(left, lost)| *left &= !lost);
        }
        if left
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum::<usize>()
            <= FEW_TUPLES
        {
            let tuples = left
                .iter()
                .enumerate()
                .flat_map(|(word, &bits)| members(bits).map(move |bit| 64 * word + bit));
            let with_all = |index: usize| {
                table.tuples[index]
                    .iter()
                    .fold(row, |row, &own| row & self.partners[own])
            };
            return tuples.map(with_all).fold(Row::EMPTY, |all, own| all | own);
        }
        for (own, holders) in &table.holders {
            if left
                .iter()
                .zip(holders)
                .all(|(left, holders)| left & holders == 0)
            {
                row.remove(*own);
            }
        }
        row
    }
}
