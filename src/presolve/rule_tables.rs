//! Prunes the candidates of a sudoku by its rules and sums.
//!
//! A rule on few cells gets a table of its tuples, and a candidate that is in none of them goes (arc consistency).
//! A larger rule rules out what the ranges of its cells can, until its candidates are few enough for a table.

use std::borrow::Cow;

use itertools::Itertools;

use super::board::Proof;
use super::implied_sums::implied_sums;
use crate::formula::{self, Formula, MOST_DIGITS, Range, digit_range};
use crate::math::bits::{Word, members};
use crate::puzzle::{Constraint, Equation, Structure};

/// The evaluations for one table: at first, and when nothing else is left to try.
const QUICK_WORK: usize = 1_000;
const THOROUGH_WORK: usize = 30_000;
/// A rule that names cells more often gets fewer, as each takes longer.
const USUAL_MENTIONS: usize = 16;
/// The evaluations for all tables, which take about a second.
const MOST_WORK: usize = 30_000_000;
/// The costs of this many rules can be added without overflow.
const MOST_MERGED: usize = 8;
/// A rule with more cells, or that names them more often, is left to the chains.
const MOST_CELLS: usize = 64;
const MOST_MENTIONS: usize = 256;

pub struct RuleTables<'a> {
    structure: &'a Structure,
    rules: Vec<Rule<'a>>,
    has_implied_sums: bool,
    work_left: usize,
}

/// The ranks of all tuples of some cells, one tuple after another.
pub struct Table<'a> {
    pub cells: &'a [usize],
    pub tuples: &'a [u8],
}

struct Rule<'a> {
    name: &'a str,
    cells: Vec<usize>,
    cost: Cow<'a, Formula>,
    /// The candidates of its cells when it was last applied.
    applied_to: Vec<u64>,
    tuples: Option<Vec<u8>>,
    /// The product of the numbers of candidates when a table was last too large, over the work that it was given.
    too_large: f64,
}

impl<'a> RuleTables<'a> {
    pub fn new(structure: &'a Structure) -> Self {
        let mut rules = Vec::new();
        // Without rules, the `digits` kernel solves most killer sudoku sooner than their tables are made.
        let terms = if structure.rules.is_empty() {
            &[]
        } else {
            &structure.terms[..]
        };
        for term in terms {
            rules.extend(match &term.constraint {
                Constraint::Rule(cost) => Some(Rule::new(
                    &term.name,
                    term.cells.clone(),
                    Cow::Borrowed(&**cost),
                )),
                Constraint::Sum(_) | Constraint::SameSum(_) => term
                    .equation(&structure.target_groups)
                    .map(|equation| Rule::of_equation(&term.name, equation)),
                Constraint::Distinct => None,
            });
        }
        let is_small = |rule: &Rule| {
            (1..=MOST_CELLS).contains(&rule.cells.len()) && rule.cost.mentions() <= MOST_MENTIONS
        };
        rules.retain(|rule| structure.alphabet.len() <= MOST_DIGITS && is_small(rule));
        let rules = merged(rules);
        Self {
            structure,
            rules,
            has_implied_sums: false,
            work_left: MOST_WORK,
        }
    }

    pub fn tables(&self) -> Vec<Table<'_>> {
        let tables = self.rules.iter().filter_map(|rule| {
            Some(Table {
                cells: &rule.cells,
                tuples: rule.tuples.as_ref()?,
            })
        });
        tables
            .filter(|table| table.tuples.len() > table.cells.len())
            .collect()
    }

    /// Applies each rule whose candidates have changed, and returns whether any candidate went.
    pub fn prune<W: Word>(&mut self, sets: &mut [W]) -> Proof<bool> {
        let mut changed = false;
        for rule in &mut self.rules {
            let own = rule.cells.iter().map(|&cell| sets[cell].into() as u64);
            if !own.clone().eq(rule.applied_to.iter().copied()) {
                rule.applied_to = own.collect();
                rule.tabulate(self.structure, QUICK_WORK, &mut self.work_left)?;
                changed |= rule.apply(sets)?;
            }
        }
        Ok(changed)
    }

    /// The slower deductions, for when [`RuleTables::prune`] finds no more.
    pub fn prune_further<W: Word>(&mut self, sets: &mut [W]) -> Proof<bool> {
        if self.rules.is_empty() {
            return Ok(false);
        }
        if self.meet_groups(sets)? {
            return Ok(true);
        }
        if !std::mem::replace(&mut self.has_implied_sums, true) {
            let implied = implied_sums(self.structure, |cell| !sets[cell].is_settled());
            let implied = implied
                .into_iter()
                .filter(|equation| equation.cells.len() <= MOST_CELLS);
            self.rules.extend(
                implied.map(|equation| Rule::of_equation("a sum that the others imply", equation)),
            );
            return Ok(true);
        }
        let mut has_new_table = false;
        for rule in self.rules.iter_mut().filter(|rule| rule.tuples.is_none()) {
            rule.tabulate(self.structure, THOROUGH_WORK, &mut self.work_left)?;
            if rule.tuples.is_some() {
                rule.apply(sets)?;
                has_new_table = true;
            }
        }
        Ok(has_new_table)
    }

    /// Holds each table against the distinct groups that share cells with it.
    fn meet_groups<W: Word>(&mut self, sets: &mut [W]) -> Proof<bool> {
        let groups = self.structure.distinct_groups();
        let mut changed = false;
        for rule in &mut self.rules {
            let width = rule.cells.len();
            let Some(tuples) = rule.tuples.as_mut().filter(|tuples| tuples.len() > width) else {
                continue;
            };
            let size = tuples.len();
            // Each cell outside the rule, with the rule's cells from which it differs.
            let mut rivals: Vec<(usize, u64)> = Vec::new();
            for &group in rule
                .cells
                .iter()
                .flat_map(|&cell| &groups.of_cell[cell])
                .sorted_unstable()
                .dedup()
            {
                let cells = &self.structure.terms[groups.terms[group]].cells;
                let shared = rule
                    .cells
                    .iter()
                    .positions(|cell| cells.contains(cell))
                    .fold(0, |bits, index| bits | 1 << index);
                let rest = cells.iter().filter(|cell| !rule.cells.contains(cell));
                rivals.extend(
                    rest.clone()
                        .filter(|&&cell| !sets[cell].is_settled())
                        .map(|&cell| (cell, shared)),
                );
                if cells.len() == self.structure.alphabet.len() {
                    // What the rest of a full group cannot hold must stand in the shared cells.
                    let all = u64::MAX >> (64 - cells.len());
                    let needed =
                        rest.fold(all, |needed, &cell| needed & !(sets[cell].into() as u64));
                    if needed != 0 {
                        retain(tuples, width, |tuple| {
                            needed & !ranks_at(tuple, shared) == 0
                        });
                    }
                }
            }
            rivals.sort_unstable();
            for own in rivals.chunk_by(|a, b| a.0 == b.0) {
                let cell = own[0].0;
                let seen = own.iter().fold(0, |seen, rival| seen | rival.1);
                changed |= remove_always_seen(&mut sets[cell], tuples, width, seen);
                if sets[cell].is_zero() {
                    return Err(cannot_hold(rule.name));
                }
            }
            if tuples.len() < size {
                changed |= rule.apply(sets)?;
            }
        }
        Ok(changed)
    }
}

impl<'a> Rule<'a> {
    fn new(name: &'a str, cells: Vec<usize>, cost: Cow<'a, Formula>) -> Self {
        Self {
            name,
            cells,
            cost,
            applied_to: Vec::new(),
            tuples: None,
            too_large: f64::INFINITY,
        }
    }

    fn of_equation(name: &'a str, equation: Equation) -> Self {
        let (cells, coefficients): (_, Vec<i64>) = equation.cells.into_iter().unzip();
        Self::new(
            name,
            cells,
            Cow::Owned(Formula::distance(coefficients, equation.total as i64)),
        )
    }

    /// Tries for a table, if there is none and the chances have at least doubled since the last try.
    fn tabulate(&mut self, structure: &Structure, work: usize, work_left: &mut usize) -> Proof {
        if self.applied_to.contains(&0) {
            return Err(cannot_hold(self.name));
        }
        let combinations: f64 = self
            .applied_to
            .iter()
            .map(|set| f64::from(set.count_ones()))
            .product();
        let size = combinations / work as f64;
        if self.tuples.is_some() || 2.0 * size > self.too_large || *work_left < work {
            return Ok(());
        }
        *work_left -= work.min(combinations as usize);
        let differ = |a: usize, b: usize| {
            structure
                .distinct_groups()
                .differ(self.cells[a], self.cells[b])
        };
        let evaluations = work / self.cost.mentions().div_ceil(USUAL_MENTIONS).max(1);
        self.tuples = formula::tuples(&self.cost, &self.applied_to, differ, evaluations);
        self.too_large = size;
        Ok(())
    }

    /// Returns whether any candidate went.
    fn apply<W: Word>(&mut self, sets: &mut [W]) -> Proof<bool> {
        let own = self
            .cells
            .iter()
            .map(|&cell| sets[cell].into() as u64)
            .collect_vec();
        let allowed = match &mut self.tuples {
            Some(tuples) => in_tuples(tuples, &own),
            None => within_ranges(&self.cost, &own),
        };
        if allowed.contains(&0) {
            return Err(cannot_hold(self.name));
        }
        for (&cell, &set) in self.cells.iter().zip(&allowed) {
            sets[cell] = W::truncated(set.into());
        }
        Ok(allowed != own)
    }
}

/// Makes one rule of those that follow one another on the same cells, as its table tells more than theirs.
fn merged(rules: Vec<Rule>) -> Vec<Rule> {
    let mut merged = Vec::new();
    for (_, same) in &rules.into_iter().chunk_by(|rule| rule.cells.clone()) {
        let mut same = same.collect_vec();
        if (2..=MOST_MERGED).contains(&same.len()) {
            let costs = same.iter().map(|rule| (Formula::clone(&rule.cost), 1));
            same[0].cost = Cow::Owned(Formula::sum(costs));
            same.truncate(1);
        }
        merged.extend(same);
    }
    merged
}

fn cannot_hold(name: &str) -> String {
    format!("{name} cannot hold with the candidates that are left")
}

/// Drops the tuples that have a rank which is no candidate, and returns the candidates that the others have.
fn in_tuples(tuples: &mut Vec<u8>, sets: &[u64]) -> Vec<u64> {
    let mut allowed = vec![0; sets.len()];
    retain(tuples, sets.len(), |tuple| {
        let fits = tuple
            .iter()
            .zip(sets)
            .all(|(&rank, set)| set.has(rank.into()));
        if fits {
            for (set, rank) in allowed.iter_mut().zip(tuple) {
                *set |= 1 << rank;
            }
        }
        fits
    });
    allowed
}

/// The candidates with which the ranges of the other cells may satisfy a rule.
fn within_ranges(cost: &Formula, sets: &[u64]) -> Vec<u64> {
    let allowed = |(index, &set): (usize, &u64)| {
        let may_hold = |&rank: &usize| {
            cost.may_hold(&|own| {
                if own == index {
                    Range::only(rank as i64 + 1)
                } else {
                    digit_range(sets[own])
                }
            })
        };
        members(set)
            .filter(may_hold)
            .fold(0, |set, rank| set | 1 << rank)
    };
    sets.iter().enumerate().map(allowed).collect()
}

/// Removes each digit that every tuple has in one of the `seen` cells, and returns whether there was one.
fn remove_always_seen<W: Word>(set: &mut W, tuples: &[u8], width: usize, seen: u64) -> bool {
    let mut common = (*set).into() as u64;
    for tuple in tuples.chunks(width) {
        common &= ranks_at(tuple, seen);
        if common == 0 {
            return false;
        }
    }
    *set = *set & !W::truncated(common.into());
    true
}

/// The ranks that a tuple has at some of its indices. Both are sets of bits.
fn ranks_at(tuple: &[u8], indices: u64) -> u64 {
    members(indices).fold(0, |ranks, index| ranks | 1 << tuple[index])
}

fn retain(tuples: &mut Vec<u8>, width: usize, mut keeps: impl FnMut(&[u8]) -> bool) {
    let mut length = 0;
    for start in (0..tuples.len()).step_by(width) {
        if keeps(&tuples[start..start + width]) {
            tuples.copy_within(start..start + width, length);
            length += width;
        }
    }
    tuples.truncate(length);
}
