//! Randomises a design, by those permutations that are sure to keep its givens, further rules and objective.

use itertools::Itertools;

use super::permutations::{COLUMNS, Permutations, ROWS, VALUES};
use crate::math::seed;
use crate::puzzle::{Family, Puzzle, Term};

/// The random stream of the permutations. Ladders count theirs up from 0, and warm starts down from the end.
const STREAM: u64 = u64::MAX / 4;

/// Any other puzzle keeps its grid, and so does one with a start.
pub fn randomised(puzzle: &Puzzle, grid: Vec<i64>, seed: u64) -> Vec<i64> {
    let structure = &puzzle.structure;
    if !structure.spec.family.is_some_and(Family::is_design) || structure.spec.start.is_some() {
        return grid;
    }
    let design = grid
        .iter()
        .filter_map(|&value| structure.rank(value))
        .collect_vec();
    let rng = &mut seed::stream(seed, STREAM);
    Permutations::random(structure, &unmentioned(puzzle), rng).grid(structure, &design)
}

/// For each axis, the movable places that no given, no further term and no objective mentions.
fn unmentioned(puzzle: &Puzzle) -> Vec<Vec<usize>> {
    let structure = &puzzle.structure;
    if puzzle.marks.is_some() {
        return Vec::new();
    }
    let identity = Permutations::identity(structure);
    let mut is_mentioned = identity
        .axes
        .iter()
        .map(|axis| vec![false; axis.len()])
        .collect_vec();

    let soft = structure.objective.iter().flat_map(|own| &own.soft_terms);
    let terms = structure
        .terms
        .iter()
        .chain(soft)
        .filter(|term| !term.is_of_design);
    let stated = structure
        .objective
        .as_ref()
        .and_then(|own| own.stated.as_ref());
    let in_objective = stated.map_or(Vec::new(), |own| own.formula().indexed().0);
    let in_terms = terms.clone().flat_map(|term| &term.cells);
    let in_targets = structure
        .target_groups
        .iter()
        .flat_map(|group| &group.cells);
    let given = puzzle.givens.iter().positions(Option::is_some);
    for cell in in_terms
        .chain(in_targets)
        .chain(&in_objective)
        .copied()
        .chain(given)
    {
        let [square, row, column] = identity.place(cell);
        is_mentioned[ROWS][row] = true;
        is_mentioned[COLUMNS][column] = true;
        if let Some(rank) = puzzle.givens[cell].and_then(|value| structure.rank(value)) {
            is_mentioned[VALUES + square][rank] = true;
        }
    }
    // Only a distinct group within one square holds whatever the values are called.
    let ignores_values = |term: &Term| {
        let mut squares = term.cells.iter().map(|&cell| identity.place(cell)[0]);
        term.is_distinct() && squares.all_equal()
    };
    if stated.is_some() || !{ terms }.all(ignores_values) {
        is_mentioned[VALUES..]
            .iter_mut()
            .for_each(|axis| axis.fill(true));
    }
    let mut movable = Permutations::movable(structure);
    for (places, is_mentioned) in movable.iter_mut().zip(is_mentioned) {
        places.retain(|&place| !is_mentioned[place]);
    }
    movable
}
