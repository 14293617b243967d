//! Sudoku that overlap in one grid, as in a samurai. Some cells of that grid lie outside all of them.

use itertools::{Itertools, iproduct};

use super::rule::syntax::Place;
use super::{Family, Group, Shape, Spec};
use crate::base::error::{Result, fail};
use crate::base::limits;

/// The side of each sudoku, and of its boxes.
pub const SIDE: usize = 9;
pub const BOX_SIDE: usize = 3;

/// The top left cells of a samurai's five sudoku.
pub const SAMURAI: [Place; 5] = [(0, 0), (0, 12), (6, 6), (12, 0), (12, 12)];

impl Spec {
    /// The smallest grid that holds sudoku with these top left cells.
    pub fn of_sudokus(corners: &[Place]) -> Result<Self> {
        if !(1..=limits::SUDOKUS).contains(&corners.len()) {
            fail!("give the top left cells of 1 to {} sudoku", limits::SUDOKUS);
        }
        let end = |line: fn(&Place) -> usize| corners.iter().map(line).fold(0, usize::max) + SIDE;
        let shape = Shape::new(end(|corner| corner.0), end(|corner| corner.1));
        for [&a, &b] in corners.iter().array_combinations() {
            let gaps = [a.0.abs_diff(b.0), a.1.abs_diff(b.1)];

            // Each box is a pool, and pools share no cell.
            if gaps.iter().all(|&gap| gap < SIDE) && gaps.iter().any(|gap| gap % BOX_SIDE != 0) {
                let [a, b] = [a, b].map(|(row, column)| shape.name(row * shape.columns + column));
                fail!(
                    "the sudoku at {a} and {b} share parts of boxes; they must overlap in whole boxes"
                );
            }
        }
        Ok(Self {
            sudokus: corners.iter().copied().sorted().dedup().collect(),
            ..Self::new(Some(Family::Sudoku), shape)?
        })
    }

    pub fn is_overlapping(&self) -> bool {
        !self.sudokus.is_empty()
    }

    /// For each cell, whether it lies in none of the sudoku. Empty for a puzzle of another kind.
    pub fn outside(&self) -> Vec<bool> {
        if !self.is_overlapping() {
            return Vec::new();
        }
        let mut outside = vec![true; self.shape.cells()];
        for (&(top, left), row, column) in iproduct!(&self.sudokus, 0..SIDE, 0..SIDE) {
            outside[(top + row) * self.shape.columns + left + column] = false;
        }
        outside
    }

    /// The pairs of cells that share a side, and lie in sudoku but not in the same one.
    pub(super) fn neighbours_between_sudokus(&self) -> Vec<(usize, usize)> {
        let holds = |&(top, left): &Place, (row, column): Place| {
            (top..top + SIDE).contains(&row) && (left..left + SIDE).contains(&column)
        };
        let is_inside = |place| self.sudokus.iter().any(|corner| holds(corner, place));
        let share_one = |a, b| {
            self.sudokus
                .iter()
                .any(|corner| holds(corner, a) && holds(corner, b))
        };
        let cell = |(row, column): Place| row * self.shape.columns + column;
        let places = iproduct!(&self.sudokus, 0..SIDE, 0..SIDE)
            .map(|(corner, row, column)| (corner.0 + row, corner.1 + column));
        iproduct!(places.unique(), [(0, 1), (1, 0)])
            .map(|(place, (down, right))| (place, (place.0 + down, place.1 + right)))
            .filter(|&(a, b)| is_inside(b) && !share_one(a, b))
            .map(|(a, b)| (cell(a), cell(b)))
            .collect()
    }

    /// The shape in which the family's groups lie: that of the grid, or of one of its sudoku.
    pub fn family_shape(&self) -> Shape {
        if self.is_overlapping() {
            Shape::square(SIDE)
        } else {
            self.shape
        }
    }

    /// Makes groups of the grid from groups of the [family's shape](Spec::family_shape).
    pub(super) fn in_each_sudoku(&self, groups: Vec<Group>) -> Vec<Group> {
        if !self.is_overlapping() {
            return groups;
        }
        let shifted = |(&(top, left), group): (&Place, &Group)| {
            let cell = |own: &usize| (top + own / SIDE) * self.shape.columns + left + own % SIDE;
            Group {
                kind: group.kind,
                name: format!(
                    "{} of the sudoku at {}",
                    group.name,
                    self.shape.name(cell(&0))
                ),
                cells: group.cells.iter().map(cell).collect(),
            }
        };
        let all = iproduct!(&self.sudokus, &groups).map(shifted);
        all.unique_by(|group| group.cells.clone()).collect()
    }
}
