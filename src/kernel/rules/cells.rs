//! The steps of the rules kernel. A move that changes no rule is left to the sums kernel.

use fearless_simd::{Simd as Token, prelude::*};

use super::program::Program;
use super::registers::{Costs, Registers};
use crate::kernel::lanes::accumulators::Index;
use crate::kernel::lanes::{Cells, Proposal, Vector, Walk, out_of_line};
use crate::kernel::sums::ValueCells;
use crate::math::seed::Generator;
use crate::problem::{Problem, State, partner};

pub struct RuleCells<'a, V> {
    sums: ValueCells<'a, V>,
    program: &'a Program,
    problem: &'a Problem,
    registers: Registers<V>,
    /// Of the rules, in the state that each lane started from.
    first_costs: Costs<V>,
}

impl<'a, V> RuleCells<'a, V> {
    #[inline(always)]
    pub fn new<S: Token>(
        simd: S,
        sums: ValueCells<'a, V>,
        program: &'a Program,
        problem: &'a Problem,
        states: &[State],
        factors: &[i64],
    ) -> Self
    where
        V: Vector<S>,
    {
        let (registers, first_costs) = Registers::new(simd, program, problem, states, factors);
        Self {
            sums,
            program,
            problem,
            registers,
            first_costs,
        }
    }

    #[inline(always)]
    fn steps<S: Token>(&mut self, simd: S, walk: &mut Walk<V>, steps: usize) -> usize
    where
        V: Vector<S>,
    {
        let ValueCells {
            accumulators,
            values,
            sums,
            shape,
            burst,
            ..
        } = &mut self.sums;
        let routines = &self.program.routines[..];
        let values = &mut values[..];
        let zero = V::all(simd, 0);
        let is_folded = accumulators.pair_sum.is_some();
        let mut taken = 0;
        for record in burst[..steps * shape.stride()].chunks_exact(shape.stride()) {
            let (cells, effects) = record.split_at(shape.cells);
            let mut room = [0; MOST_CELLS];
            let swaps = if is_folded {
                with_partners(cells, &mut room)
            } else {
                cells
            };
            let mut changes = Costs {
                q: zero,
                surplus: zero,
            };
            for (place, &cell) in swaps.iter().enumerate() {
                let gain = values[usize::from(swaps[place ^ 1])] - values[usize::from(cell)];
                self.registers
                    .run(simd, &routines[usize::from(cell)], gain, &mut changes);
            }
            let accept = if effects.is_empty() {
                walk.accept(changes.q + changes.surplus)
            } else {
                let mut out = [zero; 2];
                let mut into = [zero; 2];
                for i in 0..cells.len() / 2 {
                    out[i] = values[usize::from(cells[2 * i])];
                    into[i] = values[usize::from(cells[2 * i + 1])];
                }
                let proposal =
                    Proposal::<V, false>::new(accumulators, effects.split_at(shape.up), out, into);
                let accept = walk.accept(changes.q + changes.surplus + proposal.change(simd, sums));
                proposal.commit(simd, sums, accept);
                accept
            };
            taken += 1;
            if accept.any_true() {
                walk.add_surplus(accept.select(changes.surplus, zero));
                for &[a, b] in swaps.as_chunks().0 {
                    let (a, b) = (usize::from(a), usize::from(b));
                    let gain = accept.select(values[b] - values[a], zero);
                    values[a] += gain;
                    values[b] -= gain;
                    self.registers.settle(&routines[a], accept);
                    self.registers.settle(&routines[b], accept);
                }
            } else {
                for &cell in swaps {
                    self.registers.undo(&routines[usize::from(cell)]);
                }
            }
            if walk.is_below_threshold() {
                break;
            }
        }
        *burst = &burst[taken * shape.stride()..];
        taken
    }
}

/// A double swap in a fold changes this many cells.
pub const MOST_CELLS: usize = 8;

/// In a fold, a swap of two cells is also one of their partners, unless the two are partners of each other.
pub fn with_partners<'r>(cells: &[Index], room: &'r mut [Index; MOST_CELLS]) -> &'r [Index] {
    let mut count = 0;
    for &[a, b] in cells.as_chunks().0 {
        let partners = [a, b].map(|cell| partner(cell.into()) as Index);
        room[count..count + 4].copy_from_slice(&[a, b, partners[0], partners[1]]);
        count += if partners[0] == b { 2 } else { 4 };
    }
    &room[..count]
}

impl<S: Token, V: Vector<S>> Cells<S> for RuleCells<'_, V> {
    type Vector = V;

    #[inline(always)]
    fn first_q(&self, simd: S) -> V {
        self.sums.first_q(simd) + self.first_costs.q
    }

    #[inline(always)]
    fn first_surplus(&self, _: S) -> V {
        self.first_costs.surplus
    }

    #[inline(always)]
    fn next_burst(&mut self, simd: S, rng: &mut Generator) -> usize {
        self.sums.next_burst(simd, rng)
    }

    #[inline(always)]
    fn run(&mut self, simd: S, walk: &mut Walk<V>, steps: usize) -> usize {
        if !self.sums.shape.ruled {
            return self.sums.run(simd, walk, steps);
        }
        out_of_line(
            simd,
            #[inline(always)]
            || self.steps(simd, walk, steps),
        )
    }

    fn state(&self, lane: usize) -> State {
        Cells::<S>::state(&self.sums, lane)
    }

    #[inline(always)]
    fn set_state(&mut self, simd: S, lane: usize, state: &State) {
        self.sums.set_state(simd, lane, state);
        let costs = &mut self.first_costs;
        self.registers
            .set_lane(self.program, self.problem, lane, state, costs);
    }
}
