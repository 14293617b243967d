//! An equation in whole numbers, the form that all sums share.

use super::Formula;
use crate::base::limits;

/// With larger coefficients, a linear rule is not taken as an equation, as work on those could overflow.
const MOST_COEFFICIENT: i64 = 1 << 10;

/// Σ coefficient × valueᵖ = total.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Equation {
    /// Each cell with its coefficient, which is not zero.
    pub cells: Vec<(usize, i64)>,
    /// 1 or 2.
    pub power: u32,
    pub total: i128,
}

impl Equation {
    /// The equation that a cost over `cells` asks for, if it asks for one.
    pub fn of_cost(cost: &Formula, cells: &[usize]) -> Option<Self> {
        let (members, total) = cost.as_distance()?;
        let is_small = members.iter().all(|(_, by)| by.abs() <= MOST_COEFFICIENT);
        is_small.then(|| Self {
            cells: members
                .iter()
                .map(|&(index, by)| (cells[index], by))
                .collect(),
            power: 1,
            total: total.into(),
        })
    }

    /// A linear equation as a cost over indices into its cells. `None` if values up to the magnitude `largest` could
    /// make that overflow.
    pub fn cost(&self, largest: i64) -> Option<Formula> {
        let addends = self
            .cells
            .iter()
            .map(|own| self.addend(largest, own.1.abs()));
        let is_small = addends.sum::<i128>() + self.total.abs() <= limits::RULE_VALUE.into();
        let coefficients = self.cells.iter().map(|own| own.1);
        (self.power == 1 && is_small).then(|| Formula::distance(coefficients, self.total as i64))
    }

    pub fn cell_numbers(&self) -> Vec<usize> {
        self.cells.iter().map(|own| own.0).collect()
    }

    /// What a value adds to the sum, with the coefficient `by`.
    #[inline]
    pub fn addend(&self, value: i64, by: i64) -> i128 {
        let product = i128::from(value) * i128::from(by);
        match self.power {
            1 => product,
            _ => product * i128::from(value),
        }
    }
}
