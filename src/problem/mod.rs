//! A `Problem` is what presolve leaves for the chains: the free cells, and the terms that hold any of them.
//!
//! Free cells are numbered pool by pool. Each holds a *rank*, which is the index of its value in the alphabet.

mod bounds;
mod factors;
mod multiplicity;
mod objective;
mod outline;
mod rules;
pub mod score;
mod term;

use std::collections::BTreeMap;
use std::f64::consts::LN_2;
use std::ops::Range;

use crate::math::gcd;
use itertools::Itertools;
use rand::seq::SliceRandom;

use crate::math::seed::Generator;
use crate::puzzle::Grid;
pub use multiplicity::Multiplicity;
pub use objective::{Aggregate, FreeObjective};
pub use outline::{Form, Outline};
pub use term::{Cost, FreeTerm};

/// The rank in each free cell.
pub type State = Vec<u32>;

#[derive(Clone)]
pub struct Problem {
    pub alphabet: Vec<i64>,
    /// The givens, and the cells that presolve filled.
    pub fixed: Grid,
    /// Where each free cell lies in the grid. A pool with more values than cells has *hidden* cells for the spare
    /// ones, which lie nowhere. So a cell that takes any value is a pool of its own, and a swap sets it to another.
    pub places: Vec<Option<usize>>,
    /// The cells of each pool, with its hidden cells last. A pool has at least two different values, so that a
    /// swap can change something.
    pub pools: Vec<Range<usize>>,
    /// The ranks of each pool, ascending. Unless the problem is folded, that is a state.
    pub ascending: State,
    pub terms: Vec<FreeTerm>,
    /// For each free cell, as bits, the ranks that it may hold; `None` without presolve.
    pub candidates: Option<Vec<u128>>,
    /// What each cell that holds no candidate adds to Q.
    pub penalty: i64,
    /// What is added to Q, to keep it from going below 0 where terms have negative weights.
    pub offset: i64,
    /// Kernels count Q in whole numbers, which are the user's Q times `unit`.
    pub unit: f64,
    /// In a *folded* problem, cells 2i and 2i + 1 always hold two values with this sum. It has one pool,
    /// and no sum holds both cells of a pair.
    pub pair_sum: Option<i64>,
    /// The log of the number of states before presolve. It leaves out the orders of the spare values of a pool
    /// that presolve has filled.
    pub stated_log_states: f64,
}

/// The other cell of a pair in a folded problem.
#[inline(always)]
pub fn partner(cell: usize) -> usize {
    cell ^ 1
}

impl Problem {
    /// Some places in a grid of `cells` cells, for the values below `values`. It has no pools and no terms yet.
    pub fn of_places(cells: usize, values: usize, places: Vec<Option<usize>>) -> Self {
        Self {
            alphabet: (0..values as i64).collect(),
            fixed: vec![None; cells],
            ascending: vec![0; places.len()],
            places,
            pools: Vec::new(),
            terms: Vec::new(),
            candidates: None,
            penalty: 0,
            offset: 0,
            unit: 1.0,
            pair_sum: None,
            stated_log_states: 0.0,
        }
    }

    /// The number of free cells, hidden ones included.
    pub fn cells(&self) -> usize {
        self.places.len()
    }

    pub fn value(&self, rank: u32) -> i64 {
        self.alphabet[rank as usize]
    }

    pub fn is_evenly_spaced(&self) -> bool {
        is_evenly_spaced(&self.alphabet)
    }

    pub fn is_folded(&self) -> bool {
        self.pair_sum.is_some()
    }

    /// The pairs of ranks of a folded problem, each with the smaller first.
    pub fn pairs(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        let (low, high) = self.ascending.split_at(self.cells() / 2);
        low.iter().zip(high.iter().rev()).map(|(&a, &b)| [a, b])
    }

    pub fn random_state(&self, rng: &mut Generator) -> State {
        if self.is_folded() {
            let mut pairs = self.pairs().collect_vec();
            pairs.shuffle(rng);
            for pair in &mut pairs {
                pair.shuffle(rng);
            }
            return pairs.concat();
        }
        let mut state = self.ascending.clone();
        for pool in &self.pools {
            state[pool.clone()].shuffle(rng);
        }
        state
    }

    pub fn grid(&self, state: &[u32]) -> Vec<i64> {
        let mut grid: Vec<i64> = self.fixed.iter().map(|value| value.unwrap_or(0)).collect();
        for (place, &rank) in self.places.iter().zip(state) {
            if let Some(cell) = *place {
                grid[cell] = self.value(rank);
            }
        }
        grid
    }

    /// A state that shows as much of `grid` as the pools allow. A fold must have no hidden cells, and hold that grid.
    pub fn state_of(&self, grid: &[i64]) -> State {
        let rank = |cell: usize| self.alphabet.partition_point(|&value| value < grid[cell]) as u32;
        let ranks = self.places.iter().map(|place| place.map_or(u32::MAX, rank));
        self.completed(ranks.collect())
    }

    /// Makes a state of any ranks, such as those of a partial grid. A cell keeps its rank if its pool has that left,
    /// and the other cells get what remains.
    pub fn completed(&self, mut ranks: Vec<u32>) -> State {
        let mut left = vec![0u32; self.alphabet.len()];
        for pool in &self.pools {
            let own = &self.ascending[pool.clone()];
            own.iter().for_each(|&rank| left[rank as usize] += 1);
            let mut take = |rank: u32| {
                let count = left.get_mut(rank as usize).filter(|count| **count > 0);
                count.map(|count| *count -= 1).is_some()
            };
            let empty = pool
                .clone()
                .filter(|&cell| !take(ranks[cell]))
                .collect_vec();
            for (cell, &rank) in empty
                .into_iter()
                .zip(own.iter().filter(|&&rank| take(rank)))
            {
                ranks[cell] = rank;
            }
        }
        ranks
    }

    /// The hidden cells of a pool.
    pub fn hidden_in(&self, pool: &Range<usize>) -> Range<usize> {
        pool.start + self.places[pool.clone()].partition_point(Option::is_some)..pool.end
    }

    /// Divides the weights by their common factor, so that Q fits narrower lanes. Returns that factor.
    pub fn reduce_weights(&mut self) -> i64 {
        let weights = self.terms.iter().map(|term| term.weight);
        let common_factor = weights.fold(0, gcd).max(1);
        for term in &mut self.terms {
            term.weight /= common_factor;
        }
        common_factor
    }

    /// The kinds of its terms, each once.
    pub fn kinds(&self) -> Vec<&'static str> {
        self.terms.iter().map(|term| term.kind).unique().collect()
    }

    /// For each free cell, the terms that hold it, ascending.
    pub fn terms_of_cells(&self) -> Vec<Vec<usize>> {
        let mut terms = vec![Vec::new(); self.cells()];
        for (index, term) in self.terms.iter().enumerate() {
            for &cell in &term.cells {
                terms[cell].push(index);
            }
        }
        terms
    }

    /// Whether no pool holds a rank twice.
    pub fn has_distinct_pools(&self) -> bool {
        self.pools
            .iter()
            .all(|pool| self.ascending[pool.clone()].is_sorted_by(|a, b| a < b))
    }

    /// Whether each cell of the grid is a pool of its own.
    pub fn has_pools_of_one_cell(&self) -> bool {
        self.pools.len() == self.shown_cells()
    }

    /// The free cells that lie in the grid.
    pub fn shown_cells(&self) -> usize {
        self.places.iter().flatten().count()
    }

    /// The free cells of all terms together.
    pub fn memberships(&self) -> usize {
        self.memberships_of(|_| true)
    }

    /// The same for some of the terms.
    pub fn memberships_of(&self, counts_in: impl Fn(&FreeTerm) -> bool) -> usize {
        let terms = self.terms.iter().filter(|term| counts_in(term));
        terms.map(|term| term.cells.len()).sum()
    }

    /// The cells in the grid that can be chosen freely. In a fold that is one of each pair.
    pub fn independent_cells(&self) -> usize {
        self.shown_cells() >> u8::from(self.is_folded())
    }

    /// Independent cells for each equation. The fewer there are, the rarer the solutions.
    pub fn freedom(&self) -> f64 {
        let equations = self
            .terms
            .iter()
            .filter(|term| self.outline(term).form == Form::Equation);
        self.independent_cells() as f64 / equations.count() as f64
    }

    /// How many terms hold a shown cell or its partner, on average.
    pub fn mean_terms_per_cell(&self) -> f64 {
        self.memberships() as f64 / self.independent_cells() as f64
    }

    /// For each term, whether it is *lone*: its kind covers under half the cells, as the diagonals do. A row can
    /// pass its excess to another row, but a lone term cannot, and so tends to freeze far from its target.
    pub fn lone_terms(&self) -> Vec<bool> {
        let mut covered = BTreeMap::new();
        for term in &self.terms {
            *covered.entry(term.kind).or_insert(0) += term.cells.len();
        }
        let half = self.independent_cells().div_ceil(2);
        self.terms
            .iter()
            .map(|term| covered[term.kind] < half)
            .collect()
    }

    /// The most terms that hold any one cell or its partner.
    pub fn depth(&self) -> usize {
        self.depth_of(|_| true)
    }

    /// The same for some of the terms.
    pub fn depth_of(&self, counts_in: impl Fn(&FreeTerm) -> bool) -> usize {
        let mut counts = vec![0u32; self.cells()];
        for term in self.terms.iter().filter(|term| counts_in(term)) {
            for &cell in &term.cells {
                counts[cell >> u8::from(self.is_folded())] += 1;
            }
        }
        counts.into_iter().max().unwrap_or(0) as usize
    }

    /// The log of the number of different states.
    pub fn log_states(&self) -> f64 {
        if self.is_folded() {
            let flips = self.pairs().filter(|[a, b]| a != b).count();
            return log_orders(&self.ascending[..self.cells() / 2]) + flips as f64 * LN_2;
        }
        self.pools
            .iter()
            .map(|pool| log_orders(&self.ascending[pool.clone()]))
            .sum()
    }
}

/// Whether nine in ten gaps between neighbouring values are the least one. Most amounts are then the difference of
/// two values.
pub fn is_evenly_spaced(alphabet: &[i64]) -> bool {
    let gaps = alphabet.windows(2).map(|two| two[1] - two[0]);
    let least = gaps.clone().min();
    10 * gaps.clone().filter(|&gap| Some(gap) == least).count() >= 9 * gaps.len()
}

/// The log of the number of different orders of some ranks.
pub fn log_orders(ascending: &[u32]) -> f64 {
    log_arrangements(ascending.chunk_by(u32::eq).map(<[u32]>::len))
}

/// The log of the multinomial coefficient.
pub fn log_arrangements(counts: impl Iterator<Item = usize>) -> f64 {
    let log_factorial = |n: usize| {
        if n < 2 {
            0.0
        } else {
            libm::lgamma(n as f64 + 1.0)
        }
    };
    let mut total = 0;
    let mut repeats = 0.0;
    for count in counts {
        total += count;
        repeats += log_factorial(count);
    }
    log_factorial(total) - repeats
}
