//! The steps of the focused kernel.

use rand::RngExt;

use super::map::Map;
use crate::kernel::metropolis::metropolis;
use crate::kernel::pack::{Gauges, Replicas};
use crate::problem::{Cost, Problem, State};
use crate::seed::Generator;

/// Of 256 steps, this many try to mend all of an excess, and the next this many only the least part that
/// helps. The rest try any part. Set by `benches/hits.rs` on plain squares.
const WHOLE_STEPS: u64 = 128;
const LEAST_STEPS: u64 = 64;
/// With gaps among the values, the exact amount may only be made of several others. So one step in this
/// many aims beside its value, by up to this many tokens.
const STRAY_STEPS: u64 = 4;
const STRAY_TOKENS: usize = 4;

pub struct Replica<'a> {
    problem: &'a Problem,
    map: &'a Map,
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
    pub fn new(problem: &'a Problem, map: &'a Map, state: &State, rng: Generator) -> Self {
        let mut next_token = vec![0; problem.alphabet.len()];
        for (token, &rank) in problem.ascending.iter().enumerate().rev() {
            next_token[rank as usize] = token as u32;
        }
        let mut token_in = Vec::with_capacity(state.len());
        let mut cell_of = vec![0; state.len()];
        for (&rank, cell) in state.iter().zip(0..) {
            let token = &mut next_token[rank as usize];
            token_in.push(*token);
            cell_of[*token as usize] = cell;
            *token += 1;
        }
        let excess = problem.terms.iter().map(|term| {
            let Cost::Sum { target, .. } = term.cost else {
                unreachable!("this kernel accepts only sums")
            };
            term.cells.iter().fold(target.wrapping_neg(), |sum, &cell| {
                sum.wrapping_add(problem.value(state[cell]))
            })
        });
        let excess: Vec<i64> = excess.chain([0]).collect();
        let q = excess
            .iter()
            .zip(&map.weights)
            .map(|(excess, weight)| excess.abs() * weight)
            .sum();
        let broken = Vec::new();
        let place = vec![NOWHERE; excess.len()];
        let mut replica = Self {
            problem,
            map,
            token_in,
            cell_of,
            excess,
            broken,
            place,
            q,
            rng,
        };
        for term in 0..problem.terms.len() {
            replica.file(term);
        }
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
        &self.map.terms_of[cell * self.map.depth..][..self.map.depth]
    }

    /// ΔQ in the terms `own` but not in `others` if their sums rise `by`.
    #[inline(always)]
    fn change(&self, own: &[u32], others: &[u32], by: i64) -> i64 {
        let cost = |&term: &u32| {
            let excess = self.excess[term as usize];
            let shared = others
                .iter()
                .fold(false, |any, &other| any | (other == term));
            i64::from(!shared)
                * self.map.guides[term as usize]
                * ((excess + by).abs() - excess.abs())
        };
        own.iter().map(cost).sum()
    }

    #[inline(always)]
    fn step(&mut self, lambda: f64, depth: usize) -> bool {
        let [first, second]: [u64; 2] = [self.rng.random(), self.rng.random()];
        let below = |bits: u64, n: usize| (((bits & 0xff_ffff) * n as u64) >> 24) as usize;
        let Some(&term) = self.broken.get(below(first, self.broken.len())) else {
            return false;
        };
        let cells = &self.problem.terms[term as usize].cells;
        let excess = self.excess[term as usize];
        let a = cells[below(first >> 24, cells.len())];
        let size = excess
            .abs()
            .min(self.map.values[self.map.values.len() - 1] - self.map.values[0]);
        let part = 1 + ((u128::from(second) * size as u128) >> 64) as i64;
        let size = match first >> 56 {
            pick if pick < WHOLE_STEPS => size,
            pick if pick < WHOLE_STEPS + LEAST_STEPS => 1,
            _ => part,
        };
        let from = self.token_in[a] as usize;
        let mut to = self.map.near(from, -excess.signum() * size);
        if !self.map.consecutive && second.is_multiple_of(STRAY_STEPS) {
            let stray = (second / STRAY_STEPS) as usize % (2 * STRAY_TOKENS);
            to = (to + stray)
                .saturating_sub(STRAY_TOKENS)
                .min(self.token_in.len() - 1);
        }
        let b = self.cell_of[to] as usize;
        let by = self.map.values[to] - self.map.values[from];
        let of_a = &self.terms_of(a)[..depth];
        let of_b = &self.terms_of(b)[..depth];
        let change = self.change(of_a, of_b, by) + self.change(of_b, of_a, -by);
        if !metropolis(lambda * change as f64, &mut self.rng) {
            return false;
        }
        self.token_in.swap(a, b);
        self.cell_of.swap(from, to);
        for (terms, by) in [(of_a, by), (of_b, -by)] {
            for term in terms
                .iter()
                .map(|&term| term as usize)
                .filter(|&term| term < self.problem.terms.len())
            {
                let before = self.excess[term];
                self.excess[term] += by;
                self.q += self.map.weights[term] * ((before + by).abs() - before.abs());
                self.file(term);
            }
        }
        true
    }
}

impl Replicas for Replica<'_> {
    fn advance(&mut self, steps: u32, gauges: &mut Gauges) {
        let lambda = gauges.lanes[0].lambda;
        for step in 1..=steps {
            let accepted = match self.map.depth {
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
        self.token_in
            .iter()
            .map(|&token| self.problem.ascending[token as usize])
            .collect()
    }
}
