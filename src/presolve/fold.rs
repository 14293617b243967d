//! Folds a problem of sums: its cells are paired, and each pair holds a value and its complement.
//!
//! A term that holds both cells of its pairs vanishes, and two that mirror each other become one. Q stays
//! that of the puzzle.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use itertools::Itertools;

use crate::base::limits;
use crate::formula::{Formula, Function};
use crate::problem::{Cost, FreeTerm, Problem, partner};
use crate::puzzle::Grid;

/// Which of a problem's cells go together, and what each two add up to.
pub struct Pairing {
    pub sum: i64,
    /// Cells 2i and 2i + 1 of this list are a pair. All others are hidden, or `forced`.
    pub cells: Vec<usize>,
    /// Cells that the fold fills, each with its rank.
    pub forced: Vec<(usize, u32)>,
}

/// Whether a problem has only what a fold can keep: one pool, sums, and rules.
pub fn is_foldable(problem: &Problem) -> bool {
    let is_kept = |term: &FreeTerm| {
        term.linear_target().or(term.squares_target()).is_some() || term.formula().is_some()
    };
    problem.pools.len() == 1 && problem.candidates.is_none() && problem.terms.iter().all(is_kept)
}

/// The fold that sums of two cells ask for, if they pair all cells. It loses no solution.
pub fn implied(problem: &Problem) -> Option<Problem> {
    let pairs = problem
        .terms
        .iter()
        .filter(|term| term.cells.len() == 2 && term.is_plain_sum())
        .filter_map(|term| Some((term.linear_target()?, &term.cells)));
    let totals = pairs.clone().map(|(target, _)| target).counts();
    let (sum, count) = totals
        .into_iter()
        .max_by_key(|&(sum, count)| (count, sum))?;
    if 2 * count < problem.shown_cells() || !is_foldable(problem) {
        return None;
    }
    let mut is_paired = vec![false; problem.cells()];
    let mut cells = Vec::new();
    for (target, two) in pairs {
        if target == sum && two.iter().all(|&cell| !is_paired[cell]) {
            for &cell in two {
                is_paired[cell] = true;
                cells.push(cell);
            }
        }
    }
    if cells.len() < problem.shown_cells() {
        return None;
    }
    let forced = Vec::new();
    fold(problem, &Pairing { sum, cells, forced })
}

/// `None` if the values or a term rule the pairing out.
pub fn fold(problem: &Problem, pairing: &Pairing) -> Option<Problem> {
    let ascending = paired_ranks(problem, pairing)?;
    if ascending.len() < pairing.cells.len() || ascending.first() == ascending.last() {
        return None;
    }
    let mut fixed: Grid = problem.fixed.clone();
    for &(cell, rank) in &pairing.forced {
        fixed[problem.places[cell]?] = Some(problem.value(rank));
    }
    let terms = folded_terms(problem, pairing, &fixed)?;
    let places = pairing.cells.iter().map(|&cell| problem.places[cell]);
    let mut folded = Problem {
        alphabet: problem.alphabet.clone(),
        fixed,
        places: places.pad_using(ascending.len(), |_| None).collect(),
        pools: std::iter::once(0..ascending.len()).collect(),
        ascending,
        terms,
        candidates: None,
        penalty: 0,
        offset: 0,
        unit: problem.unit,
        pair_sum: Some(pairing.sum),
        stated_log_states: problem.stated_log_states,
    };
    folded.unit /= folded.reduce_weights() as f64;
    let is_possible = folded.terms.iter().all(|term| is_in_reach(&folded, term));
    is_possible.then_some(folded)
}

/// The ranks that are left for the pairs, ascending. A value without a complement is left out.
fn paired_ranks(problem: &Problem, pairing: &Pairing) -> Option<Vec<u32>> {
    let mut remaining = vec![0usize; problem.alphabet.len()];
    for &rank in &problem.ascending {
        remaining[rank as usize] += 1;
    }
    for &(_, rank) in &pairing.forced {
        remaining[rank as usize] = remaining[rank as usize].checked_sub(1)?;
    }
    let mut ranks = Vec::new();
    for (rank, value) in problem.alphabet.iter().enumerate() {
        let count = match problem.alphabet.binary_search(&(pairing.sum - value)) {
            Ok(other) if other == rank => remaining[rank] / 2 * 2,
            Ok(other) => remaining[rank].min(remaining[other]),
            Err(_) => 0,
        };
        ranks.extend(std::iter::repeat_n(rank as u32, count));
    }
    Some(ranks)
}

/// A sum in the cells of a fold: each with its coefficient, ascending, and the target.
type Sum = (Vec<(usize, i64)>, i128);

fn folded_terms(problem: &Problem, pairing: &Pairing, fixed: &Grid) -> Option<Vec<FreeTerm>> {
    let mut number = vec![None; problem.cells()];
    for (new, &cell) in pairing.cells.iter().enumerate() {
        number[cell] = Some(new);
    }
    let mut terms: Vec<FreeTerm> = Vec::new();
    let mut index_of: HashMap<Sum, usize> = HashMap::new();
    for term in &problem.terms {
        if term.linear_target().is_none() {
            let cost = rule_of(problem, term)?;
            let in_place = |index: usize| {
                let cell = term.cells[index];
                let forced = || {
                    Formula::constant(
                        problem.places[cell]
                            .and_then(|place| fixed[place])
                            .unwrap_or(0),
                    )
                };
                number[cell].map_or_else(forced, Formula::Cell)
            };
            let (cells, cost) = cost.substitute(&in_place).indexed();
            if !cost.may_hold(&|_| problem.value_range()) {
                return None;
            }
            if !cells.is_empty() {
                terms.push(FreeTerm {
                    cells,
                    cost: Cost::Rule(cost),
                    ..term.clone()
                });
            }
            continue;
        }
        let mut target = i128::from(term.linear_target()?);
        let mut members = Vec::new();
        for (cell, coefficient) in term.members() {
            match number[cell] {
                Some(new) => members.push((new, coefficient)),
                None => {
                    target -= i128::from(coefficient) * i128::from(fixed[problem.places[cell]?]?);
                }
            }
        }
        let (members, target) = simplified((members, target), pairing.sum);
        if members.is_empty() {
            // Targets wrap around, like the sums.
            if target as i64 != 0 {
                return None;
            }
            continue;
        }
        match index_of.entry((members.clone(), target)) {
            Entry::Occupied(known) => terms[*known.get()].weight += term.weight,
            Entry::Vacant(new) => {
                new.insert(terms.len());
                let (cells, mut coefficients): (_, Vec<_>) = members.into_iter().unzip();
                if coefficients.iter().all(|&by| by == 1) {
                    coefficients.clear();
                }
                terms.push(FreeTerm {
                    kind: term.kind,
                    cells,
                    coefficients,
                    weight: term.weight,
                    cost: Cost::Sum {
                        power: 1,
                        target: target as i64,
                    },
                });
            }
        }
    }
    Some(terms)
}

/// The cost of a rule, or of a sum of squares, which a fold keeps as a rule. `None` if that could overflow.
fn rule_of<'a>(problem: &Problem, term: &'a FreeTerm) -> Option<Cow<'a, Formula>> {
    let Some(target) = term.squares_target() else {
        return term.formula().map(Cow::Borrowed);
    };
    let largest = i128::from(problem.value_range().magnitude()).pow(2);
    let most = largest * term.cells.len() as i128 + i128::from(target).abs();
    let squared = |index| Formula::call(Function::Square, vec![Formula::Cell(index)]);
    let distance = || Formula::distance(term.members().map(|(_, by)| by), target);
    (most <= limits::RULE_VALUE.into()).then(|| Cow::Owned(distance().substitute(&squared)))
}

/// A sum in normal form, so that it equals that of its mirror image. The form has at most one cell of each pair,
/// positive coefficients, and an even first cell.
fn simplified((members, mut target): Sum, pair_sum: i64) -> Sum {
    // c × value = c × pair_sum − c × the partner's value.
    let complement = |(cell, by): (usize, i64), target: &mut i128| {
        *target -= i128::from(by) * i128::from(pair_sum);
        (partner(cell), -by)
    };
    let mut even: Vec<(usize, i64)> = Vec::new();
    for member in members.into_iter().sorted_unstable() {
        let (cell, by) = match member.0 % 2 {
            0 => member,
            _ => complement(member, &mut target),
        };
        match even.last_mut() {
            Some((last, net)) if *last == cell => *net += by,
            _ => even.push((cell, by)),
        }
    }
    even.retain(|&(_, by)| by != 0);
    let sign = even.first().map_or(1, |(_, by)| by.signum());
    target *= i128::from(sign);
    for member in &mut even {
        member.1 *= sign;
        if member.1 < 0 {
            *member = complement(*member, &mut target);
        }
    }
    (even, i128::from(target as i64))
}

/// Whether a term's target, if it has one, lies between the sums of the least and of the largest value.
fn is_in_reach(problem: &Problem, term: &FreeTerm) -> bool {
    let Some(target) = term.linear_target() else {
        return true;
    };
    let cells: i64 = term.members().map(|(_, by)| by).sum();
    let least = problem.value(problem.ascending[0]);
    let most = problem.value(problem.ascending[problem.cells() - 1]);
    let above_least = target.wrapping_sub(cells.wrapping_mul(least));
    (0..=i128::from(cells) * i128::from(most - least)).contains(&above_least.into())
}
