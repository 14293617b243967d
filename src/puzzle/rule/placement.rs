//! Where in the grid a rule stands: as written, or shifted, turned and mirrored.

use std::collections::HashSet;
use std::sync::Arc;

use itertools::{Itertools, iproduct};

use super::compile;
use super::expanded::Condition;
use super::syntax::Place;
use crate::formula::Formula;
use crate::puzzle::Shape;

/// A map from the places that a rule names to places in the grid. The default leaves them as they are.
#[derive(Debug, Clone, Copy, Default)]
pub struct Placement {
    /// The top left corner of the rectangle around the rule's places, and its last row and column from there.
    corner: Place,
    last: Place,
    flips_rows: bool,
    flips_columns: bool,
    transposes: bool,
    /// Where that corner goes.
    shift: Place,
}

impl Placement {
    pub fn cell(&self, (row, column): Place, shape: Shape) -> usize {
        let mut row = row - self.corner.0;
        let mut column = column - self.corner.1;
        if self.flips_rows {
            row = self.last.0 - row;
        }
        if self.flips_columns {
            column = self.last.1 - column;
        }
        if self.transposes {
            (row, column) = (column, row);
        }
        (row + self.shift.0) * shape.columns + column + self.shift.1
    }

    /// The shifts that keep the rule within the grid.
    fn shifts(self, shape: Shape) -> impl Iterator<Item = Self> {
        let (row, column) = self.last;
        let (row, column) = if self.transposes {
            (column, row)
        } else {
            (row, column)
        };
        let shifts = iproduct!(
            0..shape.rows.saturating_sub(row),
            0..shape.columns.saturating_sub(column)
        );
        shifts.map(move |shift| Self { shift, ..self })
    }
}

/// Every placement of a rule at which its `places` all lie on cells of the puzzle.
/// The rule is the `conditions` together, and it has at least one place.
/// Of the placements that ask the same, as the mirror images of `r1c1 != r1c2` do, only the first is kept.
pub fn everywhere<'a>(
    conditions: &'a [Arc<Condition>],
    places: &'a [Place],
    shape: Shape,
    is_inside: impl Fn(usize) -> bool + 'a,
) -> impl Iterator<Item = Placement> + 'a {
    let ends = |lines: Vec<usize>| lines.into_iter().minmax().into_option().unwrap_or_default();
    let (top, bottom) = ends(places.iter().map(|place| place.0).collect());
    let (left, right) = ends(places.iter().map(|place| place.1).collect());
    let image = |(transposes, flips_rows, flips_columns)| Placement {
        corner: (top, left),
        last: (bottom - top, right - left),
        flips_rows,
        flips_columns,
        transposes,
        shift: (0, 0),
    };
    let images = iproduct!([false, true], [false, true], [false, true]).map(image);
    let mut fitting = images
        .filter(|image| image.shifts(shape).next().is_some())
        .peekable();
    let cost = move |placement: &Placement| {
        let cost = |own: &Arc<Condition>| compile::cost(own, &|place| placement.cell(place, shape));
        Formula::sum(conditions.iter().map(|own| (cost(own), 1)))
    };
    // If a cell cancels out, equal images need not fit in the same places, and unequal ones may be shifts of each
    // other. Then each placement is compared with the others, which takes longer.
    let cancels = fitting
        .peek()
        .is_some_and(|image| cost(image).indexed().0.len() < places.len());
    let images = if cancels {
        fitting.collect_vec()
    } else {
        fitting.unique_by(cost).collect_vec()
    };
    let mut seen = HashSet::new();
    images
        .into_iter()
        .flat_map(move |image| image.shifts(shape))
        .filter(move |placement| {
            places
                .iter()
                .all(|&place| is_inside(placement.cell(place, shape)))
        })
        .filter(move |placement| !cancels || seen.insert(cost(placement)))
}
