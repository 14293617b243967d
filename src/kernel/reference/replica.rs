//! One chain of the paper's swaps, with ΔQ from running sums and counts.

use rand::RngExt;

use super::incidence::Incidence;
use crate::kernel::metropolis::metropolis;
use crate::kernel::pack::{Gauges, Replicas};
use crate::problem::score::{penalty, repeats, start_term};
use crate::problem::{Cost, Problem, State};
use crate::seed::Generator;

/// At λ = 0 one swap in so many is refused, as a chain that accepted all would have period two.
const IDLE_STEPS: u32 = 64;

pub struct Replica<'a> {
    problem: &'a Problem,
    incidence: &'a Incidence,
    state: State,
    tallies: Vec<i64>,
    q: i64,
    rng: Generator,
}

impl<'a> Replica<'a> {
    pub fn new(
        problem: &'a Problem,
        incidence: &'a Incidence,
        state: &State,
        rng: Generator,
    ) -> Self {
        let mut tallies = Vec::with_capacity(incidence.tallies());
        let terms: i64 = (0..problem.terms.len())
            .map(|term| start_term(problem, term, state, &mut tallies))
            .sum();
        let q = terms
            + state
                .iter()
                .enumerate()
                .map(|(cell, &rank)| penalty(problem, cell, rank))
                .sum::<i64>();
        Self {
            problem,
            incidence,
            state: state.clone(),
            tallies,
            q,
            rng,
        }
    }

    /// ΔQ in the terms that hold `cell` but not `other`, if it takes the other's value. With
    /// `COMMIT`, their tallies change too.
    fn take<const COMMIT: bool>(&mut self, cell: usize, other: usize) -> i64 {
        let problem = self.problem;
        let terms_of = &self.incidence.terms_of;
        let old = self.state[cell];
        let new = self.state[other];
        if old == new {
            return 0;
        }
        let shift = |tally: &mut i64, by: i64, cost: fn(i64) -> i64| {
            let before = *tally;
            if COMMIT {
                *tally += by;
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
            let tallies = &mut self.tallies[self.incidence.starts[index]..];
            let cost = match term.cost {
                Cost::Sum { power: 1, .. } => {
                    shift(&mut tallies[0], values[1] - values[0], i64::abs)
                }
                Cost::Sum { .. } => shift(
                    &mut tallies[0],
                    values[1].pow(2) - values[0].pow(2),
                    i64::abs,
                ),
                Cost::Repeats { .. } => {
                    shift(&mut tallies[from], -1, repeats) + shift(&mut tallies[to], 1, repeats)
                }
                Cost::Sorted { .. } => {
                    let between = tallies[from.min(to)..from.max(to)].iter_mut();
                    between
                        .map(|tally| shift(tally, if to < from { 1 } else { -1 }, i64::abs))
                        .sum()
                }
            };
            change += term.weight * cost;
        }
        for &(index, own) in &self.incidence.scaled_of[cell] {
            let others = self.incidence.coefficient(other, index);
            // A term that holds both cells is seen to by the first of them.
            if others == 0 || cell < other {
                let tally = &mut self.tallies[self.incidence.starts[index]];
                let by = (own - others) * (values[1] - values[0]);
                change += problem.terms[index].weight * shift(tally, by, i64::abs);
            }
        }
        change
    }

    fn step(&mut self, lambda: f64) -> bool {
        let pool = &self.problem.pools[self.rng.random_range(0..self.problem.pools.len())];
        let a = self.rng.random_range(pool.clone());
        let b = self.rng.random_range(pool.start..pool.end - 1);
        let b = b + usize::from(b >= a);
        let change = self.take::<false>(a, b) + self.take::<false>(b, a);
        let accept = if lambda == 0.0 {
            self.rng.random_ratio(IDLE_STEPS - 1, IDLE_STEPS)
        } else {
            metropolis(lambda * change as f64, &mut self.rng)
        };
        if accept {
            self.q += self.take::<true>(a, b) + self.take::<true>(b, a);
            self.state.swap(a, b);
        }
        accept
    }
}

impl Replicas for Replica<'_> {
    fn advance(&mut self, steps: u32, gauges: &mut Gauges) {
        for step in 1..=steps {
            gauges.lanes[0].accepted += u32::from(self.step(gauges.lanes[0].lambda));
            if self.q < gauges.alarm() && gauges.note(step, 0, self.q, || self.state.clone()) {
                break;
            }
        }
        gauges.lanes[0].q = self.q;
    }

    fn state(&self, _: usize) -> State {
        self.state.clone()
    }
}
