//! Candidates for sudoku and Latin squares: the ranks that a cell may still hold, as bits.
//!
//! The techniques run cheapest first: singles, locked candidates, bounds of sums, tables of rules, subsets, fish, and
//! pairs of candidates.

use super::board::{Board, Proof};
use super::matching::filter;
use super::pairs::Pairs;
use super::planes;
use super::rule_tables::RuleTables;
use super::singles::Singles;
use crate::math::bits::{Word, members};
use crate::puzzle::{FixedSum, Structure, Term};

/// Rules are few if they name fewer than one in this many open cells.
const MOST_CELLS_PER_RULED: usize = 5;

/// Prunes the candidates until no technique applies, and fills the cells that have one left. Returns them, unless
/// all cells are filled or the puzzle has other values than digits.
pub fn deduce(board: &mut Board, marks: Option<&[u64]>) -> Proof<Option<Vec<u128>>> {
    match board.structure.alphabet.len() {
        _ if !board.structure.digits => Ok(None),
        ..=64 => deduce_in::<u64>(board, marks),
        _ => deduce_in::<u128>(board, marks),
    }
}

fn deduce_in<W: Word>(board: &mut Board, marks: Option<&[u64]>) -> Proof<Option<Vec<u128>>> {
    let structure = board.structure;
    let mut sets = first_sets::<W>(board, marks);
    let masks = structure.distinct_groups().masks.as_ref();
    let is_done = masks.is_some_and(|masks| planes::settle(masks, &mut sets))
        || Candidates::new(structure, &mut sets).prune()?;
    for (cell, &set) in sets.iter().enumerate() {
        if board.grid[cell].is_none() && set.is_settled() && !structure.is_outside(cell) {
            board.place(cell, structure.alphabet[set.trailing_zeros() as usize])?;
        }
    }
    Ok((!is_done).then(|| sets.into_iter().map(W::into).collect()))
}

/// What the givens and the pencil marks leave.
fn first_sets<W: Word>(board: &Board, marks: Option<&[u64]>) -> Vec<W> {
    let any = W::truncated(u128::MAX >> (128 - board.structure.alphabet.len()));
    let set = |value: &Option<i64>| value.map_or(any, |digit| W::only(digit as usize - 1));
    let mut sets: Vec<W> = board.grid.iter().map(set).collect();
    for (set, &marks) in sets.iter_mut().zip(marks.into_iter().flatten()) {
        *set = *set & W::truncated(marks.into());
    }
    if board.structure.spec.is_overlapping() {
        // A cell between the sudoku counts as settled.
        for cell in (0..sets.len()).filter(|&cell| board.structure.is_outside(cell)) {
            sets[cell] = W::one();
        }
    }
    sets
}

/// Each technique returns whether it removed a candidate.
struct Candidates<'a, W> {
    structure: &'a Structure,
    sets: &'a mut [W],
    groups: Vec<Group<'a>>,
    /// Room for the matching filter.
    scratch: Vec<W>,
    pairs: Option<Pairs>,
}

struct Group<'a> {
    term: &'a Term,
    /// A checksum of its candidates at the last search for subsets. If that is unchanged, there is nothing new to
    /// find.
    searched: u128,
}

impl<'a, W: Word> Candidates<'a, W> {
    fn new(structure: &'a Structure, sets: &'a mut [W]) -> Self {
        let groups = structure.distinct_groups().terms.iter().map(|&term| Group {
            term: &structure.terms[term],
            searched: 0,
        });
        Self {
            structure,
            sets,
            groups: groups.collect(),
            scratch: Vec::new(),
            pairs: None,
        }
    }

    /// Applies the techniques until none removes anything, and returns whether every cell is settled.
    fn prune(&mut self) -> Proof<bool> {
        let mut singles = Singles::new(self.structure, self.sets);
        let mut rules = RuleTables::new(self.structure);
        loop {
            singles.run(self.sets)?;
            let goes_on = !singles.is_done()
                && (self.locked()
                    || self.sum_bounds()?
                    || rules.prune(self.sets)?
                    || self.subsets()?
                    || self.fish()?
                    || rules.prune_further(self.sets)?
                    || self.pairs(&rules)?);
            if !goes_on {
                return Ok(singles.is_done());
            }
        }
    }

    fn keep(&mut self, cell: usize, allowed: W) -> bool {
        let before = self.sets[cell];
        self.sets[cell] = before & allowed;
        self.sets[cell] != before
    }

    /// Locked candidates: if a full group can hold a digit only where it overlaps another group, the rest of that
    /// other group cannot hold it.
    fn locked(&mut self) -> bool {
        let mut changed = false;
        for overlap in &self.structure.distinct_groups().overlaps {
            let union = |cells: &[usize]| {
                cells
                    .iter()
                    .fold(W::zero(), |union, &cell| union | self.sets[cell])
            };
            let shared = union(&overlap.shared);
            let [first, second] = [union(&overlap.rests[0]), union(&overlap.rests[1])];
            let leaves_first = if overlap.is_second_full {
                shared & first & !second
            } else {
                W::zero()
            };
            let leaves_second = shared & second & !first;
            for (rest, leaving) in overlap.rests.iter().zip([leaves_first, leaves_second]) {
                if !leaving.is_zero() {
                    changed = true;
                    for &cell in rest {
                        self.keep(cell, !leaving);
                    }
                }
            }
        }
        changed
    }

    /// Removes a digit if the other cells of a sum cannot make up the rest.
    fn sum_bounds(&mut self) -> Proof<bool> {
        let structure = self.structure;
        let digit = |rank: usize| rank as i128 + 1;
        let bounds = |set: W| {
            (
                digit(set.trailing_zeros() as usize),
                digit(set.into().ilog2() as usize),
            )
        };
        let mut changed = false;
        for term in &structure.terms {
            let Some(FixedSum { total, .. }) = term.linear_sum() else {
                continue;
            };
            let all = term.cells.iter().map(|&cell| bounds(self.sets[cell]));
            let (least, most) = all.fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
            for &cell in &term.cells {
                let (low, high) = bounds(self.sets[cell]);
                let range = total - (most - high)..=total - (least - low);
                let allowed = members(self.sets[cell]).filter(|&rank| range.contains(&digit(rank)));
                changed |= self.keep(
                    cell,
                    allowed.fold(W::zero(), |set, rank| set | W::only(rank)),
                );
                if self.sets[cell].is_zero() {
                    return Err(format!(
                        "{} has no candidate left in {}",
                        structure.shape.name(cell),
                        term.name
                    ));
                }
            }
        }
        Ok(changed)
    }

    fn subsets(&mut self) -> Proof<bool> {
        let mut changed = false;
        let mut sets = Vec::with_capacity(self.structure.alphabet.len());
        for group in &mut self.groups {
            let cells = &group.term.cells;
            let total = |sets: &[W]| {
                cells.iter().fold(0, |total: u128, &cell| {
                    total.wrapping_add(sets[cell].into())
                })
            };
            if total(self.sets) == group.searched {
                continue;
            }
            sets.clear();
            let own = cells.iter().map(|&cell| self.sets[cell]);
            sets.extend(own.filter(|set| !set.is_settled()));
            if !filter(&mut sets, &mut self.scratch) {
                return Err(format!(
                    "the candidates in {} are too few to fill it without a repeat",
                    group.term.name
                ));
            }
            let mut filtered = sets.iter();
            for &cell in cells {
                let set = &mut self.sets[cell];
                if !set.is_settled()
                    && let Some(&after) = filtered.next()
                {
                    changed |= after != *set;
                    *set = after;
                }
            }
            group.searched = total(self.sets);
        }
        Ok(changed)
    }

    /// Path consistency takes milliseconds, in which the chains solve a sudoku that has few rules.
    fn pairs(&mut self, rules: &RuleTables) -> Proof<bool> {
        let structure = self.structure;
        if structure.rules.is_empty() {
            return Ok(false);
        }
        let of_rules = structure
            .terms
            .iter()
            .filter(|term| term.is_of_rule)
            .flat_map(|term| &term.cells);
        let ruled = of_rules
            .filter(|&&cell| !self.sets[cell].is_settled())
            .count();
        if ruled * MOST_CELLS_PER_RULED < self.sets.iter().filter(|set| !set.is_settled()).count() {
            return Ok(false);
        }
        if self.pairs.is_none() {
            self.pairs = Pairs::new(structure, self.sets);
        }
        match &mut self.pairs {
            Some(pairs) => pairs.prune(structure, self.sets, &rules.tables()),
            None => Ok(false),
        }
    }

    /// X-wings, swordfish and larger: each digit takes a different column in every row.
    fn fish(&mut self) -> Proof<bool> {
        if self.structure.spec.is_overlapping() {
            return Ok(false);
        }
        let n = self.structure.alphabet.len();
        let mut places = vec![W::zero(); n * n];
        for (row, sets) in self.sets.chunks(n).enumerate() {
            for (column, &set) in sets.iter().enumerate() {
                for rank in members(set) {
                    places[rank * n + row] = places[rank * n + row] | W::only(column);
                }
            }
        }
        let mut changed = false;
        let mut after = Vec::with_capacity(n);
        for (rank, before) in places.chunks(n).enumerate() {
            let rows = || (0..n).filter(|&row| before[row].count_ones() != 1);
            after.clear();
            after.extend(rows().map(|row| before[row]));
            if !filter(&mut after, &mut self.scratch) {
                return Err(format!(
                    "the digit {} cannot stand once in every row and column",
                    rank + 1
                ));
            }
            for (row, &after) in rows().zip(&after) {
                for column in members(before[row] ^ after) {
                    changed |= self.keep(row * n + column, !W::only(rank));
                }
            }
        }
        Ok(changed)
    }
}
