//! Q of a state, computed from nothing but its cells.

use super::{Cost, Problem};

/// What each term adds to Q in `state`. One more entry holds the offset, and the penalties for digits that
/// presolve has ruled out.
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

/// Returns a term's weighted cost, and appends the accumulators from which a kernel can update it. A sum has one:
/// its excess over the target. A distinct group has the count of each rank. A sorted group has, for each rank, the
/// excess of the count up to that rank. A rule has none, as it is kept in a circuit.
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
        Cost::Rule(cost) => cost.value(&|index| problem.value(state[term.cells[index]])),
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
