//! A *restriction* of a puzzle fixes values or sums that it leaves open, which makes it easier to search.
//!
//! Each solution of a restriction solves the puzzle. That a restriction has none proves nothing.

use super::any_values::choices;
use super::board::Refutable;
use super::lattice::Lattice;
use crate::problem::is_evenly_spaced;
use crate::puzzle::{Constraint, FixedSum, Puzzle, Term};

/// From about this many cells on, a sum that is fixed in advance finds a hit far sooner than an open one,
/// whose first row is part of every term.
const MANY_CELLS: usize = 144;
/// With uneven gaps between the values it does from this many on, as only a fixed sum allows whole-line moves.
const MANY_UNEVEN_CELLS: usize = 49;

/// The restrictions, the most wanted first.
pub fn restrictions(puzzle: &Puzzle) -> Refutable<Vec<Puzzle>> {
    let mut all = Vec::new();
    if let Some(with_sum) = with_middling_sum(puzzle) {
        if puzzle.structure.takes_any_values() {
            all = choices(&with_sum).unwrap_or_default();
        } else {
            all.push(with_sum);
        }
    }
    if puzzle.structure.takes_any_values() {
        all.extend(choices(puzzle)?);
    }
    Ok(all)
}

/// For a large puzzle with an unknown magic sum: the same with the sum that a typical value in every cell would
/// give.
fn with_middling_sum(puzzle: &Puzzle) -> Option<Puzzle> {
    let structure = &puzzle.structure;
    let cells = structure.shape.cells();
    let is_uneven = || !structure.takes_any_values() && !is_evenly_spaced(&structure.alphabet);
    let is_large = || cells >= MANY_CELLS || cells >= MANY_UNEVEN_CELLS && is_uneven();
    if !structure.has_unknown_magic_sum() || !is_large() {
        return None;
    }
    let value = if structure.takes_any_values() {
        let givens = puzzle.givens.iter().flatten().copied();
        givens.fold(cells as i64, i64::max)
    } else {
        let values = &structure.pools[0].values;
        let mean =
            values.iter().map(|&value| i128::from(value)).sum::<i128>() / values.len() as i128;
        *values
            .iter()
            .min_by_key(|&&value| mean.abs_diff(value.into()))?
    };
    let sum = i128::from(value) * cells as i128 / structure.spec.lines() as i128;
    let sum = i64::try_from(sum).ok()?;
    puzzle.restated(|spec| spec.sum = Some(sum))
}

/// For a bimagic square with blocks: the same with each block holding its share of the squares too. Once the blocks and
/// the rows are held, whole-line moves keep each value within its block. The columns that cross the same blocks must have the
/// right total of squares by then.
pub fn with_squared_blocks(puzzle: &Puzzle) -> Option<Puzzle> {
    let terms = &puzzle.structure.terms;
    let (line, squares) = terms
        .iter()
        .find_map(|term| Some((term, term.sum_of_power(2)?)))?;
    let squared = |block: &Term| {
        let total = squares.total * block.cells.len() as i128;
        let parts = squares.parts * line.cells.len() as i128;
        let sum = FixedSum {
            power: 2,
            total: total / parts,
            parts: 1,
        };
        (total % parts == 0).then(|| Term {
            kind: line.kind,
            constraint: Constraint::Sum(sum),
            ..block.clone()
        })
    };
    let blocks = terms
        .iter()
        .filter(|term| term.kind == "blocks" && term.linear_sum().is_some());
    let further: Vec<Term> = blocks.map(squared).collect::<Option<_>>()?;
    (!further.is_empty()).then(|| puzzle.with_terms(further))
}

/// Whether a puzzle might have a solution with other values; `None` if it can have no others.
pub fn other_values_may_do(puzzle: &Puzzle) -> Option<bool> {
    Some(Lattice::new(&puzzle.with_any_values()?).is_ok())
}
