//! The vector kernel for an objective. It has the moves, the sums and the circuit of the kernel for rules. λ multiplies the
//! cost of the objective, plus a *penalty* times Q.
//!
//! | read | for |
//! |---|---|
//! | `assignment`, `assignment_lanes`, `distances` | Two forms of objective that need no circuit |
//! | `tables` | Which parts go where |
//! | `cells` | The change of a move |
//! | `ceiling` | Whether it is made |
//! | `replicas` | The loop, and the best state so far |

mod assignment;
mod assignment_lanes;
mod ceiling;
mod cells;
mod distances;
mod replicas;
mod tables;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use fearless_simd::Simd as Token;

use super::interface::{Built, Kernel, KernelInput, Purpose, Start};
use super::lanes::accumulators::{Accumulators, TOO_MANY};
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;
use super::rule_circuit::{NO_FORMULA, RuleCircuit};
use super::rules::Program;
use super::sums::{MoveTable, RuleRoles};
use crate::problem::{FreeObjective, Problem};
use replicas::ObjectiveLanes;
use tables::{Pairs, Tables};

pub struct Optimiser {
    format: LaneFormat,
    accumulators: Accumulators,
    moves: MoveTable,
    /// For the terms of Q that are no sums.
    rules: Program,
    tables: Tables,
    /// Whether there is nothing but [`Tables::pairs`].
    has_only_pairs: bool,
    /// [`FreeObjective::enough`].
    enough: i64,
    /// [`Problem::unit`].
    unit: f64,
    /// What a level is in the user's unit.
    level_size: f64,
    /// The steps under one ceiling.
    ceiling_steps: usize,
}

pub fn build(input: &KernelInput, objective: &FreeObjective, ceiling_steps: usize) -> Built {
    let problem = input.problem;
    input.check_depth()?;
    let is_rule = |term: usize| !problem.terms[term].is_running_sum();
    let accumulators = Accumulators::new(problem, |term| !is_rule(term)).ok_or(TOO_MANY)?;
    let rules = RuleCircuit::with_penalties(problem, is_rule).ok_or(NO_FORMULA)?;
    let rules = Program::new(rules, problem.cells());
    let format = LaneFormat::new(input, 0)?.holding(rules.magnitude(input.q_bound));
    let mut tables = Tables::new(objective, problem, !problem.is_folded());
    let has_pairs = |tables: &Tables| !matches!(tables.pairs, Pairs::None);
    if has_pairs(&tables) && format.holding(tables.magnitude).capacity() > i32::MAX.into() {
        tables = Tables::new(objective, problem, false);
    }
    let roles = RuleRoles {
        of_cells: match has_pairs(&tables) {
            true => (1..=problem.cells()).collect(),
            false => joint_roles(&rules, &tables.program),
        },
        keeps_idle_swaps: input.needs.purpose == Purpose::Sample,
        allows_doubles: !has_pairs(&tables),
    };
    let formulas = rules.rules.circuit.formulas + tables.program.rules.circuit.formulas;
    Ok(Box::new(Optimiser {
        format: format.holding(tables.magnitude),
        moves: MoveTable::new(problem, &accumulators, Some(roles)),
        has_only_pairs: formulas + accumulators.len() == 0,
        enough: objective.enough,
        unit: problem.unit,
        level_size: tables.step as f64 / objective.scale.denominator as f64,
        accumulators,
        rules,
        tables,
        ceiling_steps,
    }))
}

/// Two cells have the same role if they do in both programs.
fn joint_roles(first: &Program, second: &Program) -> Vec<usize> {
    let mut roles = HashMap::from([((0, 0), 0)]);
    let joint = |both| {
        let next = roles.len();
        *roles.entry(both).or_insert(next)
    };
    first
        .roles()
        .into_iter()
        .zip(second.roles())
        .map(joint)
        .collect()
}

impl Kernel for Optimiser {
    fn lanes(&self) -> usize {
        self.format.lanes()
    }

    fn step_time(&self, depth: usize) -> f64 {
        let of_pairs = match &self.tables.pairs {
            Pairs::None => 0.0,
            Pairs::Assignment(own) => 2.0 * own.vectors() as f64 / self.rules.routines.len() as f64,
            Pairs::Distances(own) => 4.0 * own.gaps_per_cell(),
        };
        let cells = if self.accumulators.pair_sum.is_some() {
            4.0
        } else {
            2.0
        };
        of_pairs
            + cells * (25.0 + 1.5 * depth as f64 + self.rules.work() + self.tables.program.work())
    }

    /// Those of the pairs count by their share of a vector.
    fn accumulators(&self, _: &Problem) -> usize {
        let vectors = match &self.tables.pairs {
            Pairs::None => 0,
            Pairs::Assignment(own) => own.vectors(),
            Pairs::Distances(own) => own.len(),
        };
        let registers = self.rules.registers() + self.tables.program.registers();
        self.accumulators.len() + 2 * registers + 8 * vectors / self.lanes()
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        self.format.start(self, from)
    }
}

impl InLanes for Optimiser {
    #[inline(always)]
    fn replicas<'a, S: Token, V: Vector<S>>(
        &'a self,
        simd: S,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        Box::new(ObjectiveLanes::<S, V>::new(simd, self, from))
    }
}
