//! The vector kernel for rules. It is the sums kernel, with a circuit for the terms that are no sums.

mod cells;
mod program;
mod registers;

use std::ops::RangeInclusive;

use fearless_simd::Simd as Token;

use super::interface::{Descent, Kernel, KernelInput, Purpose, Start};
use super::lanes::accumulators::Accumulators;
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;
use super::rule_circuit::RuleCircuit;
use super::search_cost::Reshaping;
use super::sums::{BEST_ACTIVITY, MoveTable, RuleRoles, ValueCells};
use super::{focused, guess};
use crate::problem::{FreeTerm, Problem};
use crate::tempering::Ladder;
use cells::RuleCells;
use program::Program;

/// Lanes compare an argument of `distinct` with all the others, where the reference kernel looks up a count. So the
/// reference kernel is faster with more arguments than this for each lane.
const MOST_ARGUMENTS_PER_LANE: usize = 16;
/// The ladder for rough rules, if each cell is in one term of weight 1. At λ = 0.087 the chance of a cost is its
/// inverse, so that a replica spends equal times at all magnitudes. Set by `hit/partition-80`, `hit/products` and
/// `hit/equal-products` in `benches/hits/`.
const ROUGH_LAMBDA: f64 = 0.115;
const ROUGH_SPREAD: f64 = 1.25;

/// What stands beside the rules, which decides their search costs.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// The rules keep their stated costs: λ is fixed, or none of them is rough.
    Stated,
    BesideSums,
    BesideGroups,
    /// Some rules are rough, and there are few sums. Those go into the circuit too.
    Rough,
}

struct Rules {
    format: LaneFormat,
    accumulators: Accumulators,
    moves: MoveTable,
    program: Program,
    is_rough: bool,
}

/// It suits any problem with rules or distinct groups, and a search among rough sums.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    let problem = input.problem;
    let context = Context::of(input);
    let is_rule = |term: &FreeTerm| {
        term.formula().is_some()
            || term.is_distinct()
            || context == Context::Rough && term.linear_target().is_some()
    };
    if !problem.terms.iter().any(is_rule) {
        return None;
    }
    let format = LaneFormat::new(input, 0)?;
    let mut rules = RuleCircuit::with_penalties(problem, is_rule)?;
    if rules.circuit.most_counted_arguments() > MOST_ARGUMENTS_PER_LANE * format.lanes() {
        return None;
    }
    match context {
        Context::Stated => {}
        Context::BesideSums => rules.reshape(problem, Reshaping::beside_sums),
        Context::BesideGroups => rules.reshape(problem, Reshaping::beside_groups),
        Context::Rough => rules.reshape(problem, Reshaping::rough),
    }
    let program = Program::new(rules, problem.cells());
    let format = format.holding(program.magnitude(input.q_bound));
    let accumulators = Accumulators::new(problem, |term| !is_rule(term))?;
    let roles = RuleRoles {
        of_cells: program.roles(),
        keeps_idle_swaps: input.request.purpose == Purpose::Sample,
    };
    Some(Box::new(Rules {
        format,
        moves: MoveTable::new(problem, &accumulators, Some(roles)),
        accumulators,
        is_rough: context == Context::Rough && program.rules.is_reshaped(),
        program,
    }))
}

impl Context {
    fn of(input: &KernelInput) -> Self {
        let problem = input.problem;
        if !input.request.reshapes {
            Self::Stated
        } else if problem.pools.len() > 1 {
            Self::BesideGroups
        } else if problem.is_covered_by_sums() {
            Self::BesideSums
        } else if problem
            .terms
            .iter()
            .any(|term| problem.outline(term).is_rough)
        {
            Self::Rough
        } else {
            Self::Stated
        }
    }
}

impl Kernel for Rules {
    fn name(&self) -> &'static str {
        "rules"
    }

    fn lanes(&self) -> usize {
        self.format.lanes()
    }

    fn has_search_cost(&self) -> bool {
        self.program.rules.is_reshaped()
    }

    fn guess(&self, problem: &Problem) -> Ladder {
        if self.is_rough {
            let scale = guess::mean_weight(problem) * problem.mean_terms_per_cell().max(1.0).sqrt();
            Ladder::around(ROUGH_LAMBDA / scale, ROUGH_SPREAD)
        } else {
            guess::for_random_swaps(problem)
        }
    }

    fn best_activity(&self) -> Option<RangeInclusive<f64>> {
        (self.accumulators.len() > 0).then_some(BEST_ACTIVITY)
    }

    fn descent(&self, problem: &Problem) -> Option<Descent> {
        focused::descent_for_lanes(problem)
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
