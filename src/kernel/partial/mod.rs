//! The kernel for large puzzles of distinct groups, in which a random swap would nearly always move cells that are
//! already right.
//!
//! A replica is a partial grid without clashes, and Q is the number of its empty cells. A step picks an uncovered
//! item (see `exact_cover`) and tries one of its candidates, which evicts those that conflict with it. Acceptance
//! is Metropolis. The move is not reversible, so `trace`, `count` and single chains never use this kernel.

mod exact_cover;
mod orbits;
mod replica;
pub mod rules;
#[cfg(test)]
mod tests;

use super::interface::{Built, Kernel, KernelInput, Start, Unfit, require};
use super::monitor::Replicas;
use crate::presolve::CyclicFold;
use crate::problem::{FreeTerm, Problem};
use exact_cover::{ExactCover, possible_ranks};
use replica::Replica;

/// The most terms on a cell.
pub const MOST_DEPTH: usize = 6;
const MOST_VALUES: usize = u128::BITS as usize;

/// For candidates that cover at most `N` items.
struct Partial<const N: usize> {
    items: ExactCover<N>,
}

pub fn build(input: &KernelInput) -> Built {
    let problem = input.problem;
    require(
        problem.terms.iter().all(FreeTerm::is_distinct),
        "it takes only distinct groups",
    )?;
    require(
        problem.alphabet.len() <= MOST_VALUES,
        "it takes at most 128 different values",
    )?;
    let sets = candidates(problem)?;
    // A candidate covers its cell, its rank in the pool, and its rank in each term.
    match input.depth {
        ..=1 => Partial::<3>::boxed(problem, &sets),
        2 => Partial::<4>::boxed(problem, &sets),
        3..=MOST_DEPTH => Partial::<8>::boxed(problem, &sets),
        _ => Err("a cell is in over 7 groups"),
    }
}

/// The ranks that each cell may hold, if the problem can be searched as a partial grid.
fn candidates(problem: &Problem) -> Result<Vec<u128>, Unfit> {
    let is_unweighted = |term: &FreeTerm| term.weight as f64 == problem.unit;
    require(
        problem.terms.iter().all(is_unweighted),
        "it takes no weights",
    )?;
    require(!problem.is_folded(), "it takes no fold")?;
    require(
        problem.shown_cells() == problem.cells() && problem.has_distinct_pools(),
        "it takes no spare or repeated values",
    )?;
    let sets = possible_ranks(problem);
    require(!sets.contains(&0), "the givens leave a cell no value")?;
    Ok(sets)
}

/// The mean; 0 if the kernel cannot run the problem for its many values.
pub fn candidates_per_cell(problem: &Problem) -> f64 {
    if problem.alphabet.len() > MOST_VALUES {
        return 0.0;
    }
    let sets = possible_ranks(problem);
    let candidates: u32 = sets.iter().map(|set| set.count_ones()).sum();
    f64::from(candidates) / sets.len() as f64
}

pub fn of_graeco_fold(fold: &CyclicFold) -> Box<dyn Kernel> {
    let items = orbits::exact_cover(fold.shape.columns, fold.shift);
    Box::new(Partial { items })
}

impl<const N: usize> Partial<N> {
    fn boxed(problem: &Problem, sets: &[u128]) -> Built {
        let items = ExactCover::of_groups(problem, sets).ok_or("it takes at most 65,534 items")?;
        Ok(Box::new(Self { items }))
    }
}

impl<const N: usize> Kernel for Partial<N> {
    fn step_time(&self, depth: usize) -> f64 {
        4.0 + 3.0 * depth.max(1) as f64
    }

    /// In words: a stamp, an owner and two places for each item.
    fn accumulators(&self, _problem: &Problem) -> usize {
        self.items.spans.len() * (1 + N.div_ceil(4))
    }

    /// Replicas start empty, whatever the states.
    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(
            &self.items,
            from.problem.unit as i64,
            from.rng,
        ))
    }
}
