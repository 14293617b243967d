//! Symmetries of the pattern of clues.

use std::collections::HashMap;

use itertools::Itertools;

use crate::base::choice::choices;
use crate::base::error::{Result, fail};
use crate::puzzle::{Family, Shape, Structure};

choices! {
    /// A symmetry of the cells that have clues.
    pub enum Symmetry {
        /// The same upside down
        HalfTurn = "half-turn",
        /// The same after each quarter turn
        QuarterTurn = "quarter-turn",
        /// The same with left and right exchanged
        Mirror = "mirror",
        /// The same with rows and columns exchanged
        Diagonal = "diagonal",
    }
}

impl Symmetry {
    fn image(self, cell: usize, shape: Shape) -> usize {
        let columns = shape.columns;
        let (row, column) = (cell / columns, cell % columns);
        match self {
            Self::HalfTurn => shape.cells() - 1 - cell,
            Self::QuarterTurn => column * columns + columns - 1 - row,
            Self::Mirror => row * columns + columns - 1 - column,
            Self::Diagonal => column * columns + row,
        }
    }

    fn fits(self, structure: &Structure) -> bool {
        let shape = structure.shape;
        let has_shape = match self {
            Self::HalfTurn => true,
            Self::Mirror => structure.spec.family != Some(Family::Hexagon),
            Self::QuarterTurn | Self::Diagonal => shape.is_square(),
        };
        let keeps_side =
            |cell| structure.is_outside(cell) == structure.is_outside(self.image(cell, shape));
        has_shape && (0..shape.cells()).all(keeps_side)
    }
}

/// The *orbits*: the sets of cells that have their clues together. Without a symmetry, each cell is one.
pub fn orbits(symmetry: Option<Symmetry>, structure: &Structure) -> Result<Vec<Vec<usize>>> {
    let shape = structure.shape;
    if let Some(symmetry) = symmetry.filter(|symmetry| !symmetry.fits(structure)) {
        fail!("this grid does not have the symmetry {symmetry}");
    }
    let orbit = |first: usize| {
        let next = |&cell: &usize| Some(symmetry?.image(cell, shape)).filter(|&next| next != first);
        let cells = std::iter::successors(Some(first), next).collect_vec();
        cells.iter().all(|&cell| cell >= first).then_some(cells)
    };
    Ok((0..shape.cells())
        .filter(|&cell| !structure.is_outside(cell))
        .filter_map(orbit)
        .collect())
}

/// The cells of some orbits that have `count` together, if any do. It prefers the first orbits.
pub fn cells_of_orbits(orbits: &[Vec<usize>], count: usize) -> Option<Vec<usize>> {
    let mut orbits_left = orbits.iter().counts_by(Vec::len);
    let mut cells = Vec::new();
    for orbit in orbits {
        orbits_left.entry(orbit.len()).and_modify(|left| *left -= 1);
        let rest = count.checked_sub(cells.len() + orbit.len());
        if rest.is_some_and(|rest| can_add_up_to(rest, &orbits_left)) {
            cells.extend(orbit);
        }
    }
    (cells.len() == count).then_some(cells)
}

/// `orbits` has their number for each size. Each size divides the larger ones, so the largest can go first.
fn can_add_up_to(mut count: usize, orbits: &HashMap<usize, usize>) -> bool {
    for size in [4, 2, 1] {
        let available = orbits.get(&size).copied().unwrap_or(0);
        count -= size * available.min(count / size);
    }
    count == 0
}
