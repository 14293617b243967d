//! The terms that a kernel keeps in a circuit, with their weights and their search costs.

use std::borrow::Cow;

use itertools::{Itertools, izip};

use super::interface::Unfit;
use super::search_cost::{Curve, STATED, SearchCost, SearchCosts};
use crate::formula::{Circuit, Formula, Function};
use crate::problem::Problem;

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
    /// For each formula, its class of search cost.
    pub classes: Vec<usize>,
    /// For each class, its curve and its first factor.
    pub curves: Vec<Curve>,
    pub factors: Vec<i64>,
    /// For each class, the most that its formulas can add to the search cost at a factor of 1.
    bounds: Vec<i128>,
}

/// A formula, the cells that it indexes, and its weight.
type Part<'a> = (Cow<'a, Formula>, Cow<'a, [usize]>, i64);

impl RuleCircuit {
    /// For the terms that `holds`. `None` if one of them has no [formula](Problem::formula_of).
    pub fn new(problem: &Problem, holds: impl Fn(usize) -> bool) -> Option<Self> {
        Self::with_parts(problem, holds, Vec::new())
    }

    /// The same, with the penalties for digits that presolve has ruled out.
    pub fn with_penalties(problem: &Problem, holds: impl Fn(usize) -> bool) -> Option<Self> {
        Self::with_parts(problem, holds, penalties(problem))
    }

    /// For some formulas over the problem's cells, each with its weight.
    pub fn of_formulas(problem: &Problem, formulas: &[(Formula, i64)]) -> Self {
        let cells = Vec::from_iter(0..problem.cells());
        let parts = formulas
            .iter()
            .map(|(formula, weight)| (Cow::Borrowed(formula), Cow::from(&cells), *weight));
        Self::with_parts(problem, |_| false, parts.collect()).expect("it takes no term")
    }

    fn with_parts(
        problem: &Problem,
        holds: impl Fn(usize) -> bool,
        further: Vec<Part>,
    ) -> Option<Self> {
        let terms = (0..problem.terms.len())
            .filter(|&term| holds(term))
            .collect_vec();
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
        Some(Self {
            circuit: Circuit::new(
                &formulas.collect_vec(),
                problem.cells(),
                problem.value_range(),
            ),
            terms,
            classes: vec![STATED; weights.len()],
            curves: vec![Curve::Linear],
            factors: vec![1],
            bounds: vec![0],
            weights,
        })
    }

    /// Gives each term its search cost, unless their total could overflow. Penalties go with the distinct groups.
    pub fn reshape(&mut self, problem: &Problem, costs: &SearchCosts) {
        if costs.classes.is_empty() {
            return;
        }
        let group = problem.terms.iter().position(|term| term.is_distinct());
        let of_penalties = group.map_or(STATED, |term| costs.class(term));
        let classes = self.terms.iter().map(|&term| costs.class(term));
        let classes = classes
            .pad_using(self.weights.len(), |_| of_penalties)
            .collect_vec();
        let mut bounds = vec![0; costs.classes.len()];
        for (&class, &weight, input) in izip!(&classes, &self.weights, &self.circuit.inputs) {
            let curve = costs.classes[class].curve;
            let most = SearchCost { curve, weight: 1 }.of(input.range.most);
            bounds[class] += i128::from(weight) * i128::from(most.max(1));
        }
        if bound(&bounds, &costs.factors()).is_some() {
            self.curves = costs.classes.iter().map(|class| class.curve).collect();
            self.factors = costs.factors();
            self.classes = classes;
            self.bounds = bounds;
        }
    }

    /// Whether the search costs can differ from Q.
    pub fn is_reshaped(&self) -> bool {
        self.classes.iter().any(|&class| class != STATED)
    }

    /// A bound on the search cost under some factors; 0 if that is Q. `None` if it is too large.
    pub fn most_search_cost(&self, factors: &[i64]) -> Option<i64> {
        bound(&self.bounds, factors)
    }

    /// That of each formula, under some factors.
    pub fn search_costs(&self, factors: &[i64]) -> Vec<SearchCost> {
        let of_formula = |(&class, weight): (&usize, &i64)| SearchCost {
            curve: self.curves[class],
            weight: weight * factors[class],
        };
        self.classes
            .iter()
            .zip(&self.weights)
            .map(of_formula)
            .collect()
    }

    /// What the formulas add to Q, if the inputs have these values.
    pub fn q(&self, inputs: &[i64]) -> i64 {
        let weighted = self.weights.iter().zip(inputs);
        weighted.map(|(weight, cost)| weight * cost).sum()
    }
}

fn bound(of_classes: &[i128], factors: &[i64]) -> Option<i64> {
    let parts = of_classes.iter().zip(factors);
    let parts = parts.map(|(most, &factor)| most.saturating_mul(factor.into()));
    let total = parts.fold(0, i128::saturating_add);
    (total <= MOST_SEARCH_COST).then_some(total as i64)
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
