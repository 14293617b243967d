//! The states of a pack, with their Q and their objective.
//!
//! The *cost* of the objective is its level if it is a sum. For the worst of several parts, it is the total by which those lie
//! beyond a bound, so that each bad part counts, and not only the worst.

use fearless_simd::{Simd as Token, prelude::*};

use super::Optimiser;
use super::assignment_lanes::AssignmentLanes;
use super::tables::Pairs;
use crate::kernel::lanes::accumulators::Index;
use crate::kernel::lanes::{Cells as _, Proposal, Vector};
use crate::kernel::rules::{Costs, MOST_CELLS, Registers, with_partners};
use crate::kernel::sums::ValueCells;
use crate::problem::{Aggregate, Problem, State};

pub struct ObjectiveCells<'a, V> {
    kernel: &'a Optimiser,
    /// Its values go on with the constants of the distances.
    pub sums: ValueCells<'a, V>,
    cells: usize,
    rules: Registers<V>,
    parts: Registers<V>,
    assignment: Option<AssignmentLanes<V>>,
    /// For each of the distances.
    excesses: Vec<V>,
    /// A level.
    bound: i64,
    pub q: V,
    pub cost: V,
}

/// What a move adds to Q, and to the cost of the objective.
#[derive(Clone, Copy)]
pub struct Change<V> {
    pub q: V,
    pub cost: V,
}

impl<'a, V> ObjectiveCells<'a, V> {
    #[inline(always)]
    pub fn new<S: Token>(
        simd: S,
        kernel: &'a Optimiser,
        problem: &'a Problem,
        states: &[State],
    ) -> Self
    where
        V: Vector<S>,
    {
        let tables = &kernel.tables;
        let mut sums =
            ValueCells::<V>::new(simd, problem, &kernel.accumulators, &kernel.moves, states);
        let (rules, of_rules) = Registers::new(simd, &kernel.rules, problem, states, &[1]);
        let (parts, of_parts) = Registers::new(simd, &tables.program, problem, states, &[1]);
        let mut cost = of_parts.q;
        let mut assignment = None;
        let mut excesses = Vec::new();
        match &tables.pairs {
            Pairs::Assignment(own) if const { V::LEN > 8 } => {
                let (lanes, total) = AssignmentLanes::new(simd, own, states);
                assignment = Some(lanes);
                cost += total;
            }
            Pairs::Distances(own) if const { V::LEN > 8 } => {
                for &constant in &own.constants {
                    sums.values.push(V::all(simd, constant));
                }
                excesses = own.excesses(simd, &sums.values, tables.least + tables.top);
            }
            _ => {}
        }
        if tables.aggregate == Aggregate::Sum {
            cost -= V::all(simd, tables.least);
        }
        Self {
            q: sums.first_q(simd) + of_rules.q,
            cells: problem.cells(),
            bound: tables.top,
            kernel,
            sums,
            rules,
            parts,
            assignment,
            excesses,
            cost,
        }
    }

    pub fn state<S: Token>(&self, lane: usize) -> State
    where
        V: Vector<S>,
    {
        let mut state = self.sums.state(lane);
        state.truncate(self.cells);
        state
    }

    /// The level of the objective in each lane.
    #[inline(always)]
    pub fn levels<S: Token>(&self, simd: S) -> V
    where
        V: Vector<S>,
    {
        let tables = &self.kernel.tables;
        if tables.aggregate == Aggregate::Sum {
            return self.cost;
        }
        let mut worst = V::all(simd, -self.bound);
        for &excess in &self.excesses {
            worst = worst.max(excess);
        }
        for &register in &tables.excess_registers {
            worst = worst.max(self.parts.get(register));
        }
        worst + V::all(simd, self.bound)
    }

    /// Returns a cost that only lanes at or below this level are under.
    #[inline(always)]
    pub fn aim_at<S: Token>(&mut self, simd: S, level: i64) -> i64
    where
        V: Vector<S>,
    {
        let tables = &self.kernel.tables;
        if tables.aggregate == Aggregate::Sum {
            return level + 1;
        }
        if level.max(0) != self.bound {
            let zero = V::all(simd, 0);
            let shift = V::all(simd, self.bound - level.max(0));
            self.bound = level.max(0);
            self.cost = zero;
            for excess in &mut self.excesses {
                *excess += shift;
                self.cost += excess.max(zero);
            }
            for &register in &tables.excess_registers {
                self.cost += self.parts.add(register, shift).max(zero);
            }
        }
        (level >= 0).into()
    }

    /// What swapping the cells `a` and `b` adds to the cost of the pairs.
    #[inline(always)]
    pub fn change_of_pairs<S: Token>(&self, simd: S, a: usize, b: usize) -> V
    where
        V: Vector<S>,
    {
        match (&self.kernel.tables.pairs, &self.assignment) {
            _ if const { V::LEN <= 8 } => V::all(simd, 0),
            (_, Some(assignment)) => assignment.change(simd, a, b),
            (Pairs::Distances(own), _) => own.change(simd, &self.sums.values, &self.excesses, a, b),
            _ => V::all(simd, 0),
        }
    }

    /// Swaps two cells in some lanes, and keeps the pairs up to date.
    #[inline(always)]
    pub fn swap<S: Token>(&mut self, simd: S, a: usize, b: usize, lanes: V::Mask)
    where
        V: Vector<S>,
    {
        let values = &mut self.sums.values;
        let new = [
            (a, lanes.select(values[b], values[a])),
            (b, lanes.select(values[a], values[b])),
        ];
        for (cell, new) in new {
            if let Pairs::Distances(own) = &self.kernel.tables.pairs
                && const { V::LEN > 8 }
            {
                own.set(simd, values, &mut self.excesses, cell, new);
            }
            values[cell] = new;
        }
        if let Some(assignment) = &mut self.assignment
            && const { V::LEN > 8 }
        {
            assignment.swap(simd, a, b, lanes);
        }
    }

    /// Tries a move on the sums and the circuits. `decide` gets its change, and returns the lanes that make it.
    #[inline(always)]
    pub fn try_move<S: Token>(
        &mut self,
        simd: S,
        record: &[Index],
        decide: impl FnOnce(Change<V>) -> V::Mask,
    ) where
        V: Vector<S>,
    {
        let zero = V::all(simd, 0);
        let kernel = self.kernel;
        let shape = self.sums.shape;
        let (cells, effects) = record.split_at(shape.cells);
        let mut room = [0; MOST_CELLS];
        let swaps = match kernel.accumulators.pair_sum {
            Some(_) => with_partners(cells, &mut room),
            None => cells,
        };
        let values = &self.sums.values;
        let (mut out, mut into) = ([zero; 2], [zero; 2]);
        for i in 0..cells.len() / 2 {
            out[i] = values[usize::from(cells[2 * i])];
            into[i] = values[usize::from(cells[2 * i + 1])];
        }
        let proposal =
            Proposal::<V, false>::new(&kernel.accumulators, effects.split_at(shape.up), out, into);
        let of_pairs = self.change_of_pairs(simd, cells[0].into(), cells[1].into());
        let mut changes = [proposal.change(simd, &self.sums.sums), of_pairs];
        let programs = [&kernel.rules, &kernel.tables.program];
        let mut circuits = [&mut self.rules, &mut self.parts];
        let ruled = if shape.ruled { swaps } else { &[] };
        for index in 0..2 {
            let mut costs = Costs {
                q: changes[index],
                surplus: zero,
            };
            for (place, &cell) in ruled.iter().enumerate() {
                let gain = values[usize::from(ruled[place ^ 1])] - values[usize::from(cell)];
                circuits[index].run(
                    simd,
                    &programs[index].routines[usize::from(cell)],
                    gain,
                    &mut costs,
                );
            }
            changes[index] = costs.q;
        }
        let [q, cost] = changes;
        let accept = decide(Change { q, cost });
        let is_made = accept.any_true();
        for (registers, program) in circuits.iter_mut().zip(programs) {
            for &cell in ruled {
                match is_made {
                    true => registers.settle(&program.routines[usize::from(cell)], accept),
                    false => registers.undo(&program.routines[usize::from(cell)]),
                }
            }
        }
        if is_made {
            proposal.commit(simd, &mut self.sums.sums, accept);
            self.q = self.q.add_in(accept, q);
            self.cost = self.cost.add_in(accept, cost);
            for &[a, b] in swaps.as_chunks().0 {
                self.swap(simd, a.into(), b.into(), accept);
            }
        }
    }
}
