//! Candidates for sudoku and Latin squares: the ranks that a cell may still hold, as bits.
//!
//! The rules run cheapest first: singles, locked candidates, bounds of sums, subsets, fish.

use std::hint::select_unpredictable;

use super::board::{Board, Proof};
use super::matching::filter;
use crate::bits::members;
use crate::puzzle::{Rule, Rules};

/// Narrows the candidates until no rule applies, and fills the cells that have one left.
/// Returns `None` for a puzzle of other values than digits, or of over 64.
pub fn deduce(board: &mut Board, pencilled: Option<&[u64]>) -> Proof<Option<Vec<u64>>> {
    let rules = board.rules;
    if !rules.digits || rules.alphabet.len() > 64 {
        return Ok(None);
    }
    let mut marks = Marks::new(board);
    for (cell, &allowed) in pencilled.into_iter().flatten().enumerate() {
        marks.keep(cell, allowed);
    }
    while marks.singles()?
        || marks.locked()
        || marks.sum_bounds()
        || marks.subsets()?
        || marks.fish()?
    {}
    for (cell, &set) in marks.sets.iter().enumerate() {
        if board.grid[cell].is_none() && set.is_power_of_two() {
            board.place(cell, rules.alphabet[set.trailing_zeros() as usize])?;
        }
    }
    Ok(Some(marks.sets))
}

#[derive(Clone, Copy)]
enum Pass {
    Singles,
    Locked,
    Subsets,
}

/// Each rule returns whether it struck out a candidate.
struct Marks<'a> {
    rules: &'a Rules,
    sets: Vec<u64>,
    /// The name and cells of each group without repeats.
    groups: Vec<(&'a str, &'a [usize])>,
    /// For each cell, its groups; built when first needed, as most puzzles fall to singles.
    groups_of: Vec<Vec<usize>>,
    /// For each group and each [`Pass`], the total of its sets when that rule last looked at it.
    seen: Vec<[u128; 3]>,
}

impl<'a> Marks<'a> {
    fn new(board: &Board<'a>) -> Self {
        let rules = board.rules;
        let all = u64::MAX >> (64 - rules.alphabet.len());
        let sets = board.grid.iter().map(|value| {
            value
                .and_then(|v| rules.rank(v))
                .map_or(all, |rank| 1 << rank)
        });
        let distinct = rules
            .terms
            .iter()
            .filter(|term| term.rule == Rule::Distinct);
        let groups: Vec<_> = distinct
            .map(|term| (term.name.as_str(), &term.cells[..]))
            .collect();
        Self {
            rules,
            sets: sets.collect(),
            seen: vec![[0; 3]; groups.len()],
            groups,
            groups_of: Vec::new(),
        }
    }

    /// Whether a group must hold every value.
    fn is_full(&self, cells: &[usize]) -> bool {
        cells.len() == self.rules.alphabet.len()
    }

    /// Whether a group has lost a candidate since a rule last looked at it.
    fn is_new(&mut self, group: usize, pass: Pass) -> bool {
        let total = self.groups[group]
            .1
            .iter()
            .map(|&cell| u128::from(self.sets[cell]))
            .sum();
        std::mem::replace(&mut self.seen[group][pass as usize], total) != total
    }

    fn keep(&mut self, cell: usize, allowed: u64) -> bool {
        let before = self.sets[cell];
        self.sets[cell] &= allowed;
        self.sets[cell] != before
    }

    fn singles(&mut self) -> Proof<bool> {
        let mut changed = false;
        for index in 0..self.groups.len() {
            if !self.is_new(index, Pass::Singles) {
                continue;
            }
            let (name, cells) = self.groups[index];
            let single = |set: u64| select_unpredictable(set & set.wrapping_sub(1) == 0, set, 0);
            let mut placed = 0;
            let mut clash = 0;
            let mut once = 0;
            let mut twice = 0;
            for set in cells.iter().map(|&cell| self.sets[cell]) {
                clash |= placed & single(set);
                placed |= single(set);
                twice |= once & set;
                once |= set;
            }
            let hidden = if self.is_full(cells) {
                once & !twice
            } else {
                0
            };
            for &cell in cells {
                let set = self.sets[cell];
                let allowed =
                    select_unpredictable(set & hidden != 0, hidden, !placed | single(set) & !clash);
                changed |= self.keep(cell, allowed);
                if self.sets[cell] == 0 {
                    return Err(format!(
                        "{} has no candidate left in {name}",
                        self.rules.shape.name(cell)
                    ));
                }
            }
        }
        // A cell outside all groups, or emptied by a sum, is caught here.
        match self.sets.iter().position(|&set| set == 0) {
            Some(cell) => Err(format!(
                "{} has no candidate left",
                self.rules.shape.name(cell)
            )),
            None => Ok(changed),
        }
    }

    /// A value that a full group can only hold where it overlaps another leaves the rest of that one.
    fn locked(&mut self) -> bool {
        if self.sets.iter().all(|set| set.is_power_of_two()) {
            return false;
        }
        if self.groups_of.is_empty() {
            self.groups_of = vec![Vec::new(); self.sets.len()];
            for (index, (_, cells)) in self.groups.iter().enumerate() {
                for &cell in cells.iter() {
                    self.groups_of[cell].push(index);
                }
            }
        }
        let mut changed = false;
        // As bits for the cells of the full group: those in each other group, and those open to each value.
        let mut overlaps = vec![0u64; self.groups.len()];
        let mut places = [0u64; 64];
        for full in 0..self.groups.len() {
            let cells = self.groups[full].1;
            if !self.is_full(cells) || !self.is_new(full, Pass::Locked) {
                continue;
            }
            overlaps.fill(0);
            places[..cells.len()].fill(0);
            for (place, &cell) in cells.iter().enumerate() {
                for &other in self.groups_of[cell].iter() {
                    overlaps[other] |= 1 << place;
                }
                for rank in members(self.sets[cell]) {
                    places[rank] |= 1 << place;
                }
            }
            for (rank, &open) in places[..cells.len()]
                .iter()
                .enumerate()
                .filter(|(_, open)| open.count_ones() > 1)
            {
                for &other in &self.groups_of[cells[open.trailing_zeros() as usize]] {
                    if other == full || open & !overlaps[other] != 0 {
                        continue;
                    }
                    for &cell in self.groups[other].1 {
                        if self.sets[cell] >> rank & 1 == 1 && !self.groups_of[cell].contains(&full)
                        {
                            self.sets[cell] &= !(1 << rank);
                            changed = true;
                        }
                    }
                }
            }
        }
        changed
    }

    /// A value goes if the other cells of a sum cannot make up the rest.
    fn sum_bounds(&mut self) -> bool {
        let rules = self.rules;
        let mut changed = false;
        let value = |rank: usize| i128::from(rules.alphabet[rank]);
        let bounds = |set: u64| {
            (
                value(set.trailing_zeros() as usize),
                value(set.ilog2() as usize),
            )
        };
        for term in &rules.terms {
            let Rule::Sum {
                power: 1, total, ..
            } = term.rule
            else {
                continue;
            };
            let all = term.cells.iter().map(|&cell| bounds(self.sets[cell]));
            let (least, most) = all.fold((0, 0), |(least, most), (low, high)| {
                (least + low, most + high)
            });
            for &cell in &term.cells {
                let (low, high) = bounds(self.sets[cell]);
                let range = total - (most - high)..=total - (least - low);
                let allowed = members(self.sets[cell]).filter(|&rank| range.contains(&value(rank)));
                changed |= self.keep(cell, allowed.fold(0, |set, rank| set | 1 << rank));
                if self.sets[cell] == 0 {
                    return true;
                }
            }
        }
        changed
    }

    fn subsets(&mut self) -> Proof<bool> {
        let mut changed = false;
        let mut open = Vec::new();
        let mut sets = Vec::new();
        for index in 0..self.groups.len() {
            if !self.is_new(index, Pass::Subsets) {
                continue;
            }
            let (name, cells) = self.groups[index];
            open.clear();
            open.extend(
                cells
                    .iter()
                    .filter(|&&cell| !self.sets[cell].is_power_of_two()),
            );
            sets.clear();
            sets.extend(open.iter().map(|&cell: &usize| self.sets[cell]));
            if sets.len() > 1 && !filter(&mut sets) {
                return Err(format!(
                    "the candidates in {name} are too few to fill it without a repeat"
                ));
            }
            for (&cell, &set) in open.iter().zip(&sets) {
                changed |= self.keep(cell, set);
            }
        }
        Ok(changed)
    }

    /// X-wings, swordfish and larger: each digit takes a different column in every row.
    fn fish(&mut self) -> Proof<bool> {
        if self.sets.iter().all(|set| set.is_power_of_two()) {
            return Ok(false);
        }
        let n = self.rules.alphabet.len();
        let mut changed = false;
        let mut places = vec![0u64; n * n];
        for (cell, &set) in self.sets.iter().enumerate() {
            for rank in members(set) {
                places[rank * n + cell / n] |= 1 << (cell % n);
            }
        }
        for (rank, before) in places.chunks(n).enumerate() {
            let mut after = before.to_vec();
            if !filter(&mut after) {
                return Err(format!(
                    "the digit {} cannot stand once in every row and column",
                    rank + 1
                ));
            }
            for row in 0..n {
                for c in members(before[row] ^ after[row]) {
                    changed |= self.keep(row * n + c, !(1 << rank));
                }
            }
        }
        Ok(changed)
    }
}
