//! The terms that the focused kernel keeps in a circuit, beside its plain sums.

use itertools::Itertools;

use crate::formula::Circuit;
use crate::problem::{FreeTerm, Problem};
use crate::puzzle::RULES;

/// Whether a term is a rule's formula, or a rule's equation with coefficients.
pub fn is_rule(term: &FreeTerm) -> bool {
    term.formula().is_some()
        || term.kind == RULES && term.linear_target().is_some() && !term.is_plain_sum()
}

pub struct Rules {
    /// It has the weights by which a swap is accepted.
    pub circuit: Circuit,
    /// The term of each of its formulas.
    pub terms: Vec<usize>,
}

impl Rules {
    /// `None` if the problem has none.
    pub fn new(problem: &Problem, acceptance_weights: &[i64]) -> Option<Self> {
        let terms = problem.terms.iter().positions(is_rule).collect_vec();
        if terms.is_empty() {
            return None;
        }
        let weighted = terms
            .iter()
            .map(|&term| (&problem.terms[term], acceptance_weights[term]));
        Some(Self {
            circuit: problem.circuit(weighted),
            terms,
        })
    }
}
