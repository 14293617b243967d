//! The steps of the sums kernel: each cell holds its value, and each accumulator its distance from the target.

use fearless_simd::{Simd as Token, prelude::*};

use super::list::MoveShape;
use super::moves::MoveTable;
use crate::kernel::lanes::accumulators::{Accumulators, Index};
use crate::kernel::lanes::{Cells, Proposal, Vector, Walk, out_of_line, set_lane, transpose};
use crate::math::seed::Generator;
use crate::problem::{Problem, State, partner};

pub struct ValueCells<'a, V> {
    alphabet: &'a [i64],
    pub accumulators: &'a Accumulators,
    moves: &'a MoveTable,
    /// Only the low bits of large values: their differences fit a lane, and nothing else matters.
    pub values: Vec<V>,
    pub sums: Vec<V>,
    pub shape: MoveShape,
    pub burst: &'a [Index],
}

impl<'a, V> ValueCells<'a, V> {
    #[inline(always)]
    pub fn new<S: Token>(
        simd: S,
        problem: &'a Problem,
        accumulators: &'a Accumulators,
        moves: &'a MoveTable,
        states: &[State],
    ) -> Self
    where
        V: Vector<S>,
    {
        let values = transpose(simd, states, |rank| problem.value(rank));
        let sums = accumulators.start(simd, &values);
        let shape = MoveShape {
            cells: 2,
            up: 0,
            down: 0,
            plain: true,
            lone: false,
            ruled: false,
        };
        Self {
            alphabet: &problem.alphabet,
            accumulators,
            moves,
            values,
            sums,
            shape,
            burst: &[],
        }
    }

    #[inline(always)]
    fn steps_of_burst<S: Token, const FOLDED: bool>(
        &mut self,
        simd: S,
        walk: &mut Walk<V>,
        steps: usize,
    ) -> usize
    where
        V: Vector<S>,
    {
        let MoveShape {
            cells,
            up,
            down,
            plain,
            ..
        } = self.shape;
        macro_rules! out_of_line {
            ($plain:literal, $stride:expr, $shape:expr) => {
                out_of_line(
                    simd,
                    #[inline(always)]
                    || self.steps::<S, FOLDED, $plain, { $stride }>(simd, walk, steps, $shape),
                )
            };
        }
        macro_rules! unrolled {
            ($(($cells:literal, $up:literal, $down:literal))*) => {
                match (plain, cells, up, down) {
                    // Lanes of 64 bits are too rare to be worth the code.
                    $((true, $cells, $up, $down) if const { V::LEN > 8 } => out_of_line!(
                        true,
                        $cells + $up + $down,
                        MoveShape { cells: $cells, up: $up, down: $down, ..self.shape }
                    ),)*
                    (true, 2, ..) => out_of_line!(true, 0, MoveShape { cells: 2, ..self.shape }),
                    (true, ..) => out_of_line!(true, 0, MoveShape { cells: 4, ..self.shape }),
                    (false, ..) => out_of_line!(false, 0, self.shape),
                }
            };
        }
        unrolled!((2, 1, 1)(2, 2, 1)(2, 2, 2)(2, 3, 2)(2, 3, 3)(2, 4, 3)(
            2, 4, 4
        )(4, 1, 1)(4, 2, 2))
    }

    /// Called with a constant `shape`, this compiles to straight-line code for that shape.
    #[inline(always)]
    fn steps<S: Token, const FOLDED: bool, const PLAIN: bool, const STRIDE: usize>(
        &mut self,
        simd: S,
        walk: &mut Walk<V>,
        steps: usize,
        shape: MoveShape,
    ) -> usize
    where
        V: Vector<S>,
    {
        let values = &mut self.values[..];
        let sums = &mut self.sums[..];
        let zero = V::all(simd, 0);
        let pair_sum = V::all(simd, self.accumulators.pair_sum.unwrap_or(0));
        let mut walking = *walk;
        let mut taken = 0;
        for record in self.burst[..steps * shape.stride()].chunks_exact(shape.stride()) {
            // A copy stays in registers, where the stores below cannot be thought to change it.
            let copy: Option<[Index; STRIDE]> = record.try_into().ok();
            let record = copy
                .as_ref()
                .filter(|_| STRIDE > 0)
                .map_or(record, |copy| copy);
            let (cells, changed) = record.split_at(shape.cells);
            let mut out = [zero; 2];
            let mut into = [zero; 2];
            for i in 0..shape.cells / 2 {
                out[i] = values[cells[2 * i] as usize];
                into[i] = values[cells[2 * i + 1] as usize];
            }
            let proposal =
                Proposal::<V, PLAIN>::new(self.accumulators, changed.split_at(shape.up), out, into);
            let accept = walking.accept(proposal.change(simd, sums));
            proposal.commit(simd, sums, accept);
            for i in 0..shape.cells / 2 {
                let a = cells[2 * i] as usize;
                let b = cells[2 * i + 1] as usize;
                let in_a = accept.select(into[i], out[i]);
                let in_b = accept.select(out[i], into[i]);
                values[a] = in_a;
                values[b] = in_b;
                if FOLDED {
                    values[partner(a)] = pair_sum - in_a;
                    values[partner(b)] = pair_sum - in_b;
                }
            }
            taken += 1;
            if walking.is_below_threshold() {
                break;
            }
        }
        *walk = walking;
        self.burst = &self.burst[taken * shape.stride()..];
        taken
    }
}

impl<S: Token, V: Vector<S>> Cells<S> for ValueCells<'_, V> {
    type Vector = V;

    #[inline(always)]
    fn first_q(&self, simd: S) -> V {
        self.accumulators.q(simd, &self.sums)
    }

    #[inline(always)]
    fn next_burst(&mut self, _: S, rng: &mut Generator) -> usize {
        let (shape, burst, count) = self.moves.draw(rng);
        self.shape = shape;
        self.burst = burst;
        count
    }

    #[inline(always)]
    fn run(&mut self, simd: S, walk: &mut Walk<V>, steps: usize) -> usize {
        if self.accumulators.pair_sum.is_some() {
            self.steps_of_burst::<S, true>(simd, walk, steps)
        } else {
            self.steps_of_burst::<S, false>(simd, walk, steps)
        }
    }

    fn state(&self, lane: usize) -> State {
        let least = self.alphabet[0];
        let rank = |value: &V| {
            let value = least + V::widen(V::truncated(value.lane(lane).wrapping_sub(least)));
            self.alphabet.partition_point(|&other| other < value) as u32
        };
        self.values.iter().map(rank).collect()
    }

    #[inline(always)]
    fn set_state(&mut self, simd: S, lane: usize, state: &State) {
        let value = |rank: u32| self.alphabet[rank as usize];
        set_lane(&mut self.values, lane, state, value);
        self.sums = self.accumulators.start(simd, &self.values);
    }
}
