//! The steps of the focused kernel.

use rand::Rng;

use super::metropolis::Metropolis;
use super::rules::is_rule;
use super::slots::Slot;
use super::tables::Tables;
use crate::formula::Running;
use crate::kernel::pack::{Monitor, Replicas};
use crate::problem::{Problem, State, partner};
use crate::seed::Generator;

/// Of every 256 steps, `WHOLE_STEPS` aim to remove the whole excess of a sum, and `LEAST_STEPS` to reduce it by 1.
/// The rest aim at a random part of it. Set by `hit/magic:100`.
const WHOLE_STEPS: u64 = 128;
const LEAST_STEPS: u64 = 64;
/// A swap with a cell that shares another term leaves that term as it is, but moves a random amount. If the excess
/// is so large that some such swap should fit, this many of 256 steps try one. Set by `hit/magic:512`.
const NEIGHBOUR_STEPS: u64 = 128;
/// With gaps among the values, no single swap may move the exact amount. So one step in this many aims up to so
/// many positions beside the wanted value.
const STRAY_STEPS: u64 = 4;
const STRAY_POSITIONS: usize = 4;

pub struct Replica<'a> {
    problem: &'a Problem,
    tables: &'a Tables,
    position_in: Vec<u32>,
    cell_of: Vec<u32>,
    /// For each position, the slots of the cell that holds it. Swaps are mostly between near positions, so this
    /// order suits the cache.
    slots: Vec<Slot>,
    /// Each sum minus its target, and the cost of each rule.
    excess: Vec<i64>,
    rules: Option<Running<'a>>,
    /// The terms with an excess, and for each term its place in that list.
    broken: Vec<u32>,
    place: Vec<u32>,
    q: i64,
    metropolis: Metropolis,
    rng: Generator,
}

const NOWHERE: u32 = u32::MAX;

impl<'a> Replica<'a> {
    pub fn new(problem: &'a Problem, tables: &'a Tables, state: &State, rng: Generator) -> Self {
        let mut next_position = vec![0; problem.alphabet.len()];
        for (position, &rank) in problem.ascending.iter().enumerate().rev() {
            next_position[rank as usize] = position as u32;
        }
        let last = state.len() as u32 - 1;
        let mut position_in = Vec::with_capacity(state.len());
        let mut take_position = |rank: u32| {
            next_position[rank as usize] += 1;
            next_position[rank as usize] - 1
        };
        if tables.folded {
            // The positions of two partners are equally far from the two ends.
            for pair in state.chunks(2) {
                let low = take_position(pair[0].min(pair[1]));
                position_in.extend(if pair[0] <= pair[1] {
                    [low, last - low]
                } else {
                    [last - low, low]
                });
            }
        } else {
            position_in.extend(state.iter().copied().map(take_position));
        }
        let mut cell_of = vec![0; state.len()];
        for (&position, cell) in position_in.iter().zip(0..) {
            cell_of[position as usize] = cell;
        }
        let mut slots = Vec::with_capacity(tables.slots.len());
        for &cell in &cell_of {
            slots.extend(&tables.slots[cell as usize * tables.depth..][..tables.depth]);
        }
        let excess = problem.terms.iter().map(|term| {
            let target = term.linear_target().unwrap_or(0);
            term.cells.iter().fold(target.wrapping_neg(), |sum, &cell| {
                sum.wrapping_add(problem.value(state[cell]))
            })
        });
        let mut excess: Vec<i64> = excess.chain([0]).collect();
        let rules = tables.rules.as_ref().map(|rules| {
            let running = rules.circuit.start(|cell| problem.value(state[cell]));
            for (&term, &cost) in rules.terms.iter().zip(running.formulas()) {
                excess[term] = cost;
            }
            running
        });
        let cost = |(excess, weight): (&i64, &i64)| excess.abs() * weight;
        let q = excess.iter().zip(&tables.weights).map(cost).sum();
        let broken = Vec::new();
        let place = vec![NOWHERE; excess.len()];
        let mut replica = Self {
            problem,
            tables,
            position_in,
            cell_of,
            slots,
            excess,
            rules,
            broken,
            place,
            q,
            metropolis: Metropolis::new(0.0),
            rng,
        };
        for term in 0..problem.terms.len() {
            replica.update_broken(term);
        }
        replica
    }

    /// Keeps the list of broken terms true for one term.
    fn update_broken(&mut self, term: usize) {
        let place = self.place[term];
        if self.excess[term] != 0 && place == NOWHERE {
            self.place[term] = self.broken.len() as u32;
            self.broken.push(term as u32);
        } else if self.excess[term] == 0 && place != NOWHERE {
            self.place[self.broken[self.broken.len() - 1] as usize] = place;
            self.broken.swap_remove(place as usize);
            self.place[term] = NOWHERE;
        }
    }

    /// The position held by a random cell that shares a term with the cell at `position`.
    #[inline(always)]
    fn neighbour(&self, position: usize, bits: u64) -> usize {
        let slot = self.slots[position * self.tables.depth + below(bits, self.tables.depth)];
        let Some(term) = self.problem.terms.get(slot.term()) else {
            return position;
        };
        let cell = term.cells[below(bits >> 24, term.cells.len())];
        self.position_in[if slot.is_mirrored() {
            partner(cell)
        } else {
            cell
        }] as usize
    }

    /// Two positions to swap: one from a broken term, and one whose value may mend it.
    #[inline(always)]
    fn propose(&mut self, term: usize, first: u64) -> (usize, usize) {
        let tables = self.tables;
        let second = self.rng.next_u64();
        let cells = &self.problem.terms[term].cells;
        let from = self.position_in[cells[below(first >> 24, cells.len())]] as usize;
        let excess = self.excess[term];
        let size = excess.abs().min(tables.range);
        let is_large = size.saturating_mul(cells.len() as i64) > tables.range;
        if is_large && (first >> 48) % 256 < NEIGHBOUR_STEPS {
            return (from, self.neighbour(from, second));
        }
        let part = 1 + ((u128::from(second) * size as u128) >> 64) as i64;
        let size = match first >> 56 {
            pick if pick < WHOLE_STEPS => size,
            pick if pick < WHOLE_STEPS + LEAST_STEPS => 1,
            _ => part,
        };
        let mut to = tables.near(from, -excess.signum() * size);
        if !tables.consecutive && second.is_multiple_of(STRAY_STEPS) {
            let stray = (second / STRAY_STEPS) as usize % (2 * STRAY_POSITIONS);
            to = (to + stray)
                .saturating_sub(STRAY_POSITIONS)
                .min(self.position_in.len() - 1);
        }
        (from, to)
    }

    #[inline(always)]
    fn step<const HAS_RULES: bool>(&mut self, depth: usize) -> bool {
        let bits = self.rng.next_u64();
        let Some(&term) = self.broken.get(below(bits, self.broken.len())) else {
            return false;
        };
        let (from, to) = if HAS_RULES && is_rule(&self.problem.terms[term as usize]) {
            self.propose_for_rule(term as usize, bits)
        } else {
            self.propose(term as usize, bits)
        };
        let gain = self.tables.gain(from, to);
        // A flip moves a value within one pair, which must count only once.
        let is_flip = self.tables.folded && from + to == self.position_in.len() - 1;
        let other_gain = if is_flip { 0 } else { -gain };
        let own = &self.slots[from * depth..][..depth];
        let others = &self.slots[to * depth..][..depth];
        let excess = &mut self.excess[..];
        let acceptance_weights = &self.tables.acceptance_weights[..excess.len()];
        // The first cell's change is applied and then undone, so that a term which holds both cells comes out
        // right without being looked for.
        let mut change = 0;
        for slot in own {
            let before = excess[slot.term()];
            let after = before + slot.gain(gain);
            excess[slot.term()] = after;
            change += acceptance_weights[slot.term()] * (after.abs() - before.abs());
        }
        for slot in others {
            let before = excess[slot.term()];
            change += acceptance_weights[slot.term()]
                * ((before + slot.gain(other_gain)).abs() - before.abs());
        }
        for slot in own {
            excess[slot.term()] -= slot.gain(gain);
        }
        if HAS_RULES {
            change += self.try_in_rules(from, to);
        }
        if gain == 0 || !self.metropolis.accepts(change, &mut self.rng) {
            return false;
        }
        if HAS_RULES {
            self.keep_in_rules();
        }
        self.add(from, gain, depth);
        self.add(to, other_gain, depth);
        self.swap(from, to, depth);
        if self.tables.folded && !is_flip {
            let last = self.position_in.len() - 1;
            self.swap(last - from, last - to, depth);
        }
        true
    }

    /// A rule's cost tells neither which way a cell should move, nor always how far.
    fn propose_for_rule(&mut self, term: usize, first: u64) -> (usize, usize) {
        let second = self.rng.next_u64();
        let cells = &self.problem.terms[term].cells;
        let from = self.position_in[cells[below(first >> 24, cells.len())]] as usize;
        let sign = if first >> 63 == 0 { 1 } else { -1 };
        let cost = self.excess[term].min(self.tables.range);
        let to = match (first >> 48) % 4 {
            0 => below(second, self.position_in.len()),
            1 => self.tables.near(from, sign),
            2 => self.tables.near(from, sign * cost),
            _ => self.neighbour(from, second),
        };
        (from, to)
    }

    /// Makes a swap in the circuit, in place of the last one that was not kept. Returns the change in its total.
    fn try_in_rules(&mut self, from: usize, to: usize) -> i64 {
        let Some(rules) = &mut self.rules else {
            return 0;
        };
        rules.undo();
        let before = rules.total();
        let last = self.cell_of.len() - 1;
        let moves = [
            (from, to),
            (to, from),
            (last - from, last - to),
            (last - to, last - from),
        ];
        for &(old, new) in &moves[..if self.tables.folded { 4 } else { 2 }] {
            rules.set(self.cell_of[old] as usize, self.tables.values[new]);
        }
        rules.total() - before
    }

    fn keep_in_rules(&mut self) {
        let (Some(mut running), Some(rules)) = (self.rules.take(), &self.tables.rules) else {
            return;
        };
        for (formula, cost) in running.changed() {
            let term = rules.terms[formula];
            self.q += self.tables.weights[term] * (cost - self.excess[term]);
            self.excess[term] = cost;
            self.update_broken(term);
        }
        running.keep();
        self.rules = Some(running);
    }

    /// Adds `gain` to the terms of the cell at `position`.
    #[inline(always)]
    fn add(&mut self, position: usize, gain: i64, depth: usize) {
        for index in position * depth..(position + 1) * depth {
            let slot = self.slots[index];
            let term = slot.term();
            if term < self.problem.terms.len() {
                let before = self.excess[term];
                self.excess[term] += slot.gain(gain);
                self.q += self.tables.weights[term] * (self.excess[term].abs() - before.abs());
                self.update_broken(term);
            }
        }
    }

    #[inline(always)]
    fn swap(&mut self, a: usize, b: usize, depth: usize) {
        self.position_in
            .swap(self.cell_of[a] as usize, self.cell_of[b] as usize);
        self.cell_of.swap(a, b);
        for index in 0..depth {
            self.slots.swap(a * depth + index, b * depth + index);
        }
    }

    #[inline(always)]
    fn steps<const HAS_RULES: bool>(&mut self, steps: u32, monitor: &mut Monitor, depth: usize) {
        for step in 1..=steps {
            monitor.lanes[0].accepted += u32::from(self.step::<HAS_RULES>(depth));
            if self.q < monitor.threshold() && monitor.note(step, 0, self.q, || self.state(0)) {
                break;
            }
        }
    }
}

/// A number below `n`, from the low 24 bits.
#[inline(always)]
fn below(bits: u64, n: usize) -> usize {
    (((bits & 0xff_ffff) * n as u64) >> 24) as usize
}

impl Replicas for Replica<'_> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        if monitor.lambda_changed {
            self.metropolis = Metropolis::new(monitor.lanes[0].lambda);
        }
        // A constant depth compiles to straight-line code.
        match self.tables.depth {
            depth if self.rules.is_some() => self.steps::<true>(steps, monitor, depth),
            3 => self.steps::<false>(steps, monitor, 3),
            4 => self.steps::<false>(steps, monitor, 4),
            depth => self.steps::<false>(steps, monitor, depth),
        }
        monitor.lanes[0].q = self.q;
    }

    fn state(&self, _: usize) -> State {
        self.position_in
            .iter()
            .map(|&position| self.problem.ascending[position as usize])
            .collect()
    }
}
