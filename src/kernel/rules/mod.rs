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
use super::search_cost::{STATED, SearchCosts};
use super::sums::{MoveTable, RuleRoles, ValueCells};
use crate::problem::Problem;
use cells::RuleCells;
pub use cells::{MOST_CELLS, with_partners};
pub use program::Program;
pub use registers::{Costs, Registers};

struct Rules {
    format: LaneFormat,
    accumulators: Accumulators,
    moves: MoveTable,
    program: Program,
    q_bound: i64,
}

/// A sum goes into the circuit too if it has a search cost.
pub fn build(input: &KernelInput, costs: &SearchCosts) -> Built {
    let problem = input.problem;
    let is_rule =
        |term: usize| !problem.terms[term].is_running_sum() || costs.class(term) != STATED;
    require(
        (0..problem.terms.len()).any(is_rule),
        "it needs rules or distinct groups",
    )?;
    let format = LaneFormat::new(input, 0)?;
    let mut rules = RuleCircuit::with_penalties(problem, is_rule).ok_or(NO_FORMULA)?;
    rules.reshape(problem, costs);
    let program = Program::new(rules, problem.cells());
    let accumulators = Accumulators::new(problem, |term| !is_rule(term)).ok_or(TOO_MANY)?;
    let roles = RuleRoles {
        of_cells: program.roles(),
        keeps_idle_swaps: input.needs.purpose == Purpose::Sample,
        allows_doubles: true,
    };
    Ok(Box::new(Rules {
        format: format.holding(program.magnitude(input.q_bound)),
        moves: MoveTable::new(problem, &accumulators, Some(roles)),
        accumulators,
        program,
        q_bound: input.q_bound,
    }))
}

impl Kernel for Rules {
    fn lanes(&self) -> usize {
        self.format.lanes()
    }

    fn has_search_cost(&self) -> bool {
        self.program.rules.is_reshaped()
    }

    fn has_room_for(&self, factors: &[i64]) -> bool {
        let most = self.program.rules.most_search_cost(factors);
        most.is_some_and(|most| self.q_bound + most <= self.format.capacity())
    }

    fn step_time(&self, depth: usize) -> f64 {
        // In a fold a swap moves two pairs.
        let cells = if self.accumulators.pair_sum.is_some() {
            4.0
        } else {
            2.0
        };
        cells * (8.0 + 1.5 * depth as f64 + self.program.work())
    }

    fn accumulators(&self, _: &Problem) -> usize {
        self.accumulators.len() + 2 * self.program.registers()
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
            factors,
        } = from;
        let factors = factors.unwrap_or(&self.program.rules.factors);
        let sums = ValueCells::<V>::new(simd, problem, &self.accumulators, &self.moves, states);
        let cells = RuleCells::new(simd, sums, &self.program, problem, states, factors);
        self.format.walk(simd, cells, rng)
    }
}
