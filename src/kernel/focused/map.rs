//! What the focused kernel looks up: the terms of a cell, and the token nearest to a value.

use std::collections::HashMap;

use crate::problem::{FreeTerm, Problem};

/// Terms of a kind that covers under half the cells, such as the diagonals, have no parallel term to
/// trade with, and would freeze far from their target. In acceptance they weigh this much more.
const LONE_TERM_WEIGHT: i64 = 2;

pub struct Map {
    /// For each cell, `depth` terms, padded with a last term of weight 0.
    pub terms_of: Vec<u32>,
    pub depth: usize,
    pub weights: Vec<i64>,
    /// The weights for acceptance.
    pub guides: Vec<i64>,
    /// The pool's values, ascending. An index here is a *token*.
    pub values: Vec<i64>,
    pub consecutive: bool,
}

impl Map {
    /// For a problem of one pool and plain sums.
    pub fn new(problem: &Problem, depth: usize) -> Self {
        let mut counts = vec![0; problem.cells()];
        let mut terms_of = vec![problem.terms.len() as u32; problem.cells() * depth];
        for (term, index) in problem.terms.iter().zip(0..) {
            for &cell in &term.cells {
                terms_of[cell * depth + counts[cell]] = index;
                counts[cell] += 1;
            }
        }
        let values: Vec<i64> = problem
            .ascending
            .iter()
            .map(|&rank| problem.value(rank))
            .collect();
        let consecutive = values.windows(2).all(|two| two[1] - two[0] == 1);
        let mut covered = HashMap::new();
        for term in &problem.terms {
            *covered.entry(term.kind).or_insert(0) += term.cells.len();
        }
        let guide = |term: &FreeTerm| {
            let is_lone = 2 * covered[term.kind] < problem.cells();
            term.weight * if is_lone { LONE_TERM_WEIGHT } else { 1 }
        };
        let weights = problem
            .terms
            .iter()
            .map(|term| term.weight)
            .chain([0])
            .collect();
        let guides = problem.terms.iter().map(guide).chain([0]).collect();
        Self {
            terms_of,
            depth,
            weights,
            guides,
            values,
            consecutive,
        }
    }

    /// The token whose value is nearest to that of `token` plus `by`; another one, where possible.
    pub fn near(&self, token: usize, by: i64) -> usize {
        let last = self.values.len() - 1;
        if self.consecutive {
            return (token as i64 + by).clamp(0, last as i64) as usize;
        }
        let own = self.values[token];
        let wanted = self.values[token] + by;
        let above = self
            .values
            .partition_point(|&value| value < wanted)
            .min(last);
        let below = above.saturating_sub(1);
        let nearest = if wanted - self.values[below] < self.values[above] - wanted {
            below
        } else {
            above
        };
        match (self.values[nearest] == own, by > 0) {
            (false, _) => nearest,
            (true, true) => self.values.partition_point(|&value| value <= own).min(last),
            (true, false) => self
                .values
                .partition_point(|&value| value < own)
                .saturating_sub(1),
        }
    }
}
