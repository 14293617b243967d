//! The permutations of rows, columns and values that take a design to another of its family.

use rand::Rng;
use rand::seq::SliceRandom;

use crate::puzzle::{Family, Structure};

/// Indices into [`Permutations::axes`]. The values of a second square come after those of the first.
pub const ROWS: usize = 0;
pub const COLUMNS: usize = 1;
pub const VALUES: usize = 2;

#[derive(Clone)]
pub struct Permutations {
    /// For each row and each column, the one that it is taken from. Then, for each square, what each rank becomes.
    pub axes: Vec<Vec<usize>>,
}

impl Permutations {
    pub fn identity(structure: &Structure) -> Self {
        let shape = structure.shape;
        let squares = structure.spec.squares();
        let mut axes = vec![Vec::from_iter(0..shape.columns); VALUES + squares];
        axes[ROWS] = (0..shape.rows / squares).collect();
        Self { axes }
    }

    /// For each axis, the places that a family lets change. The columns of a Williams design are periods, and must stay.
    pub fn movable(structure: &Structure) -> Vec<Vec<usize>> {
        let mut places = Self::identity(structure).axes;
        if structure.spec.family == Some(Family::Williams) {
            places[COLUMNS].clear();
        }
        places
    }

    /// One that moves only these places of each axis. All such are equally likely.
    pub fn random(structure: &Structure, movable: &[Vec<usize>], rng: &mut impl Rng) -> Self {
        let mut permutations = Self::identity(structure);
        for (axis, places) in permutations.axes.iter_mut().zip(movable) {
            let mut images = places.clone();
            images.shuffle(rng);
            for (&place, image) in places.iter().zip(images) {
                axis[place] = image;
            }
        }
        permutations
    }

    /// The square that a cell lies in, and its row and column there.
    pub fn place(&self, cell: usize) -> [usize; 3] {
        let (rows, columns) = (self.axes[ROWS].len(), self.axes[COLUMNS].len());
        [cell / columns / rows, cell / columns % rows, cell % columns]
    }

    /// The rank at a place of the permuted design. `entry` reads an axis, and so can try out a change in it.
    pub fn rank_by(
        &self,
        design: &[usize],
        [square, row, column]: [usize; 3],
        entry: impl Fn(usize, usize) -> usize,
    ) -> usize {
        let (rows, columns) = (self.axes[ROWS].len(), self.axes[COLUMNS].len());
        let source = (square * rows + entry(ROWS, row)) * columns + entry(COLUMNS, column);
        entry(VALUES + square, design[source])
    }

    /// The grid of the permuted design.
    pub fn grid(&self, structure: &Structure, design: &[usize]) -> Vec<i64> {
        let entry = |axis: usize, place: usize| self.axes[axis][place];
        structure
            .grid_of((0..design.len()).map(|cell| self.rank_by(design, self.place(cell), entry)))
    }
}
