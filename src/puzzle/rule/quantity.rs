//! A number in the language, as an objective states one.

use std::sync::Arc;

use super::compile;
use super::evaluate::Evaluator;
use super::expanded::Number;
use crate::formula::Formula;
use crate::puzzle::Shape;

#[derive(Debug, Clone)]
pub struct Quantity {
    pub(super) number: Arc<Number>,
    pub(super) shape: Shape,
}

impl Quantity {
    /// The verifier's value.
    pub fn value(&self, grid: &[i64]) -> i128 {
        Evaluator(|(row, column)| grid[row * self.shape.columns + column]).value(&self.number)
    }

    /// Over the cells of the grid.
    pub fn formula(&self) -> Formula {
        compile::value(&self.number, &|(row, column)| {
            row * self.shape.columns + column
        })
    }

    /// A bound on its magnitude.
    pub fn bound(&self) -> i128 {
        self.number.bound()
    }
}
