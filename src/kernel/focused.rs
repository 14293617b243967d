//! The kernel for large squares, where a random swap is almost never accepted.
//!
//! It takes a cell from a broken sum and swaps it with the cell whose value would mend that sum, or
//! part of it. Acceptance is Metropolis, but the proposal depends on the state and is not corrected
//! for. So this kernel only searches: `trace`, `count` and single chains never use it.

use std::collections::HashMap;

use itertools::Itertools;
use rand::RngExt;

use super::reference::metropolis;
use super::{Gauges, Kernel};
use crate::presolve::problem::{Cost, FreeTerm, Problem, State};
use crate::seed::Generator;

/// Whether this kernel finds a hit sooner than lanes. That takes many cells, few terms a cell, and
/// values without gaps, or more cells still. The bounds are set by `benches/hits.rs`.
pub fn suits(problem: &Problem) -> bool {
    let memberships: usize = problem.terms.iter().map(|term| term.cells.len()).sum();
    let terms_per_cell = memberships as f64 / problem.places.iter().flatten().count() as f64;
    let evenly_spaced = problem.alphabet.windows(2).map(|two| two[1] - two[0]).all_equal();
    match problem.cells() {
        1000.. => true,
        121.. => evenly_spaced && terms_per_cell < 3.9,
        90.. => evenly_spaced && terms_per_cell < 2.3,
        _ => false,
    }
}

pub struct Tables {
    /// For each cell, `depth` terms, padded with a last term of weight 0.
    terms_of: Vec<u32>,
    depth: usize,
    weights: Vec<i64>,
    /// The weights for acceptance. Terms of a kind that covers few cells, such as the diagonals,
    /// have no parallel term to trade with, and would freeze far from their target at weight 1.
    guides: Vec<i64>,
    /// The pool's values, ascending. An index here is a *token*.
    values: Vec<i64>,
    consecutive: bool,
}

impl Tables {
    /// For a problem of one pool and plain sums.
    pub fn new(problem: &Problem) -> Self {
        let (depth, mut counts) = (problem.depth(), vec![0; problem.cells()]);
        let mut terms_of = vec![problem.terms.len() as u32; problem.cells() * depth];
        for (term, index) in problem.terms.iter().zip(0..) {
            for &cell in &term.cells {
                terms_of[cell * depth + counts[cell]] = index;
                counts[cell] += 1;
            }
        }
        let values: Vec<i64> = problem.ascending.iter().map(|&rank| problem.value(rank)).collect();
        let consecutive = values.windows(2).all(|two| two[1] - two[0] == 1);
        let mut covered = HashMap::new();
        problem.terms.iter().for_each(|term| *covered.entry(term.kind).or_insert(0) += term.cells.len());
        let guide =
            |term: &FreeTerm| term.weight * if 2 * covered[term.kind] < problem.cells() { 2 } else { 1 };
        let weights = problem.terms.iter().map(|term| term.weight).chain([0]).collect();
        let guides = problem.terms.iter().map(guide).chain([0]).collect();
        Self { terms_of, depth, weights, guides, values, consecutive }
    }

    /// The token whose value is nearest to that of `token` plus `by`; another one, where possible.
    fn near(&self, token: usize, by: i64) -> usize {
        let last = self.values.len() - 1;
        if self.consecutive {
            return (token as i64 + by).clamp(0, last as i64) as usize;
        }
        let (own, wanted) = (self.values[token], self.values[token] + by);
        let above = self.values.partition_point(|&value| value < wanted).min(last);
        let below = above.saturating_sub(1);
        let nearest = if wanted - self.values[below] < self.values[above] - wanted { below } else { above };
        match (self.values[nearest] == own, by > 0) {
            (false, _) => nearest,
            (true, true) => self.values.partition_point(|&value| value <= own).min(last),
            (true, false) => self.values.partition_point(|&value| value < own).saturating_sub(1),
        }
    }
}

pub struct Replica<'a> {
    problem: &'a Problem,
    tables: &'a Tables,
    token_in: Vec<u32>,
    cell_of: Vec<u32>,
    /// Each sum minus its target.
    excess: Vec<i64>,
    /// The terms with an excess, and for each term its place in that list.
    broken: Vec<u32>,
    place: Vec<u32>,
    q: i64,
    rng: Generator,
}

const NOWHERE: u32 = u32::MAX;

impl<'a> Replica<'a> {
    pub fn new(problem: &'a Problem, tables: &'a Tables, state: &State, rng: Generator) -> Self {
        let mut next_token = vec![0; problem.alphabet.len()];
        problem
            .ascending
            .iter()
            .enumerate()
            .rev()
            .for_each(|(token, &rank)| next_token[rank as usize] = token as u32);
        let (mut token_in, mut cell_of) = (Vec::with_capacity(state.len()), vec![0; state.len()]);
        for (&rank, cell) in state.iter().zip(0..) {
            let token = &mut next_token[rank as usize];
            token_in.push(*token);
            cell_of[*token as usize] = cell;
            *token += 1;
        }
        let excess = problem.terms.iter().map(|term| {
            let Cost::Sum { target, .. } = term.cost else { unreachable!("the engine sends only sums here") };
            term.cells
                .iter()
                .fold(target.wrapping_neg(), |sum, &cell| sum.wrapping_add(problem.value(state[cell])))
        });
        let excess: Vec<i64> = excess.chain([0]).collect();
        let q = excess.iter().zip(&tables.weights).map(|(excess, weight)| excess.abs() * weight).sum();
        let (broken, place) = (Vec::new(), vec![NOWHERE; excess.len()]);
        let mut replica = Self { problem, tables, token_in, cell_of, excess, broken, place, q, rng };
        (0..problem.terms.len()).for_each(|term| replica.file(term));
        replica
    }

    /// Keeps the list of broken terms true for one term.
    fn file(&mut self, term: usize) {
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

    fn terms_of(&self, cell: usize) -> &'a [u32] {
        &self.tables.terms_of[cell * self.tables.depth..][..self.tables.depth]
    }

    /// ΔQ in the terms `own` but not in `others` if their sums rise `by`.
    #[inline(always)]
    fn change(&self, own: &[u32], others: &[u32], by: i64) -> i64 {
        let cost = |&term: &u32| {
            let (excess, shared) =
                (self.excess[term as usize], others.iter().fold(false, |any, &other| any | (other == term)));
            i64::from(!shared) * self.tables.guides[term as usize] * ((excess + by).abs() - excess.abs())
        };
        own.iter().map(cost).sum()
    }

    #[inline(always)]
    fn step(&mut self, lambda: f64, depth: usize) -> bool {
        let [first, second]: [u64; 2] = [self.rng.random(), self.rng.random()];
        let below = |bits: u64, n: usize| (((bits & 0xff_ffff) * n as u64) >> 24) as usize;
        let Some(&term) = self.broken.get(below(first, self.broken.len())) else { return false };
        let (cells, excess) = (&self.problem.terms[term as usize].cells, self.excess[term as usize]);
        let a = cells[below(first >> 24, cells.len())];
        let size = excess.abs().min(self.tables.values[self.tables.values.len() - 1] - self.tables.values[0]);
        let part = 1 + ((u128::from(second) * size as u128) >> 64) as i64;
        // All of the excess, the least that helps, or any part.
        let size = match first >> 56 {
            0..128 => size,
            128..192 => 1,
            _ => part,
        };
        let from = self.token_in[a] as usize;
        let mut to = self.tables.near(from, -excess.signum() * size);
        if !self.tables.consecutive && second & 3 == 0 {
            // With gaps among the values, the exact amount may only be made of several others.
            to = (to + (second >> 2 & 7) as usize).saturating_sub(4).min(self.token_in.len() - 1);
        }
        let (b, by) = (self.cell_of[to] as usize, self.tables.values[to] - self.tables.values[from]);
        let (of_a, of_b) = (&self.terms_of(a)[..depth], &self.terms_of(b)[..depth]);
        let change = self.change(of_a, of_b, by) + self.change(of_b, of_a, -by);
        if !metropolis(lambda * change as f64, &mut self.rng) {
            return false;
        }
        self.token_in.swap(a, b);
        self.cell_of.swap(from, to);
        for (terms, by) in [(of_a, by), (of_b, -by)] {
            for term in
                terms.iter().map(|&term| term as usize).filter(|&term| term < self.problem.terms.len())
            {
                let before = self.excess[term];
                self.excess[term] += by;
                self.q += self.tables.weights[term] * ((before + by).abs() - before.abs());
                self.file(term);
            }
        }
        true
    }
}

impl Kernel for Replica<'_> {
    fn advance(&mut self, steps: u32, gauges: &mut Gauges) {
        let lambda = gauges.lanes[0].lambda;
        for step in 1..=steps {
            let accepted = match self.tables.depth {
                3 => self.step(lambda, 3),
                4 => self.step(lambda, 4),
                depth => self.step(lambda, depth),
            };
            gauges.lanes[0].accepted += u32::from(accepted);
            if self.q < gauges.alarm() && gauges.note(step, 0, self.q, || self.state(0)) {
                break;
            }
        }
        gauges.lanes[0].q = self.q;
    }

    fn state(&self, _: usize) -> State {
        self.token_in.iter().map(|&token| self.problem.ascending[token as usize]).collect()
    }
}
