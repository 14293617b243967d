//! ΔQ for a problem with rules: that of its other terms, and that of its circuit.

use super::chain::Scores;
use super::plain::Plain;
use crate::formula::{Circuit, Running};
use crate::problem::Problem;

pub struct WithRules<'a> {
    problem: &'a Problem,
    others: Plain<'a>,
    /// It holds the last swap that was scored, until that is committed or the next is scored.
    rules: Running<'a>,
}

impl<'a> WithRules<'a> {
    pub fn new(
        problem: &'a Problem,
        others: Plain<'a>,
        circuit: &'a Circuit,
        state: &[u32],
    ) -> Self {
        let rules = circuit.start(|cell| problem.value(state[cell]));
        Self {
            problem,
            others,
            rules,
        }
    }
}

impl Scores for WithRules<'_> {
    fn q_after(&mut self, q: i64, state: &[u32], a: usize, b: usize) -> i64 {
        self.rules.undo();
        let before = self.rules.total();
        self.rules.set(a, self.problem.value(state[b]));
        self.rules.set(b, self.problem.value(state[a]));
        self.others.q_after(q, state, a, b) + (self.rules.total() - before)
    }

    fn commit(&mut self, state: &[u32], a: usize, b: usize) {
        self.rules.keep();
        self.others.commit(state, a, b);
    }
}
