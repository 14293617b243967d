//! The terms that a kernel keeps in a circuit, with their weights and their search costs.

use std::borrow::Cow;

use itertools::Itertools;

use super::interface::Unfit;
use super::search_cost::{Curve, Reshape, Reshaping, SearchCost};
use crate::formula::{Circuit, Formula, Function};
use crate::problem::{FreeTerm, Problem};

/// Costs are not reshaped if their total could then pass this. It leaves room for Q, and for the costs of rare values.
const MOST_SEARCH_COST: i128 = 1 << 40;

pub const NO_FORMULA: Unfit =
    "it takes no sum of squares, sorted energy or sum near the limit of 2^62";

pub struct RuleCircuit {
    pub circuit: Circuit,
    /// The term of each formula. Formulas of penalties may follow.
    pub terms: Vec<usize>,
    /// For each formula, its weight in Q.
    pub weights: Vec<i64>,
    pub search_costs: Vec<SearchCost>,
}

/// A formula, the cells that it indexes, and its weight.
type Part<'a> = (Cow<'a, Formula>, Cow<'a, [usize]>, i64);

impl RuleCircuit {
    /// For the terms that `holds`. `None` if one of them has no [formula](Problem::formula_of).
    pub fn new(problem: &Problem, holds: impl Fn(&FreeTerm) -> bool) -> Option<Self> {
        Self::with_parts(problem, holds, Vec::new())
    }

    /// The same, with the penalties for digits that presolve has ruled out.
    pub fn with_penalties(problem: &Problem, holds: impl Fn(&FreeTerm) -> bool) -> Option<Self> {
        Self::with_parts(problem, holds, penalties(problem))
    }

    fn with_parts(
        problem: &Problem,
        holds: impl Fn(&FreeTerm) -> bool,
        further: Vec<Part>,
    ) -> Option<Self> {
        let terms = problem.terms.iter().positions(holds).collect_vec();
        let mut parts: Vec<Part> = Vec::with_capacity(terms.len() + further.len());
        for &index in &terms {
            let term = &problem.terms[index];
            parts.push((
                problem.formula_of(term)?,
                Cow::from(&term.cells),
                term.weight,
            ));
        }
        parts.extend(further);
        let formulas = parts
            .iter()
            .map(|(formula, cells, _)| (&**formula, &**cells));
        let weights = parts.iter().map(|&(_, _, weight)| weight).collect_vec();
        let stated = |&weight: &i64| SearchCost {
            curve: Curve::Linear,
            weight,
        };
        Some(Self {
            circuit: Circuit::new(
                &formulas.collect_vec(),
                problem.cells(),
                problem.value_range(),
            ),
            terms,
            search_costs: weights.iter().map(stated).collect(),
            weights,
        })
    }

    /// Gives each term its search cost, unless their total could overflow.
    pub fn reshape(&mut self, problem: &Problem, reshape: Reshape) {
        let mut search_costs = self.search_costs.clone();
        let mut total = 0;
        for ((search_cost, &term), input) in search_costs
            .iter_mut()
            .zip(&self.terms)
            .zip(&self.circuit.inputs)
        {
            let Reshaping { curve, factor } = reshape(&problem.terms[term]);
            let most = SearchCost { curve, weight: 1 }.of(input.range.most);
            total += i128::from(search_cost.weight) * i128::from(factor) * i128::from(most.max(1));
            if total > MOST_SEARCH_COST {
                return;
            }
            search_cost.curve = curve;
            search_cost.weight *= factor;
        }
        self.search_costs = search_costs;
    }

    /// Whether the search costs differ from Q.
    pub fn is_reshaped(&self) -> bool {
        let mut costs = self.search_costs.iter().zip(&self.weights);
        costs.any(|(own, &weight)| own.curve != Curve::Linear || own.weight != weight)
    }

    /// What the formulas add to Q, if the inputs have these values.
    pub fn q(&self, inputs: &[i64]) -> i64 {
        let weighted = self.weights.iter().zip(inputs);
        weighted.map(|(weight, cost)| weight * cost).sum()
    }

    /// The same for the search costs.
    pub fn search_cost(&self, inputs: &[i64]) -> i64 {
        let costs = self.search_costs.iter().zip(inputs);
        costs.map(|(search_cost, &cost)| search_cost.of(cost)).sum()
    }
}

/// For each cell that has lost candidates, a formula that is 1 if the cell holds such a digit.
fn penalties(problem: &Problem) -> Vec<Part<'static>> {
    let mut parts = Vec::new();
    let Some(sets) = &problem.candidates else {
        return parts;
    };
    for pool in &problem.pools {
        let ranks = problem.ascending[pool.clone()].iter().dedup();
        for cell in pool.clone() {
            let ruled_out = ranks.clone().filter(|&&rank| sets[cell] >> rank & 1 == 0);
            let digits = ruled_out.map(|&rank| Formula::constant(problem.value(rank)));
            let arguments = digits.chain([Formula::Cell(0)]).collect_vec();
            if arguments.len() > 1 {
                let formula = Formula::call(Function::DISTINCT, arguments);
                parts.push((Cow::Owned(formula), vec![cell].into(), problem.penalty));
            }
        }
    }
    parts
}
