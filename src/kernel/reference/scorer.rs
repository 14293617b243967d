//! The tables with which one replica works out ΔQ in any problem that is not folded.

use super::chain::Scores;
use super::incidence::Incidence;
use super::plain::Plain;
use super::with_rules::WithRules;
use crate::kernel::rule_circuit::RuleCircuit;
use crate::problem::Problem;

pub struct Scorer {
    pub(super) incidence: Incidence,
    /// `None` if the problem has no rules.
    pub(super) rules: Option<Box<RuleCircuit>>,
}

impl Scorer {
    pub fn new(problem: &Problem) -> Self {
        let is_rule = |term: usize| problem.terms[term].formula().is_some();
        let circuit = || RuleCircuit::new(problem, is_rule).expect("a rule has a formula");
        Self {
            incidence: Incidence::new(problem),
            rules: problem.has_rules().then(|| circuit().into()),
        }
    }

    /// Those of one replica.
    pub fn accumulators(&self) -> usize {
        let of_rules = self.rules.as_ref().map_or(0, |rules| rules.circuit.words());
        self.incidence.accumulators() + of_rules
    }

    pub fn scores<'a>(&'a self, problem: &'a Problem, state: &[u32]) -> Box<dyn Scores + 'a> {
        let plain = Plain::new(problem, &self.incidence, state);
        match &self.rules {
            Some(rules) => Box::new(WithRules::new(problem, plain, rules, state)),
            None => Box::new(plain),
        }
    }
}
