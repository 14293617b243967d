//! What is left of a puzzle for the chains: free cells, numbered pool by pool, that hold ranks.

use std::ops::Range;

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::board::Board;
use super::matching::members;
use crate::puzzle::{Energy, Grid, Rule};
use crate::seed::Generator;

/// The rank in each free cell.
pub type State = Vec<u32>;

/// What a digit costs in a cell that presolve has ruled it out of, on top of the lines that it
/// breaks. Set by mean time to a hit on hard 9x9 and 25x25 sudoku.
const RULED_OUT_COST: i64 = 1;

pub struct Problem {
    pub alphabet: Vec<i64>,
    /// The givens, and the cells that presolve filled.
    pub fixed: Grid,
    /// Where each free cell lies in the grid. Spare values sit in hidden cells, which lie nowhere.
    pub places: Vec<Option<usize>>,
    /// Each has at least two different values, and so a swap. Hidden cells come last.
    pub pools: Vec<Range<usize>>,
    /// The state in which every pool ascends.
    pub ascending: State,
    pub terms: Vec<FreeTerm>,
    /// For each free cell, as bits, the ranks that it may hold; `None` without presolve.
    pub candidates: Option<Vec<u64>>,
    /// What each cell that holds no candidate adds to Q.
    pub penalty: i64,
    /// Q counts in steps of 1 / `unit`.
    pub unit: i64,
    /// The log of the number of states before presolve. Spares count only while their pool is left.
    pub stated_log_states: f64,
}

/// A term, restricted to its free cells.
pub struct FreeTerm {
    pub kind: &'static str,
    pub cells: Vec<usize>,
    pub weight: i64,
    pub cost: Cost,
}

pub enum Cost {
    /// |Σ valueᵖ − target|. The target wraps around like the sum; their difference is exact.
    Sum { power: u32, target: i64 },
    /// How many cells repeat a value, given the ranks in the term's fixed cells.
    Repeats { fixed: Vec<u32> },
    /// The paper's sorted distance, which equals Σₖ |#{ranks ≤ k} − (k + 1)|.
    Sorted { fixed: Vec<u32> },
}

impl Problem {
    pub(super) fn new(
        board: Board,
        energy: Energy,
        candidates: Option<Vec<u64>>,
        mut stated_log_states: f64,
    ) -> Self {
        let rules = board.rules;
        // The sorted energy stays exactly the paper's.
        let candidates = candidates.filter(|_| energy == Energy::Missing);
        let (mut places, mut pools, mut ascending) = (Vec::new(), Vec::new(), Vec::new());
        for (index, pool) in rules.pools.iter().enumerate() {
            let (cells, ranks) = (board.free(&pool.cells).collect_vec(), board.left(index).collect_vec());
            if cells.is_empty() {
                stated_log_states -= log_orders(&ranks);
                continue;
            }
            for (cells, ranks) in split(cells, ranks, &candidates) {
                pools.push(places.len()..places.len() + ranks.len());
                places.extend(cells.into_iter().map(Some).pad_using(ranks.len(), |_| None));
                ascending.extend(ranks);
            }
        }
        let mut number = vec![0; board.grid.len()];
        places
            .iter()
            .enumerate()
            .for_each(|(free, place)| place.iter().for_each(|&cell| number[cell] = free));

        let no_repeats = rules.pools[0].values.len() == rules.alphabet.len();
        let mut terms = Vec::new();
        for term in &rules.terms {
            let in_one_pool = || term.cells.iter().map(|&cell| board.pool_of[cell]).all_equal();
            if board.free(&term.cells).next().is_none()
                || term.rule == Rule::Distinct && no_repeats && in_one_pool()
            {
                continue; // Always satisfied.
            }
            let fixed =
                term.cells.iter().filter_map(|&cell| rules.rank(board.grid[cell]?)).map(|rank| rank as u32);
            let cost = match super::sums::remainder(&board, term) {
                Some((target, power)) => Cost::Sum { power, target: target as i64 },
                None if rules.is_sorted_term(term, energy) => Cost::Sorted { fixed: fixed.collect() },
                None => Cost::Repeats { fixed: fixed.collect() },
            };
            let cells = board.free(&term.cells).map(|cell| number[cell]).collect();
            terms.push(FreeTerm { kind: term.kind, cells, weight: term.weight, cost });
        }
        let candidates =
            candidates.map(|sets| places.iter().map(|at| at.map_or(u64::MAX, |cell| sets[cell])).collect());
        Self {
            alphabet: rules.alphabet.clone(),
            fixed: board.grid,
            places,
            pools,
            ascending,
            terms,
            candidates,
            penalty: RULED_OUT_COST * rules.unit,
            unit: rules.unit,
            stated_log_states,
        }
    }

    /// The number of free cells, hidden ones included.
    pub fn cells(&self) -> usize {
        self.places.len()
    }

    pub fn value(&self, rank: u32) -> i64 {
        self.alphabet[rank as usize]
    }

    pub fn random_state(&self, rng: &mut Generator) -> State {
        let mut state = self.ascending.clone();
        self.pools.iter().for_each(|pool| state[pool.clone()].shuffle(rng));
        state
    }

    pub fn grid(&self, state: &[u32]) -> Vec<i64> {
        let mut grid: Vec<i64> = self.fixed.iter().map(|value| value.unwrap_or_default()).collect();
        for (place, &rank) in self.places.iter().zip(state) {
            place.iter().for_each(|&cell| grid[cell] = self.value(rank));
        }
        grid
    }

    /// For each free cell, the terms that hold it, ascending.
    pub fn terms_of_cells(&self) -> Vec<Vec<usize>> {
        let mut terms = vec![Vec::new(); self.cells()];
        for (index, term) in self.terms.iter().enumerate() {
            term.cells.iter().for_each(|&cell| terms[cell].push(index));
        }
        terms
    }

    /// The most terms that hold any one cell.
    pub fn depth(&self) -> usize {
        let mut counts = vec![0; self.cells()];
        self.terms.iter().flat_map(|term| &term.cells).for_each(|&cell| counts[cell] += 1);
        counts.into_iter().max().unwrap_or(0)
    }

    /// An upper bound on Q, which also bounds every running sum and every difference of two values.
    pub fn q_bound(&self) -> i128 {
        let (low, high) = (i128::from(self.alphabet[0]), i128::from(self.alphabet[self.alphabet.len() - 1]));
        let one_pool = self.pools.len() == 1;
        let bound = |term: &FreeTerm| match (&term.cost, term.cells.len()) {
            (&Cost::Sum { power: 1, target }, count) if one_pool => {
                let off = |ranks: &[u32]| {
                    ranks.iter().fold(target, |off, &rank| off.wrapping_sub(self.value(rank)))
                };
                let ends = [&self.ascending[..count], &self.ascending[self.cells() - count..]];
                let exact = count as i128 * (high - low) < i128::from(i64::MAX);
                if exact { off(ends[0]).abs().max(off(ends[1]).abs()).into() } else { i128::from(i64::MAX) }
            }
            (Cost::Sum { power: 1, .. }, count) => count as i128 * (high - low),
            (Cost::Sum { .. }, count) => count as i128 * (high - low) * 2 * low.abs().max(high.abs()),
            (Cost::Repeats { .. }, count) => count as i128,
            (Cost::Sorted { .. }, count) => (count * self.alphabet.len()) as i128,
        };
        let terms: i128 = self.terms.iter().map(|term| bound(term) * i128::from(term.weight)).sum();
        let penalties =
            self.candidates.as_ref().map_or(0, |sets| sets.len() as i128 * i128::from(self.penalty));
        (terms + penalties).max(high - low)
    }

    /// The log of the number of different states.
    pub fn log_states(&self) -> f64 {
        self.pools.iter().map(|pool| log_orders(&self.ascending[pool.clone()])).sum()
    }

    /// The log of the number of states that show the same grid as `state`: the orders of its spares.
    pub fn log_copies(&self, state: &[u32]) -> f64 {
        let hidden = self.places.iter().zip(state).filter(|(place, _)| place.is_none());
        log_orders(&hidden.map(|(_, &rank)| rank).sorted_unstable().collect_vec())
    }
}

/// Splits a pool into parts that share no candidate, as no solution moves a value between them.
fn split(
    mut cells: Vec<usize>,
    ranks: Vec<u32>,
    candidates: &Option<Vec<u64>>,
) -> Vec<(Vec<usize>, Vec<u32>)> {
    let Some(sets) = candidates else {
        return vec![(cells, ranks)];
    };
    let mut parts = Vec::new();
    while let Some(&first) = cells.first() {
        let (mut union, mut before) = (sets[first], 0);
        while union != before {
            before = union;
            union = cells
                .iter()
                .map(|&cell| sets[cell])
                .fold(union, |all, set| if all & set != 0 { all | set } else { all });
        }
        let part = cells.extract_if(.., |cell| sets[*cell] & union != 0).collect();
        parts.push((part, members(union).map(|rank| rank as u32).collect()));
    }
    parts
}

fn log_orders(ascending: &[u32]) -> f64 {
    log_arrangements(ascending.chunk_by(u32::eq).map(<[u32]>::len))
}

/// The log of the multinomial coefficient.
pub fn log_arrangements(counts: impl Iterator<Item = usize>) -> f64 {
    let log_factorial = |n: usize| if n < 2 { 0.0 } else { libm::lgamma(n as f64 + 1.0) };
    let (total, repeats) =
        counts.fold((0, 0.0), |(total, repeats), n| (total + n, repeats + log_factorial(n)));
    log_factorial(total) - repeats
}
