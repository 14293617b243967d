//! The kernel for many cells, where a random swap is almost never accepted.
//!
//! It takes a cell from a broken term, and swaps it with the cell whose value would mend that term, or part of it.
//! Acceptance is Metropolis, but the proposal depends on the state and is not corrected for. So this kernel only
//! searches: `trace`, `count` and single chains never use it.

mod broken;
mod clashes;
mod mend;
mod metropolis;
mod proposal;
mod rarity;
mod replica;
mod rules;
mod slots;
mod tables;

use super::interface::{Built, Kernel, KernelInput, Start, require};
use super::monitor::Replicas;
use super::rule_circuit::NO_FORMULA;
use super::search_cost::SearchCosts;
use crate::problem::Problem;
use replica::Replica;
use tables::Tables;

struct Focused(Tables);

pub fn build(input: &KernelInput, costs: &SearchCosts) -> Built {
    let problem = input.problem;
    require(
        problem.candidates.is_none(),
        "it takes no candidates, which presolve leaves in a sudoku or design",
    )?;
    let tables = Tables::new(problem, costs).ok_or(NO_FORMULA)?;
    Ok(Box::new(Focused(tables)))
}

impl Kernel for Focused {
    fn has_search_cost(&self) -> bool {
        self.0
            .rules
            .as_ref()
            .is_some_and(|rules| rules.circuit.is_reshaped())
    }

    fn has_room_for(&self, factors: &[i64]) -> bool {
        let mut rules = self.0.rules.iter();
        rules.all(|rules| rules.circuit.most_search_cost(factors).is_some())
    }

    fn step_time(&self, depth: usize) -> f64 {
        let of_circuit = if self.0.rules.is_some() { 100.0 } else { 0.0 };
        45.0 + 3.0 * depth as f64 + of_circuit
    }

    fn accumulators(&self, problem: &Problem) -> usize {
        let of_rules = self
            .0
            .rules
            .as_ref()
            .map_or(0, |rules| rules.circuit.circuit.words());
        problem.terms.len() + self.0.slots.len() / 2 + of_rules
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(&self.0, from))
    }
}
