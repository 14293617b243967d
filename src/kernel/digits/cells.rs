//! The steps of the digits kernel, in which each cell holds its rank as one bit.
//!
//! A burst of swaps stays within one pool. Meanwhile the digits that a term has outside that pool do not change,
//! and so neither does the cost of each digit in each cell. Those costs are kept in *bit planes*: bit d of plane p
//! is bit p of the cost of digit d.

use fearless_simd::{Simd as Token, prelude::*};
use rand::RngExt;

use super::pools::{PoolTables, fixed_bits};
use crate::kernel::lanes::accumulators::Accumulators;
use crate::kernel::lanes::{Cells, Proposal, Vector, Walk, set_lane, transpose};
use crate::math::seed::Generator;
use crate::problem::{Problem, State};

/// One burst in this many has a step more than a sweep: a fixed cycle would be periodic at λ = 0.
const LONG_BURSTS: u64 = 32;

pub struct BitCells<'a, V> {
    problem: &'a Problem,
    pools: &'a PoolTables,
    accumulators: &'a Accumulators,
    bits: Vec<V>,
    /// For each cell, the ranks that are not its candidates.
    ruled_out: Vec<V>,
    /// Values and sums, for a puzzle that has sums too.
    values: Vec<V>,
    sums: Vec<V>,
    /// The pool of this burst, and its next pair.
    pool: usize,
    next: usize,
    /// For each of that pool's terms, the digits outside it.
    outside: Vec<V>,
    /// For each of its cells the planes, and then the cost of the digit that it holds.
    costs: Vec<V>,
}

/// The lanes in which two sets have a common member.
#[inline(always)]
fn intersect<S: Token, V: Vector<S>>(simd: S, a: V, b: V) -> V::Mask {
    (a & b).simd_ne(V::all(simd, 0))
}

#[inline(always)]
fn cost_of<S: Token, V: Vector<S>>(simd: S, planes: &[V], bit: V, one: V) -> V {
    let mut cost = V::all(simd, 0);
    let mut worth = one;
    for &plane in planes {
        cost = cost.add_in(intersect(simd, bit, plane), worth);
        worth = worth + worth;
    }
    cost
}

/// Adds `weight` to the cost of the digits in `mask`.
#[inline(always)]
fn add_cost<S: Token, V: Vector<S>>(simd: S, planes: &mut [V], mask: V, weight: i64) {
    let mut carry = V::all(simd, 0);
    for (place, plane) in planes.iter_mut().enumerate() {
        let addend = mask & V::all(simd, -(weight >> place & 1));
        let before = *plane;
        *plane = before ^ addend ^ carry;
        carry = (before & addend) | (carry & (before ^ addend));
    }
}

impl<'a, V> BitCells<'a, V> {
    #[inline(always)]
    pub fn new<S: Token>(
        simd: S,
        problem: &'a Problem,
        accumulators: &'a Accumulators,
        pools: &'a PoolTables,
        states: &[State],
    ) -> Self
    where
        V: Vector<S>,
    {
        let values = if accumulators.len() > 0 {
            transpose(simd, states, |rank| problem.value(rank))
        } else {
            Vec::new()
        };
        let zeros = |count: Option<usize>| vec![V::all(simd, 0); count.unwrap_or(0)];
        let mut ruled_out = zeros(Some(problem.cells()));
        for (mask, &set) in ruled_out
            .iter_mut()
            .zip(problem.candidates.iter().flatten())
        {
            *mask = V::all(simd, !set as i64);
        }
        Self {
            bits: transpose(simd, states, |rank| 1 << rank),
            sums: accumulators.start(simd, &values),
            outside: zeros(pools.list.iter().map(|pool| pool.terms.len()).max()),
            costs: zeros(
                pools
                    .list
                    .iter()
                    .map(|pool| pool.cells.len() * (pools.planes + 1))
                    .max(),
            ),
            pool: 0,
            next: 0,
            problem,
            pools,
            accumulators,
            ruled_out,
            values,
        }
    }

    /// Works out the cost of each digit in each cell of the current pool. Like [`Self::steps`], this compiles to
    /// straight-line code when called with constants.
    #[inline(always)]
    fn enter_pool<S: Token, const PLAIN: bool>(
        &mut self,
        simd: S,
        slots_per_cell: usize,
        planes: usize,
    ) where
        V: Vector<S>,
    {
        let pool = &self.pools.list[self.pool];
        let one = V::one(simd);
        let bits = &self.bits[..];
        let outside = &mut self.outside[..];
        for (outside, term) in outside.iter_mut().zip(&pool.terms) {
            let mut mask = V::all(simd, term.fixed as i64);
            for &cell in &term.cells {
                mask |= bits[cell as usize];
            }
            *outside = mask;
        }
        let cells = bits[pool.cells.clone()]
            .iter()
            .zip(&self.ruled_out[pool.cells.clone()])
            .zip(pool.slots.chunks_exact(slots_per_cell));
        for (((&bit, &ruled_out), slots), costs) in
            cells.zip(self.costs.chunks_exact_mut(planes + 1))
        {
            // Few planes are built in registers.
            let mut few = [V::all(simd, 0); 3];
            let own = if PLAIN {
                &mut few[..planes]
            } else {
                &mut costs[..planes]
            };
            own.fill(V::all(simd, 0));
            add_cost(
                simd,
                own,
                ruled_out,
                if PLAIN { 1 } else { self.problem.penalty },
            );
            for &term in slots {
                add_cost(
                    simd,
                    own,
                    outside[term],
                    if PLAIN { 1 } else { pool.terms[term].weight },
                );
            }
            costs[planes] = cost_of(simd, own, bit, one);
            if PLAIN {
                costs[..planes].copy_from_slice(&few[..planes]);
            }
        }
        // A digit costs nothing in a hidden cell.
        self.costs[pool.shown * (planes + 1)..pool.cells.len() * (planes + 1)]
            .fill(V::all(simd, 0));
    }

    #[inline(always)]
    fn steps<S: Token, const PLAIN: bool>(
        &mut self,
        simd: S,
        walk: &mut Walk<V>,
        steps: usize,
        planes: usize,
    ) -> usize
    where
        V: Vector<S>,
    {
        let pool = &self.pools.list[self.pool];
        let one = V::one(simd);
        let stride = planes + 1;
        let bits = &mut self.bits[pool.cells.clone()];
        let pairs = &pool.pairs[..];
        let costs = &mut self.costs[..bits.len() * stride];
        let mut walking = *walk;
        let mut taken = 0;
        let mut next = self.next;
        while taken < steps {
            let [a, b] = pairs[next].map(usize::from);
            let of_a = &costs[a * stride..(a + 1) * stride];
            let of_b = &costs[b * stride..(b + 1) * stride];
            let in_a = bits[a];
            let in_b = bits[b];
            let old_a = of_a[planes];
            let old_b = of_b[planes];
            let new_a = cost_of(simd, &of_a[..planes], in_b, one);
            let new_b = cost_of(simd, &of_b[..planes], in_a, one);
            let change = (new_a + new_b) - (old_a + old_b);
            let accept;
            if !PLAIN && let Some((up, list)) = pool.sums.get(next) {
                let values = &mut self.values[pool.cells.clone()];
                let zero = V::all(simd, 0);
                let out = [values[a], zero];
                let into = [values[b], zero];
                let proposal =
                    Proposal::<V, false>::new(self.accumulators, list.split_at(*up), out, into);
                accept = walking.accept(change + proposal.change(simd, &self.sums));
                proposal.commit(simd, &mut self.sums, accept);
                values[a] = accept.select(into[0], out[0]);
                values[b] = accept.select(out[0], into[0]);
            } else {
                accept = walking.accept(change);
            }
            // Two selects would compile to a masked store, from which the next load cannot forward.
            let flips = accept.select(in_a ^ in_b, V::all(simd, 0));
            bits[a] = in_a ^ flips;
            bits[b] = in_b ^ flips;
            costs[a * stride + planes] = accept.select(new_a, old_a);
            costs[b * stride + planes] = accept.select(new_b, old_b);
            taken += 1;
            next = if next + 1 == pairs.len() { 0 } else { next + 1 };
            if walking.is_below_threshold() {
                break;
            }
        }
        *walk = walking;
        self.next = next;
        taken
    }
}

impl<S: Token, V: Vector<S>> Cells<S> for BitCells<'_, V> {
    type Vector = V;

    #[inline(always)]
    fn first_q(&self, simd: S) -> V {
        let mut q = self.accumulators.q(simd, &self.sums);
        for (&bit, &ruled_out) in self.bits.iter().zip(&self.ruled_out) {
            q = q.add_in(
                intersect(simd, bit, ruled_out),
                V::all(simd, self.problem.penalty),
            );
        }
        for term in &self.problem.terms {
            let Some(fixed) = fixed_bits(term) else {
                continue;
            };
            let mut seen = V::all(simd, fixed as i64);
            for &cell in &term.cells {
                q = q.add_in(
                    intersect(simd, self.bits[cell], seen),
                    V::all(simd, term.weight),
                );
                seen |= self.bits[cell];
            }
        }
        q
    }

    /// The pools follow one another. A burst is a sweep of the pairs from a random one on.
    #[inline(always)]
    fn next_burst(&mut self, simd: S, rng: &mut Generator) -> usize {
        let bits: u64 = rng.random();
        let PoolTables {
            list: pools,
            slots_per_cell,
            planes,
            plain,
        } = self.pools;
        self.pool = if self.pool + 1 == pools.len() {
            0
        } else {
            self.pool + 1
        };
        match (plain, slots_per_cell, planes) {
            (true, 2, 2) => self.enter_pool::<S, true>(simd, 2, 2),
            (true, &slots_per_cell, 3) => self.enter_pool::<S, true>(simd, slots_per_cell, 3),
            (_, &slots_per_cell, &planes) => {
                self.enter_pool::<S, false>(simd, slots_per_cell, planes)
            }
        }
        let pairs = pools[self.pool].pairs.len();
        self.next = (((bits >> 32) * pairs as u64) >> 32) as usize;
        pairs + usize::from(bits.is_multiple_of(LONG_BURSTS))
    }

    #[inline(always)]
    fn run(&mut self, simd: S, walk: &mut Walk<V>, steps: usize) -> usize {
        match (self.pools.plain, self.pools.planes) {
            (true, 2) => self.steps::<S, true>(simd, walk, steps, 2),
            (true, 3) => self.steps::<S, true>(simd, walk, steps, 3),
            (_, planes) => self.steps::<S, false>(simd, walk, steps, planes),
        }
    }

    fn state(&self, lane: usize) -> State {
        self.bits
            .iter()
            .map(|bit| bit.lane(lane).trailing_zeros())
            .collect()
    }

    #[inline(always)]
    fn set_state(&mut self, simd: S, lane: usize, state: &State) {
        set_lane(&mut self.bits, lane, state, |rank| 1 << rank);
        set_lane(&mut self.values, lane, state, |rank| {
            self.problem.value(rank)
        });
        self.sums = self.accumulators.start(simd, &self.values);
    }
}
