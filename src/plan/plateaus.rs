//! Tells whether Q has *plateaus*: wide sets of states that moves connect at no change in cost.
//!
//! A colouring has them, and so has an order of a few treatments. A replica crosses them without heat, so its
//! ladder should be cold. The activity of a rung is no guide then, as it counts only changes in Q.

use rand::RngExt;

use super::scale::least_cost;
use super::tuning::Tuning;
use crate::formula::{Formula, Function};
use crate::math::seed::{self, Generator};
use crate::problem::{FreeTerm, Problem, State, score};

/// About this many moves are tried, or fewer if their terms would have more than `MOST_CELLS` cells together.
const MOVES: usize = 256;
const MOST_CELLS: usize = 1 << 16;

/// Whether cells can share a value, and a move changes the terms of its cell but little.
pub fn has_plateaus(problem: &Problem, tuning: &Tuning) -> bool {
    let shares_values = problem.pools.len() > 1 || !problem.has_distinct_pools();
    shares_values
        && problem.candidates.is_none()
        && !problem.is_covered_by(FreeTerm::is_running_sum)
        && mean_change(problem, tuning) <= tuning.plateau_change
}

/// How far the cost of a term moves in a random state, when one of its cells swaps for another value. The unit is the
/// term's least cost.
fn mean_change(problem: &Problem, tuning: &Tuning) -> f64 {
    let rng = &mut seed::stream(0, 0);
    let mut state = problem.random_state(rng);
    let widest = problem
        .terms
        .iter()
        .map(|term| term.cells.len())
        .max()
        .unwrap_or(1);
    let moves = MOVES.min(MOST_CELLS.div_ceil(widest));
    // Each cell of each term is tried equally often.
    let terms = problem.terms.iter().enumerate();
    let members = terms.flat_map(|(index, term)| term.cells.iter().map(move |&cell| (index, cell)));
    let stride = problem.memberships().div_ceil(moves).max(1);
    let change = |(index, cell): (usize, usize)| {
        let term = &problem.terms[index];
        if is_wide_distinct(term, tuning) {
            return 1.0;
        }
        let cost = |state: &State| score::start_term(problem, index, state, &mut Vec::new());
        let before = cost(&state);
        let other = with_other_value(problem, &state, cell, rng);
        state.swap(cell, other);
        cost(&state).abs_diff(before) as f64 / least_cost(problem, term)
    };
    members
        .step_by(stride)
        .cycle()
        .take(moves)
        .map(change)
        .sum::<f64>()
        / moves as f64
}

/// A move often leaves such a term as it is in a random state, but seldom once the term holds.
fn is_wide_distinct(term: &FreeTerm, tuning: &Tuning) -> bool {
    let counts_repeats = matches!(term.formula(), Some(Formula::Call(Function::Repeats(_), _)));
    (term.is_distinct() || counts_repeats) && term.cells.len() as f64 > tuning.small_arity
}

/// A cell of the same pool that holds another value.
fn with_other_value(problem: &Problem, state: &State, cell: usize, rng: &mut Generator) -> usize {
    let pool = &problem.pools[problem.pools.partition_point(|pool| pool.end <= cell)];
    let start = rng.random_range(pool.clone());
    let mut others = (start..pool.end).chain(pool.start..start);
    others
        .find(|&other| state[other] != state[cell])
        .unwrap_or(cell)
}
