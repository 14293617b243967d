//! The scale of Q, by which an initial λ is divided.

use itertools::Itertools;

use crate::problem::{Cost, Form, FreeTerm, Problem};

/// The gaps between neighbouring values whose median stands for all of them.
const SAMPLED_GAPS: usize = 15;
/// Keeps λ finite for a problem without terms.
const LEAST_COST_SCALE: f64 = 1e-3;

/// Whether a term's cost counts clashes, and is no distance.
pub fn counts_clashes(problem: &Problem, term: &FreeTerm) -> bool {
    problem.outline(term).form == Form::Clashes
}

/// Most small moves leave an inequality as it is, so beside sums on all cells a rule sets no scale.
pub fn sets_scale(problem: &Problem) -> impl Fn(&FreeTerm) -> bool {
    let has_sums = problem.has_rules() && problem.is_covered_by_sums();
    move |term| term.formula().is_none() || !has_sums
}

/// The scale of Q: what the terms of an average cell add, if that cell of a solution takes the next larger value.
pub fn cost_scale(problem: &Problem) -> f64 {
    let sets_scale = sets_scale(problem);
    let terms = problem.terms.iter().filter(|term| sets_scale(term));
    let of_term = |term: &FreeTerm| term.cells.len() as f64 * least_cost(problem, term);
    let total: f64 = terms.map(of_term).sum();
    (total / problem.independent_cells() as f64 / problem.unit).max(LEAST_COST_SCALE)
}

/// The mean weight of a term, as the user stated it. It is the scale of search costs that are steps or logarithms.
pub fn mean_weight(problem: &Problem) -> f64 {
    let of_term = |term: &FreeTerm| term.cells.len() as f64 * term.weight as f64;
    let total: f64 = problem.terms.iter().map(of_term).sum();
    total / problem.memberships() as f64 / problem.unit
}

/// About how much a term adds to Q when one of its cells takes the next value.
pub fn least_cost(problem: &Problem, term: &FreeTerm) -> f64 {
    let alphabet = &problem.alphabet;
    let is_consecutive = alphabet[alphabet.len() - 1] - alphabet[0] < alphabet.len() as i64;
    let cost = match term.cost {
        Cost::Sum { power: 1, .. } if is_consecutive => 1.0,
        Cost::Sum { power, .. } => median_gap(alphabet, power),
        Cost::Rule(_) if !is_consecutive && !counts_clashes(problem, term) => {
            median_gap(alphabet, 1)
        }
        Cost::Distinct { .. } | Cost::Rule(_) => 1.0,
        // A wrong digit is about a quarter of the alphabet from the right one.
        Cost::Sorted { .. } => alphabet.len() as f64 / 4.0,
    };
    cost * term.weight.abs() as f64
}

fn median_gap(alphabet: &[i64], power: u32) -> f64 {
    let sample = alphabet
        .windows(2)
        .step_by(alphabet.len().div_ceil(SAMPLED_GAPS));
    let gaps = sample
        .map(|two| two[1].pow(power).abs_diff(two[0].pow(power)))
        .sorted()
        .collect_vec();
    gaps.get(gaps.len() / 2).map_or(1.0, |&gap| gap as f64)
}
