//! Replaces the bounds of sums and rules by combinations and tables, and adds the implied sums. These are made for
//! the candidates that are left, and so are the smaller the more is known.

use std::sync::Arc;

use itertools::Itertools;

use super::bounds::Rule;
use super::combinations::Combinations;
use super::conflict::Cause;
use super::groups::Groups;
use super::implied_sums::implied_sums;
use super::network::Network;
use super::propagator::{Propagator, Technique, Tier};
use super::table::Table;
use crate::formula::{self, Equation, Formula, Function};

/// A rule that names cells more often gets fewer evaluations, as each takes longer.
const USUAL_MENTIONS: usize = 16;
/// A rule with more cells, or that names them more often, gets no table.
const MOST_CELLS: usize = 64;
const MOST_MENTIONS: usize = 256;
/// A table with more tuples is too slow for each step of an enumeration.
const MOST_QUICK_TUPLES: usize = 2048;
/// A sum with more open cells gets no table, as path consistency gains nothing by it.
const MOST_TABLED_ADDENDS: usize = 4;
/// An implied sum with up to the first number of combinations runs with the stated ones. One with more than the second
/// is dropped, as it would cost more than it prunes. Set by the proofs of hard killer sudoku.
const MOST_EARLY_COMBINATIONS: usize = 20;
const MOST_IMPLIED_COMBINATIONS: usize = 60;
/// The costs of this many rules can be added without overflow.
const MOST_MERGED: usize = 8;

/// The evaluations of formulas that the tables may take.
pub struct Work {
    pub of_each: usize,
    pub left: usize,
}

/// `stated` is a network as [`Network::new`] makes it, and has at most 64 values.
pub fn strengthen(
    stated: &Network,
    sets: &[u64],
    work: &mut Work,
    has_tables_of_sums: bool,
) -> Vec<Arc<Propagator>> {
    let mut builder = Builder {
        groups: &stated.groups,
        propagators: Vec::new(),
        sets,
        work,
        has_tables_of_sums,
    };
    let mut equations = Vec::new();
    let mut rules = Vec::new();
    for propagator in stated.propagators() {
        match &propagator.technique {
            Technique::SumBounds(equation) => {
                equations.push(equation);
                match Combinations::new(equation, sets, &stated.groups) {
                    Some(sum) => builder.add_sum(equation, sum, Tier::Terms, propagator.cause),
                    None => builder.propagators.push(propagator.clone()),
                }
            }
            Technique::RuleBounds(rule) => rules.push((rule, propagator)),
            _ => builder.propagators.push(propagator.clone()),
        }
    }
    // One table for all rules on the same cells tells more than a table for each.
    rules.sort_by_key(|(rule, _)| &rule.cells);
    let alike = rules.chunk_by(|a, b| a.0.cells == b.0.cells);
    for some in alike.flat_map(|alike| alike.chunks(MOST_MERGED)) {
        let costs = some.iter().map(|(rule, _)| (Formula::clone(&rule.cost), 1));
        let merged = Rule {
            cells: some[0].0.cells.clone(),
            cost: Arc::new(Formula::sum(costs)),
        };
        if !builder.add_table(merged, MOST_QUICK_TUPLES, some[0].1.cause) {
            builder
                .propagators
                .extend(some.iter().map(|own| own.1.clone()));
        }
    }
    let implied = implied_sums(&equations, sets, &stated.groups);
    let with_combinations =
        |equation| Some((equation, Combinations::new(equation, sets, &stated.groups)?));
    let implied = implied.iter().filter_map(with_combinations);
    let implied = implied.filter(|(_, sum)| sum.len() <= MOST_IMPLIED_COMBINATIONS);
    for (equation, sum) in implied.sorted_by_key(|(_, sum)| sum.len()) {
        let tier = if sum.len() <= MOST_EARLY_COMBINATIONS {
            Tier::Terms
        } else {
            Tier::ImpliedSums
        };
        builder.add_sum(equation, sum, tier, Cause::ImpliedSum);
    }
    builder.propagators
}

struct Builder<'a> {
    groups: &'a Groups,
    sets: &'a [u64],
    work: &'a mut Work,
    has_tables_of_sums: bool,
    propagators: Vec<Arc<Propagator>>,
}

impl Builder<'_> {
    fn add_sum(&mut self, equation: &Equation, sum: Combinations, tier: Tier, cause: Cause) {
        // A table is as quick for two cells, and also knows whether cells with unlike coefficients differ.
        if equation.cells.len() == 2 && self.add_table_of_sum(equation, MOST_QUICK_TUPLES, cause) {
            return;
        }
        let technique = Technique::Combinations(sum);
        self.propagators
            .push(Propagator::new(technique, tier, cause, self.groups));
        let open = equation
            .cells
            .iter()
            .filter(|own| !self.sets[own.0].is_power_of_two());
        if self.has_tables_of_sums && open.count() <= MOST_TABLED_ADDENDS {
            self.add_table_of_sum(equation, 0, cause);
        }
    }

    fn add_table_of_sum(&mut self, equation: &Equation, most_quick: usize, cause: Cause) -> bool {
        let rule = |cost| Rule {
            cells: equation.cell_numbers(),
            cost: Arc::new(cost),
        };
        let values = &self.groups.values;
        let largest = values[values.len() - 1].max(-values[0]);
        equation
            .cost(largest)
            .is_some_and(|cost| self.add_table(rule(cost), most_quick, cause))
    }

    /// Returns whether the rule got a table of at most `most_quick` tuples, and so needs no bounds.
    fn add_table(&mut self, rule: Rule, most_quick: usize, cause: Cause) -> bool {
        let Rule { cells, cost } = rule;
        let mentions = cost.mentions();
        let is_small = (1..=MOST_CELLS).contains(&cells.len()) && mentions <= MOST_MENTIONS;
        if !is_small || self.work.left < self.work.of_each {
            return false;
        }
        let sets = cells.iter().map(|&cell| self.sets[cell]).collect_vec();
        let fillings = sets
            .iter()
            .map(|set| set.count_ones() as usize)
            .fold(1, usize::saturating_mul);
        // Repeats among more cells than a row has, as in a design, leave too many tuples to list.
        let is_balance = matches!(*cost, Formula::Call(Function::Repeats(_), _))
            && cells.len() > self.groups.values.len();
        if is_balance && fillings > self.work.of_each {
            return false;
        }
        self.work.left -= self.work.of_each.min(fillings);
        let differ = |a: usize, b: usize| self.groups.differ(cells[a], cells[b]);
        let evaluations = self.work.of_each / mentions.div_ceil(USUAL_MENTIONS).max(1);
        let Some(tuples) = formula::tuples(&cost, &self.groups.values, &sets, differ, evaluations)
        else {
            return false;
        };
        let table = Table::new(cells, tuples, self.groups);
        let is_quick = table.len() <= most_quick;
        let tier = if is_quick {
            Tier::Terms
        } else {
            Tier::LargeTables
        };
        self.propagators.push(Propagator::new(
            Technique::Table(table),
            tier,
            cause,
            self.groups,
        ));
        is_quick
    }
}
