//! Q for a small problem of sums or sorted lines, whose accumulators all fit in a few vectors.
//!
//! Each cell and each rank has a row with an entry for every accumulator. A swap of the cells a and b adds (row of
//! a − row of b) × (row of a's new rank − row of its old one) to the accumulators.

use fearless_simd::Simd as Token;

use super::chain::Scores;
use crate::kernel::lanes::Vector;
use crate::problem::score::start_term;
use crate::problem::{Cost, FreeTerm, Problem};

/// The lengths of a row, in vectors, for which the code is compiled. With longer rows, or with more than
/// `MOST_VECTORS` in the tables, `Plain` is as fast. Set by `benches/steps.rs`.
pub const WIDTHS: [usize; 4] = [1, 2, 5, 16];
const MOST_VECTORS: usize = 1 << 14;

/// The least of [`WIDTHS`] that holds a problem's accumulators, if `Dense` can score it.
pub fn width(problem: &Problem, lanes: usize) -> Option<usize> {
    if problem.candidates.is_some() || problem.has_negative_weights() {
        return None;
    }
    let of_term = |term| accumulators(problem, term);
    let accumulators: usize = problem.terms.iter().map(of_term).sum::<Option<_>>()?;
    let width = WIDTHS
        .into_iter()
        .find(|width| width * lanes >= accumulators)?;
    (vectors(problem, width) <= MOST_VECTORS).then_some(width)
}

/// The vectors in the tables of one replica.
pub fn vectors(problem: &Problem, width: usize) -> usize {
    width * (problem.cells() + problem.alphabet.len())
}

/// How many a term needs, if its cost is the total of their absolute values.
fn accumulators(problem: &Problem, term: &FreeTerm) -> Option<usize> {
    match term.cost {
        Cost::Sum { .. } => Some(1),
        // The count up to the last rank never changes.
        Cost::Sorted { .. } => Some(problem.alphabet.len() - 1),
        Cost::Distinct { .. } | Cost::Rule(_) => None,
    }
}

pub struct Dense<S, V, const WIDTH: usize> {
    simd: S,
    /// Each accumulator times its weight. Q is the total of their absolute values.
    accumulators: [V; WIDTH],
    /// For each cell, its coefficient in each accumulator, times the weight.
    of_cell: Vec<[V; WIDTH]>,
    /// For each rank, what it adds to each accumulator.
    of_rank: Vec<[V; WIDTH]>,
}

impl<S: Token, V: Vector<S>, const WIDTH: usize> Dense<S, V, WIDTH> {
    pub fn new(simd: S, problem: &Problem, state: &[u32]) -> Self {
        let zeros = [V::all(simd, 0); WIDTH];
        let mut dense = Self {
            simd,
            accumulators: zeros,
            of_cell: vec![zeros; problem.cells()],
            of_rank: vec![zeros; problem.alphabet.len()],
        };
        let mut column = 0;
        for (index, term) in problem.terms.iter().enumerate() {
            let mut starts = Vec::new();
            start_term(problem, index, state, &mut starts);
            starts.truncate(accumulators(problem, term).unwrap_or(0));
            for (digit, start) in starts.iter().enumerate() {
                let set = |row: &mut [V], entry: i64| {
                    row[column / V::LEN][column % V::LEN] = V::truncated(entry);
                };
                set(&mut dense.accumulators, start * term.weight);
                for (cell, coefficient) in term.members() {
                    set(&mut dense.of_cell[cell], coefficient * term.weight);
                }
                for (rank, value) in problem.alphabet.iter().enumerate() {
                    let amount = match term.cost {
                        Cost::Sum { power, .. } => value.pow(power),
                        Cost::Sorted { .. } => i64::from(rank <= digit),
                        Cost::Distinct { .. } | Cost::Rule(_) => {
                            unreachable!("`width` refuses these")
                        }
                    };
                    set(&mut dense.of_rank[rank], amount);
                }
                column += 1;
            }
        }
        dense
    }

    #[inline(always)]
    fn after(&self, state: &[u32], a: usize, b: usize) -> [V; WIDTH] {
        let in_a = &self.of_cell[a];
        let in_b = &self.of_cell[b];
        let out = &self.of_rank[state[a] as usize];
        let into = &self.of_rank[state[b] as usize];
        let mut after = self.accumulators;
        for (i, accumulators) in after.iter_mut().enumerate() {
            *accumulators += (in_a[i] - in_b[i]) * (into[i] - out[i]);
        }
        after
    }
}

impl<S: Token, V: Vector<S>, const WIDTH: usize> Scores for Dense<S, V, WIDTH> {
    #[inline(always)]
    fn q_after(&mut self, _: i64, state: &[u32], a: usize, b: usize) -> i64 {
        let mut sizes = V::all(self.simd, 0);
        for accumulators in &self.after(state, a, b) {
            sizes += accumulators.abs();
        }
        V::widen(sizes.reduce_sum())
    }

    #[inline(always)]
    fn commit(&mut self, state: &[u32], a: usize, b: usize) {
        self.accumulators = self.after(state, a, b);
    }
}
