//! The verifier's cost of a rule. It reads the rule as it was written, and shares no code with `formula`.
//!
//! The arithmetic saturates, as a grid that is checked may hold larger numbers than the puzzle's values.

use itertools::Itertools;

use super::Shape;
use super::rule::Rule;
use super::rule::syntax::{Comparison, Condition, Factor, Form, Number, places};

/// 0 exactly if the rule holds.
pub fn cost(rule: &Rule, grid: &[i64], shape: Shape) -> i128 {
    Judge { rule, grid, shape }.cost(&rule.condition)
}

struct Judge<'a> {
    rule: &'a Rule,
    grid: &'a [i64],
    shape: Shape,
}

impl Judge<'_> {
    fn cost(&self, condition: &Condition) -> i128 {
        match condition {
            Condition::Compare(first, links) => {
                let mut left = self.value(first);
                let mut total: i128 = 0;
                for (comparison, next) in links {
                    let right = self.value(next);
                    total = total.saturating_add(shortfall(*comparison, left, right));
                    left = right;
                }
                total
            }
            Condition::AtMost(most, numbers) => {
                let counts = self.values(numbers).into_iter().counts();
                let excess = |count: usize| count.saturating_sub(*most as usize) as i128;
                counts.into_values().map(excess).sum()
            }
            Condition::And(parts) => parts
                .iter()
                .map(|part| self.cost(part))
                .fold(0, i128::saturating_add),
            Condition::Or(parts) => parts
                .iter()
                .map(|part| self.cost(part))
                .fold(i128::MAX, i128::min),
        }
    }

    /// A block has as many values as cells.
    fn values(&self, numbers: &[Number]) -> Vec<i128> {
        let of_number = |number: &Number| match number.form {
            Form::Block(from, to) => places(from, to).map(|place| self.held(place)).collect(),
            _ => vec![self.value(number)],
        };
        numbers.iter().flat_map(of_number).collect()
    }

    fn held(&self, place: (usize, usize)) -> i128 {
        self.grid[self.rule.cell(place, self.shape)].into()
    }

    /// That of a block is its sum.
    fn value(&self, number: &Number) -> i128 {
        match &number.form {
            &Form::Constant(value) => value.into(),
            &Form::Block(from, to) => places(from, to).map(|place| self.held(place)).sum(),
            Form::Sum(addends) => {
                let signed = |(sign, addend): &(i64, Number)| {
                    self.value(addend).saturating_mul((*sign).into())
                };
                addends.iter().map(signed).fold(0, i128::saturating_add)
            }
            Form::Product(first, factors) => {
                let apply = |so_far: i128, factor: &Factor| match factor {
                    Factor::Times(next) => so_far.saturating_mul(self.value(next)),
                    &Factor::Remainder(divisor) => so_far.rem_euclid(divisor.into()),
                };
                factors.iter().fold(self.value(first), apply)
            }
            Form::Abs(inner) => self.value(inner).saturating_abs(),
            Form::Min(numbers) => self.values(numbers).into_iter().fold(i128::MAX, i128::min),
            Form::Max(numbers) => self.values(numbers).into_iter().fold(i128::MIN, i128::max),
        }
    }
}

/// How far two numbers are from a comparison.
fn shortfall(comparison: Comparison, left: i128, right: i128) -> i128 {
    let distance = left.saturating_sub(right).saturating_abs();
    match comparison {
        Comparison::Equal => distance,
        Comparison::Unequal => (left == right).into(),
        Comparison::AtMost if left > right => distance,
        Comparison::AtLeast if left < right => distance,
        Comparison::Less if left >= right => distance.saturating_add(1),
        Comparison::Greater if left <= right => distance.saturating_add(1),
        Comparison::AtMost | Comparison::AtLeast | Comparison::Less | Comparison::Greater => 0,
    }
}
