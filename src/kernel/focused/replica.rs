//! The steps of the focused kernel.

use rand::Rng;

use super::broken::Broken;
use super::metropolis::Metropolis;
use super::rules::RuleState;
use super::slots::Slot;
use super::tables::Tables;
use crate::kernel::draw::below;
use crate::kernel::interface::Start;
use crate::kernel::monitor::{Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::{Problem, State};

pub struct Replica<'a> {
    pub problem: &'a Problem,
    pub tables: &'a Tables,
    pub position_in: Vec<u32>,
    cell_of: Vec<u32>,
    /// For each position, the slots of the cell that holds it. Swaps are mostly between near positions, so this
    /// order suits the cache.
    pub slots: Vec<Slot>,
    pub broken: Broken,
    /// `None` for a problem of plain sums.
    pub rules: Option<RuleState<'a>>,
    metropolis: Metropolis,
    pub rng: Generator,
}

impl<'a> Replica<'a> {
    pub fn new(tables: &'a Tables, from: Start<'a, '_>) -> Self {
        let Start {
            problem,
            rng,
            factors,
            ..
        } = from;
        let state = &from.states[0];
        let position_in = positions(problem, state);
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
        let mut excess: Vec<i64> = excess.collect();
        let of_cell = |cell: usize| problem.value(state[cell]);
        let rules = tables
            .rules
            .as_ref()
            .map(|rules| RuleState::new(rules, factors, of_cell));
        for (term, cost) in rules.iter().flat_map(RuleState::costs) {
            excess[term] = cost;
        }
        Self {
            problem,
            tables,
            position_in,
            cell_of,
            slots,
            broken: Broken::new(excess.into_iter(), &tables.weights),
            rules,
            metropolis: Metropolis::new(0.0),
            rng,
        }
    }

    #[inline(always)]
    fn step<const HAS_RULES: bool>(&mut self, depth: usize) -> bool {
        let bits = self.rng.next_u64();
        let Some(&term) = self.broken.terms.get(below(bits, self.broken.terms.len())) else {
            return false;
        };
        let formula = if HAS_RULES {
            self.tables.formula_of(term as usize)
        } else {
            None
        };
        let heeds_sums = formula.is_none_or(|formula| self.tables.heeds_sums(formula));
        let (from, mut to) = match formula {
            Some(formula) => self.propose_for_rule(formula, heeds_sums, bits),
            None => self.propose_for_sum(term as usize, bits),
        };
        if !self.tables.share_a_pool(from, to) {
            to = self.tables.anywhere(from, self.rng.next_u64());
        }
        let gain = self.tables.gain(from, to);
        if HAS_RULES && gain == 0 {
            return false;
        }
        // A flip moves a value within one pair, which must count only once.
        let is_flip = self.tables.folded && from + to == self.position_in.len() - 1;
        let other_gain = if is_flip { 0 } else { -gain };
        let own = &self.slots[from * depth..][..depth];
        let others = &self.slots[to * depth..][..depth];
        let excess = &mut self.broken.excess[..];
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
            change = change * i64::from(heeds_sums) + self.try_in_rules(from, to, gain, is_flip);
        }
        if gain == 0 || !self.metropolis.accepts(change, &mut self.rng) {
            if HAS_RULES && let Some(rules) = &mut self.rules {
                rules.undo();
            }
            return false;
        }
        if HAS_RULES && let Some(rules) = &mut self.rules {
            rules.keep(|term, cost| self.broken.set(term, cost, self.tables.weights[term]));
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

    /// Makes a swap in the circuit, and returns the change in the search cost of the rules.
    #[inline(always)]
    fn try_in_rules(&mut self, from: usize, to: usize, gain: i64, is_flip: bool) -> i64 {
        let last = self.cell_of.len() - 1;
        let gains = [
            (from, gain),
            (to, -gain),
            (last - from, -gain),
            (last - to, gain),
        ];
        let moved = if self.tables.folded && !is_flip { 4 } else { 2 };
        let of_cells = gains[..moved]
            .iter()
            .map(|&(position, gain)| (self.cell_of[position] as usize, gain));
        match &mut self.rules {
            Some(rules) => rules.try_gains(of_cells),
            None => 0,
        }
    }

    /// Adds `gain` to the terms of the cell at `position`.
    #[inline(always)]
    fn add(&mut self, position: usize, gain: i64, depth: usize) {
        for index in position * depth..(position + 1) * depth {
            let slot = self.slots[index];
            let term = slot.term();
            if term < self.problem.terms.len() {
                let excess = self.broken.excess[term] + slot.gain(gain);
                self.broken.set(term, excess, self.tables.weights[term]);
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
            let q = self.broken.q;
            if q < monitor.threshold() && monitor.note(step, 0, q, || self.state(0)) {
                break;
            }
        }
    }
}

/// The position that each cell holds in a state.
fn positions(problem: &Problem, state: &State) -> Vec<u32> {
    let last = state.len() as u32 - 1;
    let mut positions = Vec::with_capacity(state.len());
    let mut next_position = vec![0; problem.alphabet.len()];
    for pool in &problem.pools {
        for position in pool.clone().rev() {
            next_position[problem.ascending[position] as usize] = position as u32;
        }
        let mut take_position = |rank: u32| {
            next_position[rank as usize] += 1;
            next_position[rank as usize] - 1
        };
        if !problem.is_folded() {
            positions.extend(state[pool.clone()].iter().copied().map(take_position));
            continue;
        }
        // The positions of two partners are equally far from the two ends.
        for &[a, b] in state.as_chunks().0 {
            let low = take_position(a.min(b));
            positions.extend(if a <= b {
                [low, last - low]
            } else {
                [last - low, low]
            });
        }
    }
    positions
}

impl Replicas for Replica<'_> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        if monitor.lambda_changed {
            self.metropolis = Metropolis::new(monitor.lanes[0].lambda);
        }
        // A constant depth compiles to straight-line code.
        match self.tables.depth {
            _ if !self.tables.has_sums => self.steps::<true>(steps, monitor, 0),
            depth if self.rules.is_some() => self.steps::<true>(steps, monitor, depth),
            3 => self.steps::<false>(steps, monitor, 3),
            4 => self.steps::<false>(steps, monitor, 4),
            depth => self.steps::<false>(steps, monitor, depth),
        }
        monitor.lanes[0].q = self.broken.q;
        monitor.lanes[0].surplus = self.rules.as_ref().map_or(0, RuleState::surplus);
    }

    fn state(&self, _: usize) -> State {
        self.position_in
            .iter()
            .map(|&position| self.problem.ascending[position as usize])
            .collect()
    }
}
