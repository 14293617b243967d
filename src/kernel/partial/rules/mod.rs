//! The partial kernel for a sudoku with rules.
//!
//! A candidate also conflicts with the cells that leave one of its rules no way to hold, and evicts those too. Rules
//! make deep traps, so each item has a *weight*, which grows while the item stays uncovered. Metropolis accepts a
//! move by the weight that it covers, less the weight that it uncovers.

mod replica;
mod tables;
#[cfg(test)]
mod tests;
mod wide;

use crate::formula::MOST_DIGITS;
use crate::kernel::interface::{Kernel, KernelInput, MOST_DEPTH, Purpose, Start};
use crate::kernel::monitor::Replicas;
use crate::problem::{Form, FreeTerm, Problem};
use crate::tempering::Ladder;
use replica::Replica;
use tables::Tables;

// The constants here are set by `pt-solve bench` on published f-puzzles, with path consistency left out so that the
// chains had work. `hit/miracle` and `hit/anti-knight-16` in `benches/hits/` are quick checks.

/// With this many terms on a cell, as knights' moves make, it is the fastest for distinct groups alone too.
const LEAST_DEPTH: usize = 7;
const REPLICAS: usize = 2;
/// The best λ for up to `SMALL_CELLS` free cells. It grows by `LAMBDA_PER_LOG_CELLS` with the log of any more.
const LAMBDA: f64 = 3.7;
const SMALL_CELLS: f64 = 81.0;
const LAMBDA_PER_LOG_CELLS: f64 = 0.45;
const SPREAD: f64 = 1.05;

struct PartialRules(Tables);

/// It suits a search among the candidates of a sudoku whose terms all have the weight 1.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    let problem = input.problem;
    let is_unweighted = |term: &FreeTerm| term.weight as f64 == problem.unit;
    let suits = input.request.purpose == Purpose::Search
        && problem.candidates.is_some()
        && problem.alphabet.len() <= MOST_DIGITS
        && problem.terms.iter().all(is_unweighted)
        && input.depth <= MOST_DEPTH
        && !problem
            .terms
            .iter()
            .any(|term| spans_the_grid(problem, term))
        && (input.depth >= LEAST_DEPTH || !problem.terms.iter().all(FreeTerm::is_distinct));
    if !suits {
        return None;
    }
    Some(Box::new(PartialRules(Tables::new(problem)?)))
}

/// Whether a term is a `distinct` of expressions on most cells, as that of a Williams design is. A step here would work
/// it out again for each candidate, so lanes are a hundred times faster. Set by `hit/williams`.
fn spans_the_grid(problem: &Problem, term: &FreeTerm) -> bool {
    let cells = term.cells.len();
    let is_large = cells > problem.alphabet.len() && 2 * cells > problem.cells();
    is_large && term.formula().is_some() && problem.outline(term).form == Form::Clashes
}

impl Kernel for PartialRules {
    fn name(&self) -> &'static str {
        "partial-rules"
    }

    fn samples(&self) -> bool {
        false
    }

    fn default_replicas(&self) -> usize {
        REPLICAS
    }

    fn guess(&self, problem: &Problem) -> Ladder {
        let more = libm::log(problem.cells() as f64 / SMALL_CELLS).max(0.0);
        Ladder::around(LAMBDA + LAMBDA_PER_LOG_CELLS * more, SPREAD)
    }

    /// The weights keep Q changing at any λ, which the tuner would take for heat.
    fn coldest(&self, problem: &Problem) -> Option<f64> {
        Some(self.guess(problem).at(1.0))
    }

    fn step_time(&self, depth: usize) -> f64 {
        150.0 + 5.0 * depth as f64
    }

    fn accumulators(&self, _problem: &Problem) -> usize {
        2 * self.0.candidates.len()
    }

    /// Replicas start empty, whatever the states.
    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(&self.0, from.problem.unit as i64, from.rng))
    }
}
