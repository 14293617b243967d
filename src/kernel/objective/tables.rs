//! An objective, split among the ways to keep it up to date in lanes.
//!
//! Lanes count in *levels*: the objective is its least value plus a whole number of steps, and that number is its level.

use itertools::Itertools;

use super::assignment::Assignment;
use super::distances::Distances;
use crate::formula::{Formula, Function, Lookup, Range, Source};
use crate::kernel::rule_circuit::RuleCircuit;
use crate::kernel::rules::Program;
use crate::math::gcd;
use crate::problem::{Aggregate, FreeObjective, Problem};

/// A cell's own parts become one table, if that has at most this many entries.
const MOST_ENTRIES: i64 = 4096;
/// Lanes have room for this many parts that are as far beyond the bound as can be. A total that wraps around could only
/// mislead the search, as a level is never taken from it.
const ROOM_FOR_EXCESSES: i64 = 64;

/// Terms on pairs of cells, which one loop takes all at once.
pub enum Pairs {
    None,
    Assignment(Assignment),
    Distances(Distances),
}

pub struct Tables {
    pub aggregate: Aggregate,
    pub pairs: Pairs,
    /// For all other parts. Of the worst of several, each formula is what one part has beyond the bound.
    pub program: Program,
    /// For each such formula, the register that has the part less the bound.
    pub excess_registers: Vec<usize>,
    /// The aggregate of the parts at the level 0, and the highest level.
    pub least: i64,
    pub top: i64,
    /// The measure at the level 0, and what each level adds.
    origin: i64,
    pub step: i64,
    /// The greatest magnitude that a lane must hold.
    pub magnitude: i64,
}

impl Tables {
    /// `allows_pairs` is false if a move is more than one swap, or lanes have 64 bits.
    pub fn new(objective: &FreeObjective, problem: &Problem, allows_pairs: bool) -> Self {
        let mut tables = match objective.aggregate {
            Aggregate::Sum => Self::of_sum(objective.parts.clone(), problem, allows_pairs),
            Aggregate::Worst => Self::of_worst(&objective.parts, problem, allows_pairs),
        };
        tables.step *= objective.factor;
        tables.origin = objective.constant + tables.step * tables.least;
        tables.magnitude = tables.program.magnitude(tables.magnitude);
        tables
    }

    fn of_sum(mut parts: Vec<(Formula, i64)>, problem: &Problem, allows_pairs: bool) -> Self {
        let mut assignment = allows_pairs
            .then(|| Assignment::extract(&mut parts, problem))
            .flatten();
        let of_pairs = assignment.as_ref().map_or(0, Assignment::common_factor);
        let step = parts
            .iter()
            .map(|part| part.1)
            .fold(of_pairs, gcd)
            .abs()
            .max(1);
        let mut range = Range::only(0);
        if let Some(assignment) = &mut assignment {
            assignment.divide(step);
            range = assignment.range();
        }
        parts.iter_mut().for_each(|part| part.1 /= step);
        let parts = with_one_table_for_each_cell(parts, problem);
        for (part, by) in &parts {
            range = range.plus(part.range(&|_| problem.value_range()), *by);
        }
        Self {
            aggregate: Aggregate::Sum,
            pairs: assignment.map_or(Pairs::None, Pairs::Assignment),
            program: program(&parts, problem),
            excess_registers: Vec::new(),
            least: range.least,
            top: range.span(),
            origin: 0,
            step,
            magnitude: range.span() + 1,
        }
    }

    /// The bound starts at the highest level.
    fn of_worst(parts: &[(Formula, i64)], problem: &Problem, allows_pairs: bool) -> Self {
        let range = |(part, by): &(Formula, i64)| {
            Range::only(0).plus(part.range(&|_| problem.value_range()), *by)
        };
        let ranges = parts.iter().map(range).collect_vec();
        let least = ranges.iter().map(|own| own.least).fold(i64::MIN, i64::max);
        let hull = ranges.into_iter().fold(Range::only(least), Range::hull);
        // A part that is constant lies at or below `least`.
        let variable = parts
            .iter()
            .filter(|(part, _)| part.as_constant().is_none())
            .cloned()
            .collect_vec();
        let distances = allows_pairs
            .then(|| Distances::new(&variable, problem))
            .flatten();
        let excess = |part| (Formula::sum([part]).excess_over(hull.most), 1);
        let (excesses, room) = match distances {
            Some(_) => (Vec::new(), 1),
            None => (
                variable.into_iter().map(excess).collect_vec(),
                ROOM_FOR_EXCESSES.min(parts.len() as i64),
            ),
        };
        let program = program(&excesses, problem);
        let circuit = &program.rules.circuit;
        let register = |formula: usize| match circuit.sources(formula) {
            &[(Source::Gate(gate), _)] => circuit.gates[gate as usize].inputs.start,
            _ => unreachable!("an excess is one gate"),
        };
        Self {
            aggregate: Aggregate::Worst,
            pairs: distances.map_or(Pairs::None, Pairs::Distances),
            excess_registers: (0..excesses.len()).map(register).collect(),
            program,
            least,
            top: hull.most - least,
            origin: 0,
            step: 1,
            magnitude: (hull.span() + 1).saturating_mul(room),
        }
    }

    pub fn measure(&self, level: i64) -> i64 {
        self.origin + self.step * level
    }

    /// The highest level whose measure is at most this. It is −1 if there is none.
    pub fn level(&self, measure: i64) -> i64 {
        measure
            .saturating_sub(self.origin)
            .div_euclid(self.step)
            .clamp(-1, self.top)
    }
}

fn program(parts: &[(Formula, i64)], problem: &Problem) -> Program {
    Program::new(RuleCircuit::of_formulas(problem, parts), problem.cells())
}

/// Tables are looked up lane by lane, and givens leave many that depend on one cell.
fn with_one_table_for_each_cell(
    parts: Vec<(Formula, i64)>,
    problem: &Problem,
) -> Vec<(Formula, i64)> {
    let values = problem.value_range();
    let only_cell = |(part, _): &(Formula, i64)| {
        let is_lookup = matches!(part, Formula::Call(Function::Lookup(_), _));
        let mut cells = Vec::new();
        part.for_each_mention(&mut |cell| cells.push(cell));
        cells
            .into_iter()
            .all_equal_value()
            .ok()
            .filter(|_| is_lookup && values.span() < MOST_ENTRIES)
    };
    let mut merged = Vec::new();
    for (cell, own) in &parts
        .into_iter()
        .sorted_by_cached_key(only_cell)
        .chunk_by(only_cell)
    {
        let own = own.collect_vec();
        let Some(cell) = cell.filter(|_| own.len() > 1) else {
            merged.extend(own);
            continue;
        };
        let entry = |value| {
            own.iter()
                .map(|(part, by)| by * part.value(&|_| value))
                .sum()
        };
        let table = Lookup::new((values.least..=values.most).map(entry).collect());
        let index = Formula::sum([
            (Formula::Cell(cell), 1),
            (Formula::constant(values.least), -1),
        ]);
        merged.push((Formula::call(Function::Lookup(table), vec![index]), 1));
    }
    merged
}
