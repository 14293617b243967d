//! Path consistency: works out which two candidates of a sudoku can stand together.
//!
//! Every solution covers each *item*: a cell, a digit in a full group, or a rule with a table. So two candidates
//! exclude each other if no way to cover some item goes with both. One that excludes itself in that way is ruled out.

use itertools::Itertools;

use super::conflict::{Cause, Conflict};
use super::domains::Domains;
use super::groups::Groups;
use super::table::Table;
use crate::math::bits::{Word, members};
use crate::math::set::Set;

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

/// A propagator: the candidates that go when a cell has only one left.
pub struct Exclusions {
    pub cell: usize,
    /// For each rank of the cell, other cells with the ranks that they lose.
    of_rank: Vec<Vec<(usize, u64)>>,
}

impl Exclusions {
    pub fn prune<const W: usize>(&self, domains: &mut Domains<W>) -> Option<()> {
        let set = domains.sets()[self.cell];
        if set.is_single() {
            for &(cell, ranks) in &self.of_rank[set.first()] {
                domains.remove(cell, Set::of_low(ranks))?;
            }
        }
        Some(())
    }
}

impl Pairs {
    /// `None` if there are too many candidates.
    pub fn new(groups: &Groups, sets: &[u64]) -> Option<Self> {
        let open = (0..sets.len()).filter(|&cell| !sets[cell].is_power_of_two());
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
        for group in groups.all.iter().filter(|group| group.copies.is_none()) {
            let cells = &group.cells;
            for rank in members(cells.iter().fold(0, |all, &cell| all | sets[cell])) {
                let rivals = cells
                    .iter()
                    .filter_map(|&cell| pairs.number(cell, rank))
                    .collect();
                pairs.add_rivals(rivals, group.is_full);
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
    pub fn prune(&mut self, sets: &mut [u64], tables: &[&Table]) -> Result<bool, Conflict> {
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
                .filter_map(|table| self.tuples(table, sets))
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
                    sets[cell] &= !(1 << rank);
                    changed = true;
                    if sets[cell] == 0 {
                        return Err(Conflict {
                            cause: Cause::Pairs,
                            emptied: Some(cell),
                        });
                    }
                }
            }

            if changed || before - self.count() <= before / LEAST_GAIN {
                return Ok(changed);
            }
        }
    }

    /// The pairs that are ruled out, but for those that the groups rule out.
    pub fn exclusions(&self, groups: &Groups, sets: &[u64]) -> Vec<Exclusions> {
        let is_open = |&candidate: &usize| {
            let (cell, rank) = self.candidates[candidate];
            sets[cell].has(rank) && !sets[cell].is_power_of_two()
        };
        let open = Row::of((0..self.candidates.len()).filter(is_open));
        let mut all = Vec::new();
        for (cell, candidates) in &open.members().chunk_by(|&own| self.candidates[own].0) {
            let mut of_rank = vec![Vec::new(); groups.values.len()];
            for candidate in candidates {
                let rank = self.candidates[candidate].1;
                let rivals = (open - self.partners[candidate]).members();
                let rivals = rivals.map(|rival| self.candidates[rival]);
                let is_new = |&(other, its_rank): &(usize, usize)| {
                    other != cell && !(its_rank == rank && groups.differ(cell, other))
                };
                for (other, rivals) in &rivals.filter(is_new).chunk_by(|rival| rival.0) {
                    of_rank[rank].push((other, rivals.fold(0, |set, rival| set | 1 << rival.1)));
                }
            }
            all.push(Exclusions { cell, of_rank });
        }
        all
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
    fn tuples(&self, table: &Table, sets: &[u64]) -> Option<Tuples> {
        let fits = |tuple: &&[u8]| {
            let mut places = table.cells.iter().zip(*tuple);
            places.all(|(&cell, &rank)| sets[cell].has(rank.into()))
        };
        let fitting = table
            .tuples
            .chunks(table.cells.len())
            .filter(fits)
            .collect_vec();
        if !(2..=MOST_TUPLES).contains(&fitting.len()) {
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
        let tuples = fitting
            .into_iter()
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
