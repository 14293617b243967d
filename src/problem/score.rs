//! Q of a state, computed from nothing but its cells.

use super::{Cost, Problem};

/// What each term adds to Q in `state`, and last what the offset and the ruled-out digits add.
pub fn parts(problem: &Problem, state: &[u32]) -> Vec<i64> {
    let mut accumulators = Vec::new();
    let mut parts = Vec::with_capacity(problem.terms.len() + 1);
    for term in 0..problem.terms.len() {
        accumulators.clear();
        parts.push(start_term(problem, term, state, &mut accumulators));
    }
    let penalties = state
        .iter()
        .enumerate()
        .map(|(cell, &rank)| penalty(problem, cell, rank));
    parts.push(problem.offset + penalties.sum::<i64>());
    parts
}

/// Appends a term's tallies, and returns its weighted cost. A sum has one tally, its excess. A distinct
/// group has the count of each rank, and a sorted one the excess of the counts up to each rank.
pub fn start_term(
    problem: &Problem,
    term: usize,
    state: &[u32],
    accumulators: &mut Vec<i64>,
) -> i64 {
    let term = &problem.terms[term];
    let start = accumulators.len();
    let mut count_ranks = |fixed: &[u32]| {
        accumulators.resize(start + problem.alphabet.len(), 0);
        let free = term.cells.iter().map(|&cell| &state[cell]);
        for &rank in free.chain(fixed) {
            accumulators[start + rank as usize] += 1;
        }
    };
    let cost = match &term.cost {
        &Cost::Sum { power, target } => {
            let part =
                |(cell, by): (usize, i64)| problem.value(state[cell]).pow(power).wrapping_mul(by);
            let excess = term
                .members()
                .map(part)
                .fold(target.wrapping_neg(), i64::wrapping_add);
            accumulators.push(excess);
            excess.abs()
        }
        Cost::Distinct { fixed } => {
            count_ranks(fixed);
            accumulators[start..].iter().copied().map(repeats).sum()
        }
        Cost::Sorted { fixed } => {
            count_ranks(fixed);
            let mut excess = 0;
            for count in &mut accumulators[start..] {
                excess += *count - 1;
                *count = excess;
            }
            accumulators[start..].iter().copied().map(i64::abs).sum()
        }
    };
    term.weight * cost
}

/// The cost of a value that stands `count` times in a distinct group.
#[inline]
pub fn repeats(count: i64) -> i64 {
    (count - 1).max(0)
}

/// The cost of a rank in a cell that presolve may have ruled it out of.
#[inline]
pub fn penalty(problem: &Problem, cell: usize, rank: u32) -> i64 {
    match &problem.candidates {
        Some(sets) => problem.penalty * (!sets[cell] >> rank & 1) as i64,
        None => 0,
    }
}
