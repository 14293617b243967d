//! The vector kernel for distinct groups: each cell holds its rank as one bit.
//!
//! A batch stays within one pool. Meanwhile the digits that a term has outside that pool are a
//! constant mask, and a cell's cost is the number of its terms' masks that hold its digit.

use fearless_simd::{Simd as Token, prelude::*};
use itertools::Itertools;
use rand::RngExt;

use super::lanes::{Cells, Walk, transpose};
use super::tallies::{self, Index, Transfer};
use super::vector::Vector;
use crate::presolve::problem::{Cost, Problem, State};
use crate::seed::Generator;

pub struct Tables {
    pools: Vec<Pool>,
    /// The most distinct groups that any cell is in.
    depth: usize,
    /// Whether every weight is 1 and there are no sums.
    plain: bool,
}

struct Pool {
    /// The terms that reach into the pool. A last, empty one pads `slots`.
    terms: Vec<Outside>,
    /// For each cell, `depth` indices into `terms`.
    slots: Vec<usize>,
    /// Cells counted from the start of the pool.
    pairs: Vec<[u8; 2]>,
    /// For each pair, how many sums go up, and those sums followed by the ones that go down.
    sums: Vec<(usize, Vec<Index>)>,
}

/// The part of a term that lies outside a pool.
#[derive(Default)]
struct Outside {
    fixed: u64,
    cells: Vec<Index>,
    weight: i64,
}

fn fixed_bits(cost: &Cost) -> Option<u64> {
    let Cost::Repeats { fixed } = cost else { return None };
    Some(fixed.iter().fold(0, |bits, rank| bits | 1 << rank))
}

impl Tables {
    /// `None` if ranks do not fit in a lane's bits, or a pool holds one twice.
    pub fn new(problem: &Problem, sums: &tallies::Tables) -> Option<Self> {
        let repeats =
            |pool: &std::ops::Range<usize>| problem.ascending[pool.clone()].windows(2).any(|w| w[0] == w[1]);
        if problem.alphabet.len() > 64 || problem.pools.iter().any(repeats) {
            return None;
        }
        let fixed = problem.terms.iter().map(|term| fixed_bits(&term.cost)).collect_vec();
        let mut terms_of = problem.terms_of_cells();
        terms_of.iter_mut().for_each(|terms| terms.retain(|&term| fixed[term].is_some()));
        let depth = terms_of.iter().map(Vec::len).max().unwrap_or(0).max(1);
        let pools = problem.pools.iter().map(|pool| {
            let reaching =
                terms_of[pool.clone()].iter().flatten().copied().sorted_unstable().dedup().collect_vec();
            let outside = |&index: &usize| {
                let term = &problem.terms[index];
                let cells = term.cells.iter().filter(|cell| !pool.contains(cell)).map(|&cell| cell as Index);
                Outside { fixed: fixed[index].unwrap_or(0), cells: cells.collect(), weight: term.weight }
            };
            let slot = |term: &usize| reaching.partition_point(|other| other < term);
            let slots = terms_of[pool.clone()]
                .iter()
                .flat_map(|terms| terms.iter().map(slot).pad_using(depth, |_| reaching.len()));
            let pairs = pairs(problem, pool.start, pool.len());
            let transfer = |pair: &[u8; 2]| {
                let ([a, b], mut list) = (pair.map(|cell| pool.start + usize::from(cell)), Vec::new());
                sums.only_in(a, b, &mut list);
                sums.only_in(b, a, &mut list);
                (sums.count_only_in(a, b), list)
            };
            Pool {
                terms: reaching.iter().map(outside).chain([Outside::default()]).collect(),
                slots: slots.collect(),
                sums: pairs.iter().filter(|_| sums.len() > 0).map(transfer).collect(),
                pairs,
            }
        });
        let plain = sums.len() == 0 && problem.terms.iter().all(|term| term.weight == 1);
        Some(Self { pools: pools.collect(), depth, plain })
    }
}

/// The pairs of a pool that share a candidate; presolve has split pools so that these connect it.
/// They come in the rounds of a tournament, in which a swap seldom waits for the one before it.
fn pairs(problem: &Problem, start: usize, cells: usize) -> Vec<[u8; 2]> {
    let candidates = |cell: usize| problem.candidates.as_ref().map_or(u64::MAX, |sets| sets[start + cell]);
    let rounds = (0..cells).flat_map(|round| (0..cells).map(move |a| (a, (round + cells - a) % cells)));
    let useful = |&(a, b): &(usize, usize)| {
        a < b && problem.places[start + a].is_some() && candidates(a) & candidates(b) != 0
    };
    rounds.filter(useful).map(|(a, b)| [a as u8, b as u8]).collect()
}

pub struct Digits<'a, V> {
    problem: &'a Problem,
    tables: &'a Tables,
    tallies: &'a tallies::Tables,
    bits: Vec<V>,
    /// For each cell, the ranks that are not its candidates.
    ruled_out: Vec<V>,
    /// Values and sums, for a puzzle that has sums too.
    values: Vec<V>,
    sums: Vec<V>,
    /// The pool of this batch, and its next pair.
    pool: usize,
    next: usize,
    /// For each of the pool's terms, the digits outside it; the same for each slot; each cell's cost.
    outside: Vec<V>,
    masks: Vec<V>,
    costs: Vec<V>,
}

/// The lanes in which two sets meet.
#[inline(always)]
fn meet<S: Token, V: Vector<S>>(simd: S, a: V, b: V) -> V::Mask {
    (a & b).simd_ne(V::all(simd, 0))
}

impl<'a, V> Digits<'a, V> {
    #[inline(always)]
    pub fn new<S: Token>(
        simd: S,
        problem: &'a Problem,
        tallies: &'a tallies::Tables,
        tables: &'a Tables,
        states: &[State],
    ) -> Self
    where
        V: Vector<S>,
    {
        let values =
            if tallies.len() > 0 { transpose(simd, states, |rank| problem.value(rank)) } else { Vec::new() };
        let zeros = |count: Option<usize>| vec![V::all(simd, 0); count.unwrap_or(0)];
        let mut ruled_out = zeros(Some(problem.cells()));
        for (mask, &set) in ruled_out.iter_mut().zip(problem.candidates.iter().flatten()) {
            *mask = V::all(simd, !set as i64);
        }
        Self {
            bits: transpose(simd, states, |rank| 1 << rank),
            sums: tallies.start(simd, &values),
            outside: zeros(tables.pools.iter().map(|pool| pool.terms.len()).max()),
            masks: zeros(tables.pools.iter().map(|pool| pool.slots.len()).max()),
            costs: zeros(problem.pools.iter().map(|pool| pool.len()).max()),
            pool: 0,
            next: 0,
            problem,
            tables,
            tallies,
            ruled_out,
            values,
        }
    }

    /// Called with a constant `depth`, this compiles to straight-line code.
    #[inline(always)]
    fn steps<S: Token, const PLAIN: bool>(
        &mut self,
        simd: S,
        walk: &mut Walk<V>,
        steps: usize,
        depth: usize,
    ) -> usize
    where
        V: Vector<S>,
    {
        let (pool, range) = (&self.tables.pools[self.pool], self.problem.pools[self.pool].clone());
        let (bits, costs) = (&mut self.bits[range.clone()], &mut self.costs[..range.len()]);
        let prices = Prices::<V, PLAIN>::new(
            simd,
            self.problem,
            pool,
            &self.masks,
            &self.ruled_out[range.clone()],
            depth,
        );
        let (mut walking, mut taken, mut next) = (*walk, 0, self.next);
        while taken < steps {
            let [a, b] = pool.pairs[next].map(usize::from);
            let (in_a, in_b, old_a, old_b) = (bits[a], bits[b], costs[a], costs[b]);
            let (new_a, new_b) = (prices.cost(simd, a, in_b), prices.cost(simd, b, in_a));
            let change = (new_a - (old_a + old_b)) + new_b;
            let accept;
            if !PLAIN && let Some((up, list)) = pool.sums.get(next) {
                let (values, zero, (up, down)) =
                    (&mut self.values[range.clone()], V::all(simd, 0), list.split_at(*up));
                let (out, into) = ([values[a], zero], [values[b], zero]);
                let transfer = Transfer::<V, false>::new(self.tallies, (up, down), out, into);
                accept = walking.accept(change + transfer.change(simd, &self.sums));
                transfer.commit(simd, &mut self.sums, accept);
                (values[a], values[b]) = (accept.select(into[0], out[0]), accept.select(out[0], into[0]));
            } else {
                accept = walking.accept(change);
            }
            (bits[a], bits[b]) = (accept.select(in_b, in_a), accept.select(in_a, in_b));
            (costs[a], costs[b]) = (accept.select(new_a, old_a), accept.select(new_b, old_b));
            (taken, next) = (taken + 1, if next + 1 == pool.pairs.len() { 0 } else { next + 1 });
            if walking.is_alarmed() {
                break;
            }
        }
        (*walk, self.next) = (walking, next);
        taken
    }

    /// Gathers the masks of the current pool, and prices its cells.
    #[inline(always)]
    fn enter_pool<S: Token, const PLAIN: bool>(&mut self, simd: S, depth: usize)
    where
        V: Vector<S>,
    {
        let (pool, range) = (&self.tables.pools[self.pool], self.problem.pools[self.pool].clone());
        for (outside, term) in self.outside.iter_mut().zip(&pool.terms) {
            let mut mask = V::all(simd, term.fixed as i64);
            for &cell in &term.cells {
                mask |= self.bits[cell as usize];
            }
            *outside = mask;
        }
        for (mask, &term) in self.masks.iter_mut().zip(&pool.slots) {
            *mask = self.outside[term];
        }
        let prices = Prices::<V, PLAIN>::new(
            simd,
            self.problem,
            pool,
            &self.masks,
            &self.ruled_out[range.clone()],
            depth,
        );
        for (cell, (cost, &bit)) in self.costs.iter_mut().zip(&self.bits[range]).enumerate() {
            *cost = prices.cost(simd, cell, bit);
        }
    }
}

/// What any digit would cost in any cell of one pool.
struct Prices<'a, V, const PLAIN: bool> {
    pool: &'a Pool,
    masks: &'a [V],
    ruled_out: &'a [V],
    penalty: V,
    one: V,
    depth: usize,
}

impl<'a, V, const PLAIN: bool> Prices<'a, V, PLAIN> {
    #[inline(always)]
    fn new<S: Token>(
        simd: S,
        problem: &Problem,
        pool: &'a Pool,
        masks: &'a [V],
        ruled_out: &'a [V],
        depth: usize,
    ) -> Self
    where
        V: Vector<S>,
    {
        Self {
            pool,
            masks: &masks[..ruled_out.len() * depth],
            ruled_out,
            penalty: V::all(simd, problem.penalty),
            one: V::one(simd),
            depth,
        }
    }

    #[inline(always)]
    fn cost<S: Token>(&self, simd: S, cell: usize, bit: V) -> V
    where
        V: Vector<S>,
    {
        let mut cost = meet(simd, bit, self.ruled_out[cell]).select(self.penalty, V::all(simd, 0));
        for slot in cell * self.depth..(cell + 1) * self.depth {
            let weight =
                if PLAIN { self.one } else { V::all(simd, self.pool.terms[self.pool.slots[slot]].weight) };
            cost = cost.add_in(meet(simd, bit, self.masks[slot]), weight);
        }
        cost
    }
}

impl<S: Token, V: Vector<S>> Cells<S> for Digits<'_, V> {
    type Vector = V;

    #[inline(always)]
    fn q(&self, simd: S) -> V {
        let mut q = self.tallies.q(simd, &self.sums);
        for (&bit, &ruled_out) in self.bits.iter().zip(&self.ruled_out) {
            q = q.add_in(meet(simd, bit, ruled_out), V::all(simd, self.problem.penalty));
        }
        for term in &self.problem.terms {
            let Some(fixed) = fixed_bits(&term.cost) else { continue };
            let mut seen = V::all(simd, fixed as i64);
            for &cell in &term.cells {
                q = q.add_in(meet(simd, self.bits[cell], seen), V::all(simd, term.weight));
                seen |= self.bits[cell];
            }
        }
        q
    }

    /// Pools take turns. A batch is a sweep of the pairs from a random one on, and half the time
    /// one step more: a fixed cycle would be periodic at λ = 0.
    #[inline(always)]
    fn next_batch(&mut self, simd: S, rng: &mut Generator) -> usize {
        let bits: u64 = rng.random();
        self.pool = if self.pool + 1 == self.tables.pools.len() { 0 } else { self.pool + 1 };
        match (self.tables.plain, self.tables.depth) {
            (true, 2) => self.enter_pool::<S, true>(simd, 2),
            (_, depth) => self.enter_pool::<S, false>(simd, depth),
        }
        let pairs = self.tables.pools[self.pool].pairs.len();
        self.next = (((bits >> 32) * pairs as u64) >> 32) as usize;
        pairs + (bits & 1) as usize
    }

    #[inline(always)]
    fn run(&mut self, simd: S, walk: &mut Walk<V>, steps: usize) -> usize {
        match (self.tables.plain, self.tables.depth) {
            (true, 2) => self.steps::<S, true>(simd, walk, steps, 2),
            (true, depth) => self.steps::<S, true>(simd, walk, steps, depth),
            (false, depth) => self.steps::<S, false>(simd, walk, steps, depth),
        }
    }

    fn state(&self, lane: usize) -> State {
        self.bits.iter().map(|bit| bit.lane(lane).trailing_zeros()).collect()
    }
}
