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
use crate::kernel::interface::{Built, Kernel, KernelInput, MOST_DEPTH, Start, require};
use crate::kernel::monitor::Replicas;
use crate::kernel::partial::candidates;
use crate::problem::Problem;
use replica::Replica;
use tables::Tables;
use wide::WideRule;

struct PartialRules(Tables);

pub fn build(input: &KernelInput) -> Built {
    let problem = input.problem;
    require(
        problem.alphabet.len() <= MOST_DIGITS,
        "it takes at most 63 different values",
    )?;
    require(input.depth <= MOST_DEPTH, "a cell is in over 64 terms")?;
    let tables = Tables::new(problem, &candidates(problem)?)
        .ok_or("it takes no sum of squares, and no term that names over 64 cells")?;
    Ok(Box::new(PartialRules(tables)))
}

impl Kernel for PartialRules {
    fn step_time(&self, depth: usize) -> f64 {
        let tables = &self.0;
        // Each candidate of an item is tested against all cells of each of its wide rules.
        let work = |rule: &WideRule| {
            let candidates = rule.cells.iter().map(|&cell| tables.candidates[cell].len());
            candidates.sum::<usize>() * rule.cells.len()
        };
        let work: usize = tables.wide_rules.iter().map(work).sum();
        150.0 + 5.0 * depth as f64 + 15.0 * work as f64 / tables.cells.len() as f64
    }

    fn accumulators(&self, _problem: &Problem) -> usize {
        2 * self.0.candidates.len()
    }

    /// Replicas start empty, whatever the states.
    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(&self.0, from.problem.unit as i64, from.rng))
    }
}
