//! Sums that follow from those of a sudoku, as in the "rule of 45" of killer sudoku.
//!
//! A row, a box or a band of rows has a known total. Taking away the cages that lie within it, or mostly so, leaves an
//! equation among a few cells at its edge.

use itertools::Itertools;

use super::groups::Groups;
use crate::formula::Equation;

/// An implied sum of more open cells than this rules out almost nothing.
const MOST_CELLS: usize = 8;
/// With more values or equations, the bands would take long to go through.
const MOST_VALUES: usize = 16;
const MOST_EQUATIONS: usize = 1000;

/// They are among the open cells, and differ from the `stated` ones.
pub fn implied_sums(stated: &[&Equation], sets: &[u64], groups: &Groups) -> Vec<Equation> {
    let values = &groups.values;
    if stated.len() > MOST_EQUATIONS || values.len() > MOST_VALUES {
        return Vec::new();
    }
    let among_open_cells = |equation: &Equation| {
        let mut open = equation.clone();
        for (cell, by) in open
            .cells
            .extract_if(.., |own| sets[own.0].is_power_of_two())
        {
            open.total -= equation.addend(values[sets[cell].ilog2() as usize], by);
        }
        open
    };
    let linear = stated.iter().filter(|equation| equation.power == 1);
    let equations = linear.map(|&own| among_open_cells(own));
    let equations = equations
        .filter(|own| !own.cells.is_empty())
        .sorted()
        .collect_vec();
    if equations.is_empty() {
        return Vec::new();
    }
    let mut implied = Vec::new();
    for area in areas(groups) {
        let area = among_open_cells(&area);
        for reach in [Reach::Inside, Reach::MostlyInside, Reach::Touching] {
            implied.extend(rest(&area, &equations, reach, sets.len()));
        }
    }
    implied.retain(|own| own.cells.len() <= MOST_CELLS && equations.binary_search(own).is_err());
    implied.sort_unstable();
    implied.dedup();
    implied
}

/// The sums of each full group, and of each run of full groups that share no cell.
fn areas(groups: &Groups) -> Vec<Equation> {
    let full = groups.full().collect_vec();
    let mut areas = Vec::new();
    for first in 0..full.len() {
        let mut area = Equation {
            cells: Vec::new(),
            power: 1,
            total: 0,
        };
        for group in &full[first..] {
            if area.cells.iter().any(|&(cell, _)| group.has(cell)) {
                break;
            }
            area.cells.extend(group.cells.iter().map(|&cell| (cell, 1)));
            area.total += groups
                .values
                .iter()
                .map(|&value| i128::from(value))
                .sum::<i128>();
            areas.push(area.clone());
        }
    }
    areas
}

/// Which equations are taken from an area, by how many of their cells cancel.
#[derive(Clone, Copy)]
enum Reach {
    Inside,
    MostlyInside,
    Touching,
}

/// What is left of an area's sum, unless that is all or nothing. Its first coefficient is positive.
fn rest(area: &Equation, equations: &[Equation], reach: Reach, cells: usize) -> Option<Equation> {
    let mut coefficients = vec![0; cells];
    area.cells
        .iter()
        .for_each(|&(cell, by)| coefficients[cell] = by);
    let mut total = area.total;
    let mut has_changed = false;
    for (equation, sign) in equations.iter().cartesian_product([1, -1]) {
        let cancels = |&&(cell, by): &&(usize, i64)| coefficients[cell] == 1 && sign * by == 1;
        let cancelled = equation.cells.iter().filter(cancels).count();
        let is_taken = match reach {
            Reach::Inside => cancelled == equation.cells.len(),
            Reach::MostlyInside => 2 * cancelled > equation.cells.len(),
            Reach::Touching => cancelled > 0,
        };
        if is_taken {
            equation
                .cells
                .iter()
                .for_each(|&(cell, by)| coefficients[cell] -= sign * by);
            total -= i128::from(sign) * equation.total;
            has_changed = true;
        }
    }
    let sign = coefficients.iter().find(|&&by| by != 0)?.signum();
    let signed = coefficients.iter().map(|by| sign * by).enumerate();
    has_changed.then(|| Equation {
        cells: signed.filter(|&(_, by)| by != 0).collect(),
        power: 1,
        total: i128::from(sign) * total,
    })
}
