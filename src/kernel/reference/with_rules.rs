//! ΔQ for a problem with rules: that of its other terms, and that of its circuit.

use super::chain::Scores;
use super::plain::Plain;
use crate::formula::{Listener, Running};
use crate::kernel::rule_circuit::RuleCircuit;
use crate::problem::Problem;

pub struct WithRules<'a> {
    problem: &'a Problem,
    others: Plain<'a>,
    weights: &'a [i64],
    /// It holds the last swap that was scored, until that is committed or the next is scored.
    rules: Running<'a>,
}

struct ChangeInQ<'a> {
    weights: &'a [i64],
    total: i64,
}

impl Listener for ChangeInQ<'_> {
    fn formula_changes(&mut self, formula: usize, old: i64, new: i64) {
        self.total += self.weights[formula] * (new - old);
    }
}

impl<'a> WithRules<'a> {
    pub fn new(
        problem: &'a Problem,
        others: Plain<'a>,
        rules: &'a RuleCircuit,
        state: &[u32],
    ) -> Self {
        Self {
            problem,
            others,
            weights: &rules.weights,
            rules: Running::new(&rules.circuit, |cell| problem.value(state[cell])),
        }
    }
}

impl Scores for WithRules<'_> {
    fn q_after(&mut self, q: i64, state: &[u32], a: usize, b: usize) -> i64 {
        let gain = self.problem.value(state[b]) - self.problem.value(state[a]);
        let mut change = ChangeInQ {
            weights: self.weights,
            total: 0,
        };
        self.rules.undo();
        self.rules.add(a, gain, &mut change);
        self.rules.add(b, -gain, &mut change);
        self.others.q_after(q, state, a, b) + change.total
    }

    fn commit(&mut self, state: &[u32], a: usize, b: usize) {
        self.rules.keep();
        self.others.commit(state, a, b);
    }
}
