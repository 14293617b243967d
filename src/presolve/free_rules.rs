//! What is left of a rule once some of its cells are filled.

use super::board::{Board, Refutable};
use crate::formula::{Equation, Formula, Range};
use crate::problem::{Cost, FreeTerm};
use crate::puzzle::Term;

/// Proves a puzzle impossible if no values in the free cells can satisfy a rule.
pub fn check(board: &Board, term: &Term, cost: &Formula) -> Refutable {
    let alphabet = &board.structure.alphabet;
    let any = Range::new(alphabet[0], alphabet[alphabet.len() - 1]);
    let range = |index: usize| board.grid[term.cells[index]].map_or(any, Range::only);
    // Filled cells may make others cancel out, which ranges alone do not show.
    let in_place = |index: usize| {
        board.grid[term.cells[index]].map_or(Formula::Cell(index), Formula::constant)
    };
    let is_filled = |&cell: &usize| board.grid[cell].is_some();
    let may_hold = match term.cells.iter().any(is_filled) {
        true => cost.substitute(&in_place).may_hold(&range),
        false => cost.may_hold(&range),
    };
    if may_hold {
        return Ok(());
    }
    Err(format!("{} cannot hold", term.name))
}

/// The term for a cost over free cells, unless it has none. A linear equation becomes a sum, which every kernel takes.
pub fn free_term(kind: &'static str, weight: i64, cost: Formula) -> Option<FreeTerm> {
    let (cells, cost) = cost.indexed();
    if cells.is_empty() {
        return None;
    }
    let Some(equation) = Equation::of_cost(&cost, &cells) else {
        return Some(FreeTerm {
            kind,
            cells,
            coefficients: Vec::new(),
            weight,
            cost: Cost::Rule(cost),
        });
    };
    let (cells, mut coefficients): (_, Vec<i64>) = equation.cells.into_iter().unzip();
    if coefficients.iter().all(|&by| by == 1) {
        coefficients.clear();
    }
    let cost = Cost::Sum {
        power: 1,
        target: equation.total as i64,
    };
    Some(FreeTerm {
        kind,
        cells,
        coefficients,
        weight,
        cost,
    })
}
