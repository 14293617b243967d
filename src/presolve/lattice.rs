//! All solutions of a puzzle's sums in whole numbers, whatever their size.
//!
//! They are one point plus the whole multiples of some directions. To meet an equation, Euclid's algorithm
//! combines the directions until only one changes its sum. The point moves along that one, which is then dropped.

use std::collections::HashMap;

use super::board::Refutable;
use crate::formula::Equation;
use crate::puzzle::Puzzle;

/// The directions take the square of the cells in memory, and the work nearly their cube.
const MOST_CELLS: usize = 400;
/// Entries below this cannot overflow in a sum. Beyond it, nothing is claimed.
const LARGEST: i128 = 1 << 80;

pub struct Lattice {
    point: Vec<i128>,
    directions: Vec<Vec<i128>>,
}

impl Lattice {
    /// `None` if the puzzle is too large to tell. A proof holds for all integers.
    pub fn new(puzzle: &Puzzle) -> Refutable<Option<Self>> {
        let cells = puzzle.givens.len();
        if cells > MOST_CELLS {
            return Ok(None);
        }
        let unit = |cell: usize| (0..cells).map(|other| i128::from(other == cell)).collect();
        let givens = puzzle.givens.iter();
        let free = (0..cells).filter(|&cell| puzzle.givens[cell].is_none());
        let mut lattice = Self {
            point: givens.map(|given| given.unwrap_or(0).into()).collect(),
            directions: free.map(unit).collect(),
        };
        for term in &puzzle.structure.terms {
            // Any other term only removes solutions, so a proof holds without it.
            let Some(equation) = term.equation(&puzzle.structure.target_groups) else {
                continue;
            };
            match lattice.meet(&equation) {
                Some(true) => {}
                Some(false) => {
                    return Err(format!(
                        "no whole numbers give {} its sum, given the others",
                        term.name
                    ));
                }
                None => return Ok(None),
            }
        }
        lattice.check_repeats(puzzle)?;
        Ok(Some(lattice))
    }

    /// The value of a cell that is the same in all solutions.
    pub fn forced(&self, cell: usize) -> Option<i128> {
        self.directions
            .iter()
            .all(|direction| direction[cell] == 0)
            .then_some(self.point[cell])
    }

    /// Whether all solutions have the same total.
    pub fn has_one_total(&self) -> bool {
        self.directions
            .iter()
            .all(|direction| direction.iter().sum::<i128>() == 0)
    }

    /// Keeps the solutions of `equation`, and returns whether there are any; `None` if numbers grow too large.
    fn meet(&mut self, equation: &Equation) -> Option<bool> {
        let sum = |vector: &[i128]| -> i128 {
            let part = |&(cell, by): &(usize, i64)| vector[cell] * i128::from(by);
            equation.cells.iter().map(part).sum()
        };
        let lack = equation.total - sum(&self.point);
        loop {
            let changes = self.directions.iter().map(|own| sum(own)).enumerate();
            let smallest = changes
                .filter(|&(_, change)| change != 0)
                .min_by_key(|(_, change)| change.abs());
            let Some((index, step)) = smallest else {
                return Some(lack == 0);
            };
            let pivot = self.directions.swap_remove(index);
            let mut is_last = true;
            for direction in &mut self.directions {
                let change = sum(direction);
                add(direction, -(change / step), &pivot)?;
                is_last &= change % step == 0;
            }
            if is_last {
                add(&mut self.point, lack / step, &pivot)?;
                return Some(lack % step == 0);
            }
            self.directions.push(pivot);
        }
    }

    /// Two cells that are equal in all solutions must both be givens.
    fn check_repeats(&self, puzzle: &Puzzle) -> Refutable {
        let mut seen = HashMap::new();
        for cell in 0..self.point.len() {
            let course: Vec<i128> = self.directions.iter().map(|own| own[cell]).collect();
            if let Some(twin) = seen.insert((self.point[cell], course), cell)
                && (puzzle.givens[twin].is_none() || puzzle.givens[cell].is_none())
            {
                let [a, b] = [twin, cell].map(|cell| puzzle.structure.shape.name(cell));
                return Err(format!(
                    "the sums make {a} and {b} equal, and only givens may repeat"
                ));
            }
        }
        Ok(())
    }
}

fn add(vector: &mut [i128], times: i128, other: &[i128]) -> Option<()> {
    if times != 0 {
        for (entry, other) in vector.iter_mut().zip(other) {
            *entry = entry
                .checked_add(times.checked_mul(*other)?)
                .filter(|entry| entry.abs() < LARGEST)?;
        }
    }
    Some(())
}
