//! First guesses at λ, from a problem's structure. The tuner corrects them.
//!
//! The constants are set by `benches/hits/`: those for distinct groups by `hit/hard-9`, `hit/killer` and
//! `hit/sudoku:16`, and those for sums by `hit/magic8-blocks`, `hit/magic10`, `hit/pandiagonal-7` and
//! `hit/hexagon:3`.

use itertools::Itertools;

use crate::problem::{Cost, Form, FreeTerm, Problem};
use crate::tempering::Ladder;

/// For distinct groups. The more swaps can break a solution, the larger λ must be to keep it, so λ grows by this
/// with their log. Below e^5.8 swaps, about those of an empty 9x9 sudoku, it falls no further.
const LAMBDA_PER_LOG_SWAPS: f64 = 0.61;
const LEAST_LOG_SWAPS: f64 = 5.8;
/// Hit times of distinct groups rise steeply on both sides of the best λ, so their ladder is short.
const GROUP_SPREAD: f64 = 1.12;

/// For sums. The fewer free cells there are to each sum, the rarer the solutions, and the smaller the λ that finds
/// them. With many free cells, λ grows only with the log of their number.
const LAMBDA_PER_FREE_CELL: f64 = 0.68;
const LAMBDA_PER_LOG_CELLS: f64 = 0.6;
/// The best λ of sums varies this much between puzzles that the guess cannot tell apart.
const SUM_SPREAD: f64 = 1.6;

/// The gaps between neighbouring values whose median stands for all of them.
const SAMPLED_GAPS: usize = 15;
/// Keeps λ finite for a problem without terms.
const LEAST_COST_SCALE: f64 = 1e-3;

/// For kernels whose swaps are chosen without a look at the state.
pub fn for_random_swaps(problem: &Problem) -> Ladder {
    let terms_per_cell = problem.mean_terms_per_cell();
    let is_group = |term: &FreeTerm| counts_clashes(problem, term);
    let only_groups = problem.terms.iter().all(is_group);
    if only_groups || problem.terms.iter().any(is_group) && problem.pools.len() > 1 {
        let sizes = problem.pools.iter().map(|pool| pool.len());
        let swaps: usize = sizes.map(|size| size * (size - 1) / 2).sum();
        let lambda = LAMBDA_PER_LOG_SWAPS * libm::log(swaps as f64).max(LEAST_LOG_SWAPS);
        Ladder::around(
            lambda * terms_per_cell.max(1.0).sqrt() / cost_scale(problem),
            GROUP_SPREAD,
        )
    } else {
        let cells = problem.independent_cells() as f64;
        let by_freedom = LAMBDA_PER_FREE_CELL * problem.freedom();
        let lambda = by_freedom.min(LAMBDA_PER_LOG_CELLS * libm::log(cells).max(1.0));
        let in_scale = problem.memberships_of(sets_scale(problem));
        let terms_per_cell = in_scale as f64 / cells;
        Ladder::around(lambda * terms_per_cell / cost_scale(problem), SUM_SPREAD)
    }
}

/// Whether a term's cost counts clashes, and is no distance.
fn counts_clashes(problem: &Problem, term: &FreeTerm) -> bool {
    problem.outline(term).form == Form::Clashes
}

/// Most small moves leave an inequality as it is, so beside sums on all cells a rule sets no scale.
fn sets_scale(problem: &Problem) -> impl Fn(&FreeTerm) -> bool {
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
fn least_cost(problem: &Problem, term: &FreeTerm) -> f64 {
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
