//! The terms that the focused kernel keeps in a circuit.

use super::clashes::Clashes;
use super::mend::{self, Aim};
use super::rarity::Rarity;
use crate::formula::{Listener, Running};
use crate::kernel::rule_circuit::RuleCircuit;
use crate::kernel::search_cost::SearchCost;
use crate::math::seed::Generator;
use crate::problem::Problem;

/// What all replicas share.
pub struct Rules {
    pub circuit: RuleCircuit,
    /// For each term, the index of its formula, if it has one.
    formula_of: Vec<Option<u32>>,
    rarity: Rarity,
}

impl Rules {
    pub fn new(problem: &Problem, circuit: RuleCircuit) -> Self {
        let mut formula_of = vec![None; problem.terms.len()];
        for (&term, formula) in circuit.terms.iter().zip(0..) {
            formula_of[term] = Some(formula);
        }
        let rarity = match circuit.is_reshaped() {
            true => Rarity::new(problem, &circuit),
            false => Rarity::default(),
        };
        Self {
            circuit,
            formula_of,
            rarity,
        }
    }

    #[inline(always)]
    pub fn formula_of(&self, term: usize) -> Option<usize> {
        self.formula_of[term].map(|formula| formula as usize)
    }
}

/// The rules in one replica.
pub struct RuleState<'a> {
    pub rules: &'a Rules,
    running: Running<'a>,
    clashes: Clashes<'a>,
    search_cost: i64,
    /// What the move that is being tried adds to the search cost.
    change: Change<'a>,
}

struct Change<'a> {
    rules: &'a Rules,
    /// For each formula.
    search_costs: Vec<SearchCost>,
    total: i64,
}

impl Listener for Change<'_> {
    #[inline(always)]
    fn formula_changes(&mut self, formula: usize, old: i64, new: i64) {
        let search_cost = self.search_costs[formula];
        self.total += search_cost.of(new) - search_cost.of(old);
    }

    #[inline(always)]
    fn argument_moves(&mut self, (from, vanishes): (usize, bool), (to, appears): (usize, bool)) {
        let costs = &self.rules.rarity.missing_costs[..];
        if !costs.is_empty() {
            self.total += costs[from] * i64::from(vanishes) - costs[to] * i64::from(appears);
        }
    }
}

impl<'a> RuleState<'a> {
    pub fn new(rules: &'a Rules, factors: Option<&[i64]>, of_cell: impl Fn(usize) -> i64) -> Self {
        let search_costs = rules
            .circuit
            .search_costs(factors.unwrap_or(&rules.circuit.factors));
        let running = Running::new(&rules.circuit.circuit, of_cell);
        let counts = running.counts().iter().zip(&rules.rarity.missing_costs);
        let of_missing: i64 = counts
            .map(|(&count, cost)| cost * i64::from(count == 0))
            .sum();
        Self {
            rules,
            clashes: Clashes::new(&running, &rules.rarity.is_unseen),
            search_cost: SearchCost::total(&search_costs, running.inputs()) + of_missing,
            running,
            change: Change {
                rules,
                search_costs,
                total: 0,
            },
        }
    }

    /// Each term of the circuit, with its cost.
    pub fn costs(&self) -> impl Iterator<Item = (usize, i64)> {
        let terms = self.rules.circuit.terms.iter().copied();
        terms.zip(self.running.inputs().iter().copied())
    }

    /// The search cost less Q.
    pub fn surplus(&self) -> i64 {
        self.search_cost - self.rules.circuit.q(self.running.inputs())
    }

    #[inline(always)]
    pub fn aim(&mut self, formula: usize, rng: &mut Generator) -> Option<Aim> {
        mend::aim(&self.running, &mut self.clashes, formula, rng)
    }

    /// Adds a gain to each of some cells, until [`Self::keep`] or [`Self::undo`].
    /// Returns the change in the search cost.
    #[inline(always)]
    pub fn try_gains(&mut self, gains: impl Iterator<Item = (usize, i64)>) -> i64 {
        self.change.total = 0;
        for (cell, gain) in gains {
            self.running.add(cell, gain, &mut self.change);
        }
        self.change.total
    }

    #[inline(always)]
    pub fn undo(&mut self) {
        self.running.undo();
    }

    /// Calls `take` with each term that may have changed, and its cost.
    #[inline(always)]
    pub fn keep(&mut self, mut take: impl FnMut(usize, i64)) {
        for wire in self.running.changed() {
            if let Some(&term) = self.rules.circuit.terms.get(wire.input()) {
                take(term, self.running.inputs()[wire.input()]);
            }
        }
        self.search_cost += self.change.total;
        self.clashes.update(&self.running);
        self.running.keep();
    }
}
