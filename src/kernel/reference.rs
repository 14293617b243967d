//! The plain kernel: the paper's chain, one replica at a time, with ΔQ from running sums and counts.
//!
//! It handles every problem and every λ, and is what the tuned kernels are tested against.

use rand::RngExt;

use super::{Gauges, Kernel};
use crate::presolve::problem::{Cost, Problem, State};
use crate::seed::Generator;

pub struct Tables {
    terms_of: Vec<Vec<usize>>,
    /// Each cell's terms as bits, modulo 64: a term whose bit is clear is surely not among them.
    hints: Vec<u64>,
    /// Where each term's tallies start: one for a sum, one for each rank otherwise.
    starts: Vec<usize>,
}

impl Tables {
    pub fn new(problem: &Problem) -> Self {
        let mut starts = vec![0];
        for term in &problem.terms {
            let tallies = if matches!(term.cost, Cost::Sum { .. }) { 1 } else { problem.alphabet.len() };
            starts.push(starts[starts.len() - 1] + tallies);
        }
        let terms_of = problem.terms_of_cells();
        let hints =
            terms_of.iter().map(|terms| terms.iter().fold(0, |bits, term| bits | 1 << (term % 64))).collect();
        Self { terms_of, hints, starts }
    }

    pub fn tallies(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }
}

/// What each term adds to Q in `state`, and last what the ruled-out digits add.
pub fn parts(problem: &Problem, state: &[u32]) -> Vec<i64> {
    let mut tallies = Vec::new();
    let mut parts: Vec<i64> = (0..problem.terms.len())
        .map(|term| {
            tallies.clear();
            start_term(problem, term, state, &mut tallies)
        })
        .collect();
    parts.push(state.iter().enumerate().map(|(cell, &rank)| penalty(problem, cell, rank)).sum());
    parts
}

/// Appends a term's tallies, and returns its weighted cost.
fn start_term(problem: &Problem, term: usize, state: &[u32], tallies: &mut Vec<i64>) -> i64 {
    let (term, start) = (&problem.terms[term], tallies.len());
    let ranks = term.cells.iter().map(|&cell| state[cell]);
    match &term.cost {
        &Cost::Sum { power, target } => {
            tallies.push(
                ranks.fold(target.wrapping_neg(), |sum, rank| {
                    sum.wrapping_add(problem.value(rank).pow(power))
                }),
            );
        }
        Cost::Repeats { fixed } | Cost::Sorted { fixed } => {
            tallies.resize(start + problem.alphabet.len(), 0);
            ranks.chain(fixed.iter().copied()).for_each(|rank| tallies[start + rank as usize] += 1);
        }
    }
    let own = &mut tallies[start..];
    if let Cost::Sorted { .. } = term.cost {
        let mut excess = 0;
        for tally in own.iter_mut() {
            excess += *tally - 1;
            *tally = excess;
        }
    }
    let cost = if matches!(term.cost, Cost::Repeats { .. }) { repeats } else { i64::abs };
    term.weight * own.iter().copied().map(cost).sum::<i64>()
}

fn repeats(count: i64) -> i64 {
    (count - 1).max(0)
}

fn penalty(problem: &Problem, cell: usize, rank: u32) -> i64 {
    problem.candidates.as_ref().map_or(0, |sets| problem.penalty * (!sets[cell] >> rank & 1) as i64)
}

/// Metropolis: true with probability min(1, e⁻ˣ), to a resolution of 2⁻⁵³.
#[inline]
pub fn metropolis(x: f64, rng: &mut Generator) -> bool {
    x <= 0.0 || {
        // e⁻ˣ ≤ 1 / (1 + x + x²/2) settles most draws without an exponential.
        let u: f64 = rng.random();
        u * (1.0 + x * (1.0 + 0.5 * x)) < 1.0 && u < (-x).exp()
    }
}

pub struct Replica<'a> {
    problem: &'a Problem,
    tables: &'a Tables,
    state: State,
    tallies: Vec<i64>,
    q: i64,
    rng: Generator,
}

impl<'a> Replica<'a> {
    pub fn new(problem: &'a Problem, tables: &'a Tables, state: &State, rng: Generator) -> Self {
        let mut tallies = Vec::with_capacity(tables.tallies());
        let terms: i64 =
            (0..problem.terms.len()).map(|term| start_term(problem, term, state, &mut tallies)).sum();
        let q =
            terms + state.iter().enumerate().map(|(cell, &rank)| penalty(problem, cell, rank)).sum::<i64>();
        Self { problem, tables, state: state.clone(), tallies, q, rng }
    }

    /// ΔQ in the terms that hold `cell` but not `other`, if it takes the other's value. With
    /// `COMMIT`, their tallies change too.
    fn take<const COMMIT: bool>(&mut self, cell: usize, other: usize) -> i64 {
        let (problem, terms_of, old, new) =
            (self.problem, &self.tables.terms_of, self.state[cell], self.state[other]);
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
        let (from, to, values) = (old as usize, new as usize, [old, new].map(|rank| problem.value(rank)));
        let mut change = penalty(problem, cell, new) - penalty(problem, cell, old);
        let hint = self.tables.hints[other];
        let is_shared =
            |index: &usize| hint >> (index % 64) & 1 == 1 && terms_of[other].binary_search(index).is_ok();
        for &index in terms_of[cell].iter().filter(|index| !is_shared(index)) {
            let (term, tallies) = (&problem.terms[index], &mut self.tallies[self.tables.starts[index]..]);
            let cost = match term.cost {
                Cost::Sum { power: 1, .. } => shift(&mut tallies[0], values[1] - values[0], i64::abs),
                Cost::Sum { .. } => shift(&mut tallies[0], values[1].pow(2) - values[0].pow(2), i64::abs),
                Cost::Repeats { .. } => {
                    shift(&mut tallies[from], -1, repeats) + shift(&mut tallies[to], 1, repeats)
                }
                Cost::Sorted { .. } => {
                    let between = tallies[from.min(to)..from.max(to)].iter_mut();
                    between.map(|tally| shift(tally, if to < from { 1 } else { -1 }, i64::abs)).sum()
                }
            };
            change += term.weight * cost;
        }
        change
    }

    fn step(&mut self, lambda: f64) -> bool {
        let pool = &self.problem.pools[self.rng.random_range(0..self.problem.pools.len())];
        let (a, b) = (self.rng.random_range(pool.clone()), self.rng.random_range(pool.start..pool.end - 1));
        let b = b + usize::from(b >= a);
        let change = self.take::<false>(a, b) + self.take::<false>(b, a);
        // At λ = 0 a chain that accepted every swap would have period two.
        let accept = if lambda == 0.0 {
            self.rng.random_ratio(63, 64)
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

impl Kernel for Replica<'_> {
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
