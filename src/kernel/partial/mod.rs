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

use std::ops::RangeInclusive;

use super::interface::{Kernel, KernelInput, Purpose, Start};
use super::monitor::Replicas;
use crate::presolve::CyclicFold;
use crate::problem::{FreeTerm, Problem};
use crate::tempering::Ladder;
use exact_cover::ExactCover;
use replica::Replica;

// The constants here are set by `benches/hits/`: the choice of kernel by `hit/given-16` and `hit/latin:17`, and
// λ by `hit/given-25`, `hit/given-36`, `hit/given-81` and `hit/given-latin-50`.

/// With fewer values, lanes find a hit sooner.
const LEAST_VALUES: usize = 17;
/// Easy puzzles are mostly the descent from an empty grid, which every further replica would repeat.
const REPLICAS: usize = 2;
/// A shorter round would not pay for handing it to another thread.
const ROUND: u64 = 16_384;
/// The more candidates a cell has, the more ways there are to empty it. λ grows by this with their log.
const LAMBDA_PER_LOG_CANDIDATES: f64 = 2.0;
/// The ladder reaches this far to each side. Hit times rise steeply beyond.
const REACH: f64 = 0.15;

/// For a fold of a Graeco-Latin square. Set by `hit/graeco:14` and `hit/graeco:18`.
const FOLD_LAMBDA_PER_LOG_SIDE: f64 = 3.0;

/// The best variance grows no further than this, as a larger Q would too seldom fall to 0.
const MOST_SCALED_CELLS: usize = 1200;

/// The λ and the variance of Q at which hits come soonest, for one class of puzzle.
struct Tuning {
    /// What is added to the first λ.
    added_lambda: f64,
    /// The variance of Q over the root of the cells. Above this range a grid stays disordered, and below it a grid
    /// stays trapped.
    variance: RangeInclusive<f64>,
}

/// Where most cells have two groups, as in a Latin square, a grid freezes gradually and late.
const TWO_GROUPS: Tuning = Tuning {
    added_lambda: 2.5,
    variance: 0.08..=0.2,
};
const MORE_GROUPS: Tuning = Tuning {
    added_lambda: 0.85,
    variance: 0.35..=0.9,
};

/// For candidates that cover at most `N` items.
struct Partial<const N: usize> {
    items: ExactCover<N>,
    /// The best λ, as far as the structure tells.
    lambda: f64,
    /// [`Tuning::variance`]. Without it the ladder stays at that λ.
    variance: Option<RangeInclusive<f64>>,
}

/// It suits a search among distinct groups of weight 1, if every pool is such a group too.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    let problem = input.problem;
    let is_group = |term: &FreeTerm| term.is_distinct() && term.weight as f64 == problem.unit;

    let suits = input.request.purpose == Purpose::Search
        && (LEAST_VALUES..=u128::BITS as usize).contains(&problem.alphabet.len())
        && problem.terms.iter().all(is_group)
        && problem.shown_cells() == problem.cells()
        && problem.has_distinct_pools();
    if !suits {
        return None;
    }
    // A candidate covers its cell, its rank in the pool, and its rank in each term.
    match 2 + input.depth {
        ..=3 => Partial::<3>::boxed(problem),
        4 => Partial::<4>::boxed(problem),
        5..=8 => Partial::<8>::boxed(problem),
        _ => None,
    }
}

pub fn of_graeco_fold(fold: &CyclicFold) -> Box<dyn Kernel> {
    let n = fold.shape.columns;
    Box::new(Partial {
        items: orbits::exact_cover(n, fold.shift),
        lambda: FOLD_LAMBDA_PER_LOG_SIDE * libm::log(n as f64),
        variance: None,
    })
}

impl<const N: usize> Partial<N> {
    fn boxed(problem: &Problem) -> Option<Box<dyn Kernel>> {
        let sets = exact_cover::possible_ranks(problem);
        if sets.contains(&0) {
            return None;
        }
        // A cell has its pool, and its terms.
        let tuning = if problem.mean_terms_per_cell().round() < 2.0 {
            TWO_GROUPS
        } else {
            MORE_GROUPS
        };
        let candidates: u32 = sets.iter().map(|set| set.count_ones()).sum();
        let per_cell = f64::from(candidates) / sets.len() as f64;

        Some(Box::new(Self {
            items: ExactCover::of_groups(problem, &sets)?,
            lambda: LAMBDA_PER_LOG_CANDIDATES * libm::log(per_cell) + tuning.added_lambda,
            variance: Some(tuning.variance),
        }))
    }
}

impl<const N: usize> Kernel for Partial<N> {
    fn name(&self) -> &'static str {
        "partial"
    }

    fn samples(&self) -> bool {
        false
    }

    fn default_replicas(&self) -> usize {
        REPLICAS
    }

    fn default_round(&self, _replicas: usize) -> u64 {
        ROUND
    }

    fn guess(&self, _problem: &Problem) -> Ladder {
        Ladder::around(self.lambda, 1.0 + REACH / self.lambda)
    }

    fn best_variance(&self, problem: &Problem) -> Option<RangeInclusive<f64>> {
        let scale = (problem.cells().min(MOST_SCALED_CELLS) as f64).sqrt();
        let variance = self.variance.as_ref()?;
        Some(scale * variance.start()..=scale * variance.end())
    }

    fn coldest(&self, problem: &Problem) -> Option<f64> {
        self.variance.is_none().then(|| self.guess(problem).at(1.0))
    }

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
