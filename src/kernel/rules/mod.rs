//! The vector kernel for rules. It is the sums kernel, with a circuit for the terms that are no sums.

mod cells;
mod program;
mod registers;

use fearless_simd::Simd as Token;

use super::interface::{Built, Kernel, KernelInput, Purpose, Start, require};
use super::lanes::accumulators::{Accumulators, TOO_MANY};
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;
use super::rule_circuit::{NO_FORMULA, RuleCircuit};
use super::search_cost::{Reshape, Reshaping};
use super::sums::{MoveTable, RuleRoles, ValueCells};
use crate::problem::{FreeTerm, Problem};
use cells::RuleCells;
use program::Program;

struct Rules {
    format: LaneFormat,
    accumulators: Accumulators,
    moves: MoveTable,
    program: Program,
}

/// A sum goes into the circuit too if it has a search cost.
pub fn build(input: &KernelInput, reshape: Reshape) -> Built {
    let problem = input.problem;
    let is_rule = |term: &FreeTerm| !term.is_running_sum() || reshape(term) != Reshaping::NONE;
    require(
        problem.terms.iter().any(is_rule),
        "it needs rules or distinct groups",
    )?;
    let format = LaneFormat::new(input, 0)?;
    let mut rules = RuleCircuit::with_penalties(problem, is_rule).ok_or(NO_FORMULA)?;
    rules.reshape(problem, reshape);
    let program = Program::new(rules, problem.cells());
    let accumulators = Accumulators::new(problem, |term| !is_rule(term)).ok_or(TOO_MANY)?;
    let roles = RuleRoles {
        of_cells: program.roles(),
        keeps_idle_swaps: input.needs.purpose == Purpose::Sample,
    };
    Ok(Box::new(Rules {
        format: format.holding(program.magnitude(input.q_bound)),
        moves: MoveTable::new(problem, &accumulators, Some(roles)),
        accumulators,
        program,
    }))
}

impl Kernel for Rules {
    fn lanes(&self) -> usize {
        self.format.lanes()
    }

    fn has_search_cost(&self) -> bool {
        self.program.rules.is_reshaped()
    }

    fn step_time(&self, depth: usize) -> f64 {
        2.0 * (8.0 + 1.5 * depth as f64 + self.program.work())
    }

    fn accumulators(&self, _: &Problem) -> usize {
        self.accumulators.len() + 2 * self.program.encodings.len()
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        self.format.start(self, from)
    }
}

impl InLanes for Rules {
    #[inline(always)]
    fn replicas<'a, S: Token, V: Vector<S>>(
        &'a self,
        simd: S,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        let Start {
            problem,
            states,
            rng,
        } = from;
        let sums = ValueCells::<V>::new(simd, problem, &self.accumulators, &self.moves, states);
        let cells = RuleCells::new(simd, sums, &self.program, problem, states);
        self.format.walk(simd, cells, rng)
    }
}
