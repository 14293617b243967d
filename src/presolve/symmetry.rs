//! Folds to search in. Each keeps only the solutions with one symmetry, and there may be none.

use itertools::Itertools;

use super::fold::{Pairing, fold, is_foldable};
use crate::problem::{FreeTerm, Problem};
use crate::puzzle::Shape;

/// A fold halves the cells. One that leaves more than this share of the sums makes solutions much rarer.
const MOST_TERMS_LEFT: f64 = 2.0 / 3.0;

/// A way to pair the rows of a grid, or its columns.
#[derive(Clone, Copy, PartialEq)]
enum LineMap {
    Stay,
    Mirror,
    ShiftByHalf,
    Neighbour,
}

/// What happens to the rows, and to the columns.
const SYMMETRIES: [(LineMap, LineMap); 8] = [
    (LineMap::Mirror, LineMap::Mirror),
    (LineMap::ShiftByHalf, LineMap::ShiftByHalf),
    (LineMap::Stay, LineMap::Mirror),
    (LineMap::Mirror, LineMap::Stay),
    (LineMap::Stay, LineMap::ShiftByHalf),
    (LineMap::ShiftByHalf, LineMap::Stay),
    (LineMap::Stay, LineMap::Neighbour),
    (LineMap::Neighbour, LineMap::Stay),
];

impl LineMap {
    fn of(self, line: usize, lines: usize) -> usize {
        match self {
            Self::Mirror => lines - 1 - line,
            Self::ShiftByHalf if lines.is_multiple_of(2) => (line + lines / 2) % lines,
            Self::Neighbour if lines.is_multiple_of(2) => line ^ 1,
            _ => line,
        }
    }
}

/// At most `most` folds, those with the fewest terms first.
pub fn chosen_folds(
    problem: &Problem,
    shape: Shape,
    most: usize,
    has_time: &mut dyn FnMut() -> bool,
) -> Vec<Problem> {
    let Some(sum) = pair_sum(problem).filter(|_| {
        is_foldable(problem)
            && !problem.is_folded()
            && problem.terms.iter().any(FreeTerm::is_plain_sum)
    }) else {
        return Vec::new();
    };
    let sums = |own: &Problem| own.terms.iter().filter_map(FreeTerm::linear_target).count();
    let is_useful =
        |folded: &Problem| sums(folded) as f64 <= MOST_TERMS_LEFT * sums(problem) as f64;
    SYMMETRIES
        .iter()
        .take_while(|_| has_time())
        .filter_map(|&symmetry| fold(problem, &pairing(problem, shape, symmetry, sum)?))
        .filter(is_useful)
        // Folds that agree in these are most often each other's transpose, and as hard.
        .unique_by(|folded| (folded.terms.len(), folded.memberships()))
        .enumerate()
        .k_smallest_by_key(most, |(index, folded)| (folded.terms.len(), *index))
        .map(|(_, folded)| folded)
        .collect()
}

/// Twice the mean value of a solution.
fn pair_sum(problem: &Problem) -> Option<i64> {
    let alphabet = &problem.alphabet;
    if problem.shown_cells() == problem.cells() {
        return Some(alphabet[0] + alphabet[alphabet.len() - 1]);
    }
    // With spare values the mean is not known, so take the one that most sums imply.
    let twice_the_mean = |term: &FreeTerm| {
        let target = term.linear_target().filter(|_| term.is_plain_sum())?;
        Some(target.checked_mul(2)? / term.cells.len() as i64)
    };
    let votes = problem.terms.iter().filter_map(twice_the_mean).counts();
    let (sum, _) = votes.into_iter().max_by_key(|&(sum, votes)| (votes, sum))?;
    Some(sum)
}

fn pairing(
    problem: &Problem,
    shape: Shape,
    symmetry: (LineMap, LineMap),
    sum: i64,
) -> Option<Pairing> {
    let mut cell_at = vec![None; shape.cells()];
    for (cell, place) in problem.places.iter().enumerate() {
        if let Some(place) = *place {
            cell_at[place] = Some(cell);
        }
    }
    let free_rank = |value: i64| {
        let rank = problem.alphabet.binary_search(&value).ok()? as u32;
        problem.ascending.binary_search(&rank).ok().map(|_| rank)
    };
    let mut pairing = Pairing {
        sum,
        cells: Vec::new(),
        forced: Vec::new(),
    };
    // Two cells that a sum asks to be complements pair with each other, whatever the symmetry.
    let is_pair = |term: &&FreeTerm| {
        term.cells.len() == 2 && term.is_plain_sum() && term.linear_target() == Some(sum)
    };
    let mut is_paired = vec![false; problem.cells()];
    for term in problem.terms.iter().filter(is_pair) {
        if term.cells.iter().all(|&cell| !is_paired[cell]) {
            for &cell in &term.cells {
                is_paired[cell] = true;
                pairing.cells.push(cell);
            }
        }
    }
    // Cells opposite a given whose complement is given too, or opposite such a pair. They pair with each other.
    let mut single = Vec::new();
    for (place, cell) in cell_at.iter().enumerate() {
        let Some(cell) = cell.filter(|&cell| !is_paired[cell]) else {
            continue;
        };
        let row = symmetry.0.of(place / shape.columns, shape.rows);
        let column = symmetry.1.of(place % shape.columns, shape.columns);
        let opposite = row * shape.columns + column;
        match (cell_at[opposite], problem.fixed[opposite]) {
            (Some(other), _) if is_paired[other] => single.push(cell),
            (Some(other), _) if cell < other => pairing.cells.extend([cell, other]),
            (Some(other), _) if cell == other => {
                let middle = free_rank(sum / 2).filter(|_| sum % 2 == 0)?;
                pairing.forced.push((cell, middle));
            }
            (None, Some(given)) => match free_rank(sum - given) {
                Some(rank) => pairing.forced.push((cell, rank)),
                None => single.push(cell),
            },
            _ => {}
        }
    }
    pairing.cells.extend(single);
    pairing.cells.len().is_multiple_of(2).then_some(pairing)
}
