//! The pairs of cells that the sums kernel swaps. They connect each pool, so every state can be reached.

use std::ops::Range;

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::kernel::lanes::accumulators::Index;
use crate::math::seed::Generator;
use crate::problem::{Problem, partner};

/// Up to this many pairs of cells, all are listed.
const ALL_PAIRS: usize = 50_000;

/// The pairs, in an order in which neighbours seldom share a cell.
pub fn pairs(problem: &Problem, rng: &mut Generator) -> Vec<[Index; 2]> {
    let lists_all = are_all_listed(problem);
    let mut pairs = Vec::with_capacity(about_all(problem).min(ALL_PAIRS));
    for pool in &problem.pools {
        if lists_all {
            add_all(pool.clone(), rng, &mut pairs);
        } else {
            add_some(problem, pool.clone(), rng, &mut pairs);
        }
    }
    if lists_all {
        retain_different(problem, &mut pairs);
    } else if problem.pools.len() == 1 {
        add_within_terms(problem, rng, &mut pairs);
    }
    if !lists_all || problem.pools.len() > 1 {
        pairs.shuffle(rng);
    }
    pairs
}

pub fn are_all_listed(problem: &Problem) -> bool {
    about_all(problem) <= ALL_PAIRS
}

/// About how many pairs there are.
fn about_all(problem: &Problem) -> usize {
    let sizes = problem.pools.iter().map(Range::len);
    sizes.map(|size| size * size / 2).sum()
}

/// Shuffling the cells mixes the pairs well enough, at far less cost than shuffling those.
fn add_all(pool: Range<usize>, rng: &mut Generator, pairs: &mut Vec<[Index; 2]>) {
    let mut cells = pool.map(|cell| cell as Index).collect_vec();
    cells.shuffle(rng);
    for gap in 1..cells.len() {
        let apart = cells.iter().zip(&cells[gap..]);
        pairs.extend(apart.map(|(&a, &b)| [a.min(b), a.max(b)]));
    }
}

/// A swap of two hidden cells does nothing. In a fold, a swap is also that of its cells' partners.
fn retain_different(problem: &Problem, pairs: &mut Vec<[Index; 2]>) {
    if problem.shown_cells() < problem.cells() {
        pairs.retain(|&[first, _]| problem.places[usize::from(first)].is_some());
    }
    if problem.is_folded() {
        pairs.retain(|&[first, _]| first % 2 == 0);
    }
}

/// Each cell with a few earlier ones, and in a fold with its partner.
fn add_some(
    problem: &Problem,
    pool: Range<usize>,
    rng: &mut Generator,
    pairs: &mut Vec<[Index; 2]>,
) {
    let shown = pool
        .clone()
        .filter(|&cell| problem.places[cell].is_some())
        .collect_vec();
    let partners = (ALL_PAIRS / 2 / problem.cells()).max(1);
    for b in pool.start + 1..pool.end {
        let earlier = &shown[..shown.len().min(b - pool.start)];
        pairs.extend(
            earlier
                .sample(rng, partners)
                .map(|&a| [a as Index, b as Index]),
        );
    }
    if problem.is_folded() {
        let flip = |&a: &usize| [a as Index, partner(a) as Index];
        pairs.extend(shown.iter().step_by(2).map(flip));
    }
}

fn add_within_terms(problem: &Problem, rng: &mut Generator, pairs: &mut Vec<[Index; 2]>) {
    let partners = (ALL_PAIRS / 2 / problem.memberships().max(1)).max(1);
    for term in &problem.terms {
        for (i, &b) in term.cells.iter().enumerate() {
            let earlier = term.cells[..i].sample(rng, partners);
            pairs.extend(earlier.map(|&a| [a as Index, b as Index]));
        }
    }
}
