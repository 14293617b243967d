//! ΔQ for all terms but rules, from running sums and counts. The dense way is tested against this one.

use super::chain::Scores;
use super::incidence::Incidence;
use crate::problem::score::{penalty, repeats, start_term};
use crate::problem::{Cost, Problem};

pub struct Plain<'a> {
    problem: &'a Problem,
    incidence: &'a Incidence,
    accumulators: Vec<i64>,
}

impl<'a> Plain<'a> {
    pub fn new(problem: &'a Problem, incidence: &'a Incidence, state: &[u32]) -> Self {
        let mut accumulators = Vec::with_capacity(incidence.accumulators());
        for term in 0..problem.terms.len() {
            start_term(problem, term, state, &mut accumulators);
        }
        Self {
            problem,
            incidence,
            accumulators,
        }
    }

    /// ΔQ in the terms that hold `cell` but not `other`, if it takes the other's value. With
    /// `COMMIT`, their accumulators change too.
    fn take<const COMMIT: bool>(&mut self, state: &[u32], cell: usize, other: usize) -> i64 {
        let problem = self.problem;
        let terms_of = &self.incidence.terms_of;
        let old = state[cell];
        let new = state[other];
        if old == new {
            return 0;
        }
        let shift = |accumulator: &mut i64, by: i64, cost: fn(i64) -> i64| {
            let before = *accumulator;
            if COMMIT {
                *accumulator += by;
            }
            cost(before + by) - cost(before)
        };
        let from = old as usize;
        let to = new as usize;
        let values = [old, new].map(|rank| problem.value(rank));
        let mut change = penalty(problem, cell, new) - penalty(problem, cell, old);
        let hint = self.incidence.hints[other];
        let is_shared = |index: &usize| {
            hint >> (index % 64) & 1 == 1 && terms_of[other].binary_search(index).is_ok()
        };
        for &index in terms_of[cell].iter().filter(|index| !is_shared(index)) {
            let term = &problem.terms[index];
            let accumulators = &mut self.accumulators[self.incidence.starts[index]..];
            let cost = match term.cost {
                Cost::Sum { power: 1, .. } => {
                    shift(&mut accumulators[0], values[1] - values[0], i64::abs)
                }
                Cost::Sum { .. } => shift(
                    &mut accumulators[0],
                    values[1].pow(2) - values[0].pow(2),
                    i64::abs,
                ),
                Cost::Distinct { .. } => {
                    shift(&mut accumulators[from], -1, repeats)
                        + shift(&mut accumulators[to], 1, repeats)
                }
                Cost::Sorted { .. } => {
                    let between = accumulators[from.min(to)..from.max(to)].iter_mut();
                    between
                        .map(|accumulator| {
                            shift(accumulator, if to < from { 1 } else { -1 }, i64::abs)
                        })
                        .sum()
                }
                Cost::Rule(_) => 0,
            };
            change += term.weight * cost;
        }
        for &(index, own) in &self.incidence.scaled_of[cell] {
            let others = self.incidence.coefficient(other, index);
            // A term that holds both cells is seen to by the first of them.
            if others == 0 || cell < other {
                let accumulator = &mut self.accumulators[self.incidence.starts[index]];
                let by = (own - others) * (values[1] - values[0]);
                change += problem.terms[index].weight * shift(accumulator, by, i64::abs);
            }
        }
        change
    }
}

impl Scores for Plain<'_> {
    fn q_after(&mut self, q: i64, state: &[u32], a: usize, b: usize) -> i64 {
        q + self.take::<false>(state, a, b) + self.take::<false>(state, b, a)
    }

    fn commit(&mut self, state: &[u32], a: usize, b: usize) {
        self.take::<true>(state, a, b);
        self.take::<true>(state, b, a);
    }
}
