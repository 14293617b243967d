//! The kernel for large squares, where a random swap is almost never accepted.
//!
//! It takes a cell from a broken sum and swaps it with the cell whose value would mend that sum, or
//! part of it. Acceptance is Metropolis, but the proposal depends on the state and is not corrected
//! for. So this kernel only searches: `trace`, `count` and single chains never use it.

mod map;
mod replica;

use itertools::Itertools;

use super::contract::{Kernel, Offer, Purpose};
use super::guess::stiffness;
use super::pack::Replicas;
use crate::ladder::Ladder;
use crate::problem::{FreeTerm, Problem, State};
use crate::seed::Generator;
use map::Map;
use replica::Replica;

// All constants here are set by mean time to a hit on the puzzles of `benches/hits.rs`.

/// From this many free cells on, it finds a hit sooner than lanes whatever the problem.
const ALWAYS_CELLS: usize = 1000;
/// With evenly spaced values it does so from fewer cells on, if they have few terms each: from order 11
/// with blocks, and from order 10 without. These are the least cells, and the most terms on average.
const FEW_TERMS: [(usize, f64); 2] = [(121, 3.9), (90, 2.3)];
/// A run is mostly the descent from a random grid, which every further replica would repeat.
const REPLICAS: usize = 2;
/// λ grows by this with the log of the cells, each of which can break a solution.
const COLD_PER_LOG_CELLS: f64 = 0.97;
/// Two rungs must be this close to exchange.
const SPREAD: f64 = 1.15;

struct Focused(Map);

/// It suits a search among plain sums over many cells of one pool.
pub fn accept(offer: &Offer) -> Option<Box<dyn Kernel>> {
    let problem = offer.problem;
    let plain_sums = problem.pools.len() == 1 && problem.terms.iter().all(FreeTerm::is_plain_sum);
    if offer.request.purpose != Purpose::Search || !plain_sums || !beats_lanes(problem) {
        return None;
    }
    Some(Box::new(Focused(Map::new(problem, offer.depth))))
}

fn beats_lanes(problem: &Problem) -> bool {
    let cells = problem.cells();
    let terms = problem.mean_terms_per_cell();
    let evenly_spaced = problem
        .alphabet
        .windows(2)
        .map(|two| two[1] - two[0])
        .all_equal();
    let has_few_terms = FEW_TERMS
        .iter()
        .any(|&(least, most)| cells >= least && terms < most);
    cells >= ALWAYS_CELLS || evenly_spaced && has_few_terms
}

impl Kernel for Focused {
    fn name(&self) -> &'static str {
        "focused"
    }

    fn samples(&self) -> bool {
        false
    }

    fn default_replicas(&self) -> usize {
        REPLICAS
    }

    fn guess(&self, problem: &Problem) -> Ladder {
        let cold = COLD_PER_LOG_CELLS * (problem.shown_cells() as f64).ln().max(1.0);
        Ladder::around(cold / stiffness(problem), SPREAD)
    }

    /// The guess is made for two rungs, which stand at its ends.
    fn first_rungs(&self, guess: &Ladder, rungs: usize) -> Vec<f64> {
        guess.lambdas(rungs)
    }

    fn start<'a>(
        &'a self,
        problem: &'a Problem,
        states: &[State],
        rng: Generator,
    ) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(problem, &self.0, &states[0], rng))
    }
}
