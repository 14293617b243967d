//! Sums that follow from those of a sudoku, as in the "rule of 45" of killer sudoku.
//!
//! A row, a box or a band of rows has a known total. Taking away the cages that lie mostly within it leaves an
//! equation among a few cells at its edge.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::puzzle::{Equation, Structure};

/// An implied sum of more open cells than this rules out almost nothing.
const MOST_CELLS: usize = 6;
/// With more digits or equations, the bands would take long to go through.
const MOST_DIGITS: usize = 16;
const MOST_EQUATIONS: usize = 1000;

/// `is_open` tells whether a cell has several candidates.
pub fn implied_sums(structure: &Structure, is_open: impl Fn(usize) -> bool) -> Vec<Equation> {
    let digits = structure.alphabet.len();
    let equations = structure
        .terms
        .iter()
        .filter_map(|term| term.equation(&structure.target_groups))
        .collect_vec();
    if !(1..=MOST_EQUATIONS).contains(&equations.len()) || digits > MOST_DIGITS {
        return Vec::new();
    }
    let mut implied = Vec::new();
    for area in areas(structure) {
        let total = (area.len() * (digits + 1) / 2) as i128;
        let mut left = Rest {
            cells: area.into_iter().map(|cell| (cell, 1)).collect(),
            total,
        };
        let mut has_changed = false;
        for equation in &equations {
            has_changed |= [1, -1]
                .into_iter()
                .any(|sign| left.take_away(equation, sign, &is_open));
        }
        let open = left.cells.keys().filter(|&&cell| is_open(cell)).count();
        if has_changed && (1..=MOST_CELLS).contains(&open) {
            implied.push(Equation {
                cells: left.cells.into_iter().collect(),
                power: 1,
                total: left.total,
            });
        }
    }
    implied
}

/// Sets of cells that hold every digit equally often: each full group, and each run of like groups.
fn areas(structure: &Structure) -> Vec<Vec<usize>> {
    let digits = structure.alphabet.len();
    let groups = structure
        .distinct_groups()
        .terms
        .iter()
        .map(|&term| &structure.terms[term]);
    let full = groups
        .filter(|term| term.cells.len() == digits)
        .collect_vec();
    let mut areas = Vec::new();
    for (index, first) in full.iter().enumerate() {
        let mut area = Vec::new();
        for group in full[index..].iter().take(digits - 1) {
            if group.kind != first.kind || group.cells.iter().any(|cell| area.contains(cell)) {
                break;
            }
            area.extend(&group.cells);
            areas.push(area.clone());
        }
    }
    areas
}

/// What is left of an area's equation.
struct Rest {
    /// Each with its coefficient, which is not 0.
    cells: BTreeMap<usize, i64>,
    total: i128,
}

impl Rest {
    /// Subtracts `sign` times an equation if that leaves fewer open cells, and returns whether it did.
    fn take_away(
        &mut self,
        equation: &Equation,
        sign: i64,
        is_open: impl Fn(usize) -> bool,
    ) -> bool {
        let growth = |&(cell, by): &(usize, i64)| match self.cells.get(&cell) {
            _ if !is_open(cell) => 0,
            None => 1,
            Some(&own) => -i64::from(own == sign * by),
        };
        if equation.cells.iter().map(growth).sum::<i64>() >= 0 {
            return false;
        }
        for &(cell, by) in &equation.cells {
            *self.cells.entry(cell).or_insert(0) -= sign * by;
        }
        self.cells.retain(|_, by| *by != 0);
        self.total -= i128::from(sign) * equation.total;
        true
    }
}
