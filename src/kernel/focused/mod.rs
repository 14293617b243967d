//! The kernel for large squares, where a random swap is almost never accepted.
//!
//! It takes a cell from a broken sum and swaps it with the cell whose value would mend that sum, or
//! part of it. A cell of a broken rule moves either way. Acceptance is Metropolis, but the proposal depends on the state and is not corrected
//! for. So this kernel only searches: `trace`, `count` and single chains never use it.

mod metropolis;
mod replica;
mod rules;
mod slots;
mod tables;

use itertools::Itertools;

use super::guess::cost_scale;
use super::interface::{Kernel, KernelInput, Purpose, Start};
use super::pack::Replicas;
use crate::ladder::Ladder;
use crate::problem::{FreeTerm, Problem};
use replica::Replica;
use rules::is_rule;
use tables::Tables;

// The constants here are set by `benches/hits.rs`: the choice of kernel by `hit/magic:10`, `hit/blocks-12`,
// `hit/gaps-32` and `hit/associative-9`; the warm start by `hit/magic8` and `hit/magic10`; λ by `hit/magic:20` and
// `hit/magic:100`; and tight folds by `hit/franklin:16`, `hit/pandiagonal-11` and `hit/cube:6`.

/// From this many free cells on, it finds a hit sooner than lanes whatever the problem.
const ALWAYS_CELLS: usize = 1000;
/// With evenly spaced values it is faster from fewer cells on, if each cell has few terms: from order 11 with
/// blocks, and from order 10 without. Each entry is the least number of cells, and the most terms a cell.
const FEW_TERMS: [(usize, f64); 2] = [(121, 3.9), (90, 2.3)];
/// In a fold it is faster from this many cells on, however many terms they have.
const FOLDED_CELLS: usize = 80;
/// With rules it beats the reference kernel from this many cells on. Set by `hit/magic10-rules`, and the same rules
/// on orders 5 to 10.
const RULES_CELLS: usize = 20;
/// A warm start pays from this many cells on, with this many to each term: a third of a run in lanes would then be
/// the descent. With fewer, replicas that start from one state get trapped together.
const WARM_START_CELLS: usize = 64;
const WARM_START_FREEDOM: f64 = 3.0;
/// A run is mostly the descent from a random grid, which every further replica would repeat.
const REPLICAS: usize = 2;
/// λ grows by this with the log of the cells, each of which can break a solution.
const LAMBDA_PER_LOG_CELLS: f64 = 0.97;
/// Two rungs must be this close to exchange.
const SPREAD: f64 = 1.15;

/// A fold with fewer pairs than `TIGHT_FREEDOM` to each term is *tight*. It hits only in a narrow band of λ, just
/// before it freezes. That λ is `TIGHT_LAMBDA` × (pairs a term)^`TIGHT_POWER`, over the scale of Q.
const TIGHT_FREEDOM: f64 = 4.5;
const TIGHT_LAMBDA: f64 = 3.3;
const TIGHT_POWER: f64 = 0.4;
const TIGHT_SPREAD: f64 = 1.06;

struct Focused(Tables);

/// It suits a search among plain sums over many cells of one pool.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    let problem = input.problem;
    if input.request.purpose != Purpose::Search || !has_plain_sums(problem) || !beats_lanes(problem)
    {
        return None;
    }
    Some(Box::new(Focused(Tables::new(problem))))
}

/// This kernel, if it makes a worthwhile warm start for the problem.
pub fn warm_start_kernel(problem: &Problem) -> Option<Box<dyn Kernel>> {
    let is_loose = problem.cells() >= WARM_START_CELLS && problem.freedom() >= WARM_START_FREEDOM;
    if !is_loose || !has_plain_sums(problem) || !is_evenly_spaced(problem) {
        return None;
    }
    Some(Box::new(Focused(Tables::new(problem))))
}

/// Whether it has one pool, and no terms but plain sums and rules.
fn has_plain_sums(problem: &Problem) -> bool {
    let is_taken = |term: &FreeTerm| term.is_plain_sum() || is_rule(term);

    // A few sums among rules would give it nothing to aim at.
    let has_aim = !problem.terms.iter().any(is_rule) || problem.is_covered_by_sums();
    problem.pools.len() == 1 && problem.terms.iter().all(is_taken) && has_aim
}

fn beats_lanes(problem: &Problem) -> bool {
    let cells = problem.cells();
    let terms = problem.mean_terms_per_cell();

    let has_few_terms = FEW_TERMS
        .iter()
        .any(|&(least, most)| cells >= least && terms < most);
    let is_large_fold = problem.is_folded() && cells >= FOLDED_CELLS;
    // Lanes take no rules. The reference kernel does, but no fold.
    let has_no_lanes = problem.has_rules() && (problem.is_folded() || cells >= RULES_CELLS);
    has_no_lanes
        || cells >= ALWAYS_CELLS
        || is_evenly_spaced(problem) && (has_few_terms || is_large_fold)
}

fn is_evenly_spaced(problem: &Problem) -> bool {
    let gaps = &mut problem.alphabet.windows(2).map(|two| two[1] - two[0]);
    gaps.all_equal()
}

/// `None` unless the problem is a tight fold.
fn tight_band(problem: &Problem) -> Option<Ladder> {
    let freedom = problem.freedom();
    let is_tight = problem.is_folded() && freedom < TIGHT_FREEDOM && is_evenly_spaced(problem);
    let lambda = TIGHT_LAMBDA * libm::pow(freedom, TIGHT_POWER);
    is_tight.then(|| Ladder::around(lambda / cost_scale(problem), TIGHT_SPREAD))
}

impl Kernel for Focused {
    fn name(&self) -> &'static str {
        if self.0.folded {
            "focused-folded"
        } else {
            "focused"
        }
    }

    fn samples(&self) -> bool {
        false
    }

    fn default_replicas(&self) -> usize {
        REPLICAS
    }

    fn guess(&self, problem: &Problem) -> Ladder {
        let lambda = LAMBDA_PER_LOG_CELLS * libm::log(problem.shown_cells() as f64).max(1.0);
        tight_band(problem).unwrap_or_else(|| Ladder::around(lambda / cost_scale(problem), SPREAD))
    }

    fn coldest(&self, problem: &Problem) -> Option<f64> {
        tight_band(problem).map(|band| band.at(1.0))
    }

    fn step_time(&self, depth: usize) -> f64 {
        45.0 + 3.0 * depth as f64
    }

    fn accumulators(&self, problem: &Problem) -> usize {
        let of_rules = self
            .0
            .rules
            .as_ref()
            .map_or(0, |rules| rules.circuit.words());
        problem.terms.len() + self.0.slots.len() / 2 + of_rules
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(
            from.problem,
            &self.0,
            &from.states[0],
            from.rng,
        ))
    }
}
