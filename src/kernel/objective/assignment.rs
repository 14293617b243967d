//! A sum of `a[i, j] * t(x[i], x[j])` over pairs of cells, for any one function t. Quadratic assignment is of this form.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use crate::formula::{Formula, Function, Range};
use crate::math::gcd;
use crate::problem::Problem;

/// With more cells or values, the matrices of a pack would not fit in a processor's caches.
const MOST_CELLS: usize = 400;
/// This many of the commonest formulas are compared. One t has two, as its cells may come in either order.
const MOST_SHAPES: usize = 4;
/// What a part costs in a circuit, if it looks up a table and if it does not. A step here costs half the square of the cells
/// in that unit. Set by tours, and by the partition of graphs.
const LOOKUP_WORK: usize = 12;
const OTHER_WORK: usize = 2;

/// A square matrix, row by row.
#[derive(Clone, PartialEq)]
pub struct Matrix {
    pub side: usize,
    pub entries: Vec<i64>,
}

impl Matrix {
    fn from_fn(side: usize, entry: impl Fn(usize, usize) -> i64) -> Self {
        let entries = iproduct!(0..side, 0..side)
            .map(|(i, j)| entry(i, j))
            .collect();
        Self { side, entries }
    }

    pub fn at(&self, i: usize, j: usize) -> i64 {
        self.entries[i * self.side + j]
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.side, |i, j| self.at(j, i))
    }

    pub fn plus_transposed(&self) -> Self {
        Self::from_fn(self.side, |i, j| self.at(i, j) + self.at(j, i))
    }
}

pub struct Assignment {
    /// For each two cells. The diagonal is 0.
    pub weights: Matrix,
    /// t, for each two ranks.
    pub table: Matrix,
    /// If so, both matrices are symmetric, and each pair of cells counts once.
    pub is_symmetric: bool,
}

impl Assignment {
    /// Takes the parts of this form out of a sum, if there are enough of them.
    pub fn extract(parts: &mut Vec<(Formula, i64)>, problem: &Problem) -> Option<Self> {
        let (cells, ranks) = (problem.cells(), problem.alphabet.len());
        if cells.max(ranks) > MOST_CELLS {
            return None;
        }
        // For each formula of two cells, the parts that have it, with their cells.
        let mut shapes = BTreeMap::<Formula, Vec<_>>::new();
        for (index, (part, _)) in parts.iter().enumerate() {
            let (cells, shape) = part.clone().indexed();
            if let [i, j] = cells[..] {
                shapes.entry(shape).or_default().push((index, i, j));
            }
        }
        let commonest = shapes.iter().sorted_by_key(|(_, uses)| Reverse(uses.len()));
        let commonest = commonest.take(MOST_SHAPES).collect_vec();
        let tabulated = |shape: &Formula| {
            Matrix::from_fn(ranks, |a, b| {
                shape.value(&|index| problem.alphabet[[a, b][index]])
            })
        };
        let first = commonest.first()?.0;
        let table = tabulated(first);
        let transposed = table.transposed();
        let mut weights = Matrix::from_fn(cells, |_, _| 0);
        let mut is_taken = vec![false; parts.len()];
        for (shape, uses) in commonest {
            let own = tabulated(shape);
            for &(index, i, j) in uses.iter().filter(|_| own == table || own == transposed) {
                let entry = if own == table {
                    i * cells + j
                } else {
                    j * cells + i
                };
                weights.entries[entry] += parts[index].1;
                is_taken[index] = true;
            }
        }
        let is_lookup = matches!(first, Formula::Call(Function::Lookup(_), _));
        let work = if is_lookup { LOOKUP_WORK } else { OTHER_WORK };
        if 2 * work * is_taken.iter().filter(|&&own| own).count() < cells * cells {
            return None;
        }
        let mut is_taken = is_taken.into_iter();
        parts.retain(|_| is_taken.next() == Some(false));
        Some(Self::new(weights, table))
    }

    /// If either matrix is symmetric, the other can be made so.
    fn new(mut weights: Matrix, mut table: Matrix) -> Self {
        let mut is_symmetric = true;
        if table == table.transposed() {
            weights = weights.plus_transposed();
        } else if weights == weights.transposed() {
            table = table.plus_transposed();
        } else {
            is_symmetric = false;
        }
        Self {
            weights,
            table,
            is_symmetric,
        }
    }

    /// The pairs of cells that count.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        let cells = 0..self.weights.side;
        iproduct!(cells.clone(), cells).filter(|(i, j)| !self.is_symmetric || i < j)
    }

    /// The greatest number that divides all its weights.
    pub fn common_factor(&self) -> i64 {
        self.weights.entries.iter().copied().fold(0, gcd)
    }

    pub fn divide(&mut self, factor: i64) {
        self.weights
            .entries
            .iter_mut()
            .for_each(|weight| *weight /= factor);
    }

    pub fn range(&self) -> Range {
        let entries = self.table.entries.iter().copied().map(Range::only);
        let entries = entries.reduce(Range::hull).unwrap_or(Range::only(0));
        self.pairs().fold(Range::only(0), |sum, (i, j)| {
            sum.plus(entries, self.weights.at(i, j))
        })
    }

    /// The vectors that a pack keeps.
    pub fn vectors(&self) -> usize {
        self.weights.entries.len() * if self.is_symmetric { 1 } else { 2 }
    }
}
