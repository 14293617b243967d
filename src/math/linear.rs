//! Vectors and symmetric matrices with a few entries.

use std::ops::{Deref, Index};

#[derive(Debug, Clone, PartialEq)]
pub struct Vector(Vec<f64>);

impl Vector {
    pub fn zeros(size: usize) -> Self {
        Self(vec![0.0; size])
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.iter().map(|entry| entry * factor).collect()
    }

    /// Adds `factor` times `other`.
    pub fn add(&mut self, other: &Self, factor: f64) {
        for (own, other) in self.0.iter_mut().zip(other.iter()) {
            *own += other * factor;
        }
    }

    pub fn dot(&self, other: &Self) -> f64 {
        self.iter().zip(other.iter()).map(|(a, b)| a * b).sum()
    }

    /// The largest magnitude of an entry.
    pub fn largest(&self) -> f64 {
        self.iter()
            .fold(0.0, |largest, entry| entry.abs().max(largest))
    }
}

impl Deref for Vector {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl FromIterator<f64> for Vector {
    fn from_iter<I: IntoIterator<Item = f64>>(entries: I) -> Self {
        Self(entries.into_iter().collect())
    }
}

/// A symmetric matrix, whose rows are its columns too.
pub struct Matrix(Vec<Vector>);

impl Matrix {
    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let row = |i| (0..size).map(|j| entry(i, j)).collect();
        Self((0..size).map(row).collect())
    }

    /// Adds `factor` times `other`.
    pub fn add(&mut self, other: &Self, factor: f64) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            own.add(other, factor);
        }
    }

    pub fn times(&self, vector: &Vector) -> Vector {
        self.0.iter().map(|row| row.dot(vector)).collect()
    }

    /// `None` unless the matrix is positive definite. Such a matrix needs no choice of pivots.
    pub fn inverse(&self) -> Option<Self> {
        let mut rows = self.0.clone();
        // Gauss and Jordan's elimination. Each column of the inverse takes the place of the one that is cleared.
        for k in 0..rows.len() {
            let pivot = Some(rows[k][k]).filter(|&pivot| pivot > 0.0)?;
            rows[k].0[k] = 1.0;
            let scaled = rows[k].scaled(pivot.recip());
            for row in &mut rows {
                let factor = std::mem::take(&mut row.0[k]);
                row.add(&scaled, -factor);
            }
            rows[k] = scaled;
        }
        let is_finite = |row: &Vector| row.iter().all(|entry| entry.is_finite());
        rows.iter().all(is_finite).then_some(Self(rows))
    }
}

impl Index<usize> for Matrix {
    type Output = Vector;

    fn index(&self, row: usize) -> &Vector {
        &self.0[row]
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;

    #[test]
    fn the_inverse_of_hilberts_matrix_has_its_known_entries() {
        let inverse = Matrix::from_fn(3, |i, j| 1.0 / (i + j + 1) as f64)
            .inverse()
            .unwrap();
        let known = [
            [9.0, -36.0, 30.0],
            [-36.0, 192.0, -180.0],
            [30.0, -180.0, 180.0],
        ];
        assert!(iproduct!(0..3, 0..3).all(|(i, j)| (inverse[i][j] - known[i][j]).abs() < 1e-9));
        assert!(Matrix::from_fn(2, |_, _| 1.0).inverse().is_none());
    }
}
