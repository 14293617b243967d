//! The verifier's cost of a rule. It follows the definitions in `docs/language.md`, and shares no arithmetic with `formula`.
//!
//! The arithmetic saturates, as a grid that is checked may hold larger numbers than the puzzle's values.

use itertools::Itertools;

use super::expanded::{Condition, Form, Members, Number};
use super::syntax::{Comparison, Place};

/// Evaluates rules on one grid. Its function gives the value at each place of that grid.
pub struct Evaluator<F>(pub F);

impl<F: Fn(Place) -> i64> Evaluator<F> {
    /// 0 exactly if the condition holds.
    pub fn cost(&self, condition: &Condition) -> i128 {
        match condition {
            &Condition::Constant(cost) => cost.into(),
            Condition::Compare(first, links) => total(self.links(first, links).map(shortfall)),
            Condition::AtMost(most, numbers) => {
                let counts = self.values(numbers).counts();
                let excess = |count: usize| count.saturating_sub(*most as usize) as i128;
                counts.into_values().map(excess).sum()
            }
            Condition::In(number, members) => self.distance(self.value(number), members),
            Condition::Not(inner) => self.cost_of_negation(inner),
            Condition::And(parts) => total(parts.iter().map(|part| self.cost(part))),
            Condition::Or(parts) => least(parts.iter().map(|part| self.cost(part))),
        }
    }

    fn cost_of_negation(&self, condition: &Condition) -> i128 {
        match condition {
            Condition::Constant(_) | Condition::AtMost(..) | Condition::In(..) => {
                (self.cost(condition) == 0).into()
            }
            Condition::Compare(first, links) => {
                least(self.links(first, links).map(shortfall_of_negation))
            }
            Condition::Not(inner) => self.cost(inner),
            Condition::And(parts) => least(parts.iter().map(|part| self.cost_of_negation(part))),
            Condition::Or(parts) => total(parts.iter().map(|part| self.cost_of_negation(part))),
        }
    }

    /// Each comparison of a chain, with its left side less its right side.
    fn links(
        &self,
        first: &Number,
        links: &[(Comparison, Number)],
    ) -> impl Iterator<Item = (Comparison, i128)> {
        links
            .iter()
            .scan(self.value(first), |left, (comparison, next)| {
                let right = self.value(next);
                Some((
                    *comparison,
                    std::mem::replace(left, right).saturating_sub(right),
                ))
            })
    }

    /// From the nearest member.
    fn distance(&self, value: i128, members: &Members) -> i128 {
        let ranges = members.ranges.iter();
        let nearest = ranges.map(|&(first, last)| value.clamp(first.into(), last.into()));
        let all = nearest.chain(self.values(&members.others));
        least(all.map(|member| value.saturating_sub(member).saturating_abs()))
    }

    fn values(&self, numbers: &[Number]) -> impl Iterator<Item = i128> {
        numbers.iter().map(|number| self.value(number))
    }

    pub fn value(&self, number: &Number) -> i128 {
        match &number.form {
            &Form::Constant(value) => value.into(),
            &Form::Cell(place, _) => self.0(place).into(),
            Form::Sum(addends) => {
                let scaled =
                    |(by, addend): &(i64, Number)| self.value(addend).saturating_mul((*by).into());
                total(addends.iter().map(scaled))
            }
            Form::Product(factors) => self.values(factors).fold(1, i128::saturating_mul),
            Form::Remainder(dividend, divisor) => {
                self.value(dividend).rem_euclid((*divisor).into())
            }
            Form::Quotient(dividend, divisor) => self.value(dividend).div_euclid((*divisor).into()),
            Form::Power(base, exponent) => self.value(base).saturating_pow(*exponent),
            Form::Abs(inner) => self.value(inner).saturating_abs(),
            Form::Min(numbers) => self.values(numbers).fold(i128::MAX, i128::min),
            Form::Max(numbers) => self.values(numbers).fold(i128::MIN, i128::max),
            Form::Count(conditions) => {
                conditions.iter().filter(|own| self.cost(own) == 0).count() as i128
            }
            Form::Entry(entry) => {
                let (table, row, column) = &**entry;
                // Only a value that is none of the puzzle's can lead out of the table, and that is a fault of its own.
                let offset =
                    |index, length: usize| self.value(index).clamp(1, length as i128) as usize - 1;
                let (rows, columns) = (table.shape.rows, table.shape.columns);
                table.entries()[offset(row, rows) * columns + offset(column, columns)].into()
            }
        }
    }
}

fn total(costs: impl Iterator<Item = i128>) -> i128 {
    costs.fold(0, i128::saturating_add)
}

/// A choice among nothing fails, and costs 1.
fn least(costs: impl Iterator<Item = i128>) -> i128 {
    costs.min().unwrap_or(1)
}

/// How far a difference is from meeting a comparison with 0.
fn shortfall((comparison, difference): (Comparison, i128)) -> i128 {
    let distance = difference.saturating_abs();
    match comparison {
        Comparison::Equal => distance,
        Comparison::Unequal => (difference == 0).into(),
        Comparison::AtMost if difference > 0 => distance,
        Comparison::AtLeast if difference < 0 => distance,
        Comparison::Less if difference >= 0 => distance.saturating_add(1),
        Comparison::Greater if difference <= 0 => distance.saturating_add(1),
        Comparison::AtMost | Comparison::AtLeast | Comparison::Less | Comparison::Greater => 0,
    }
}

/// How far it is from failing that comparison.
fn shortfall_of_negation((comparison, difference): (Comparison, i128)) -> i128 {
    let distance = difference.saturating_abs();
    match comparison {
        _ if shortfall((comparison, difference)) > 0 => 0,
        Comparison::Unequal | Comparison::Less | Comparison::Greater => distance,
        Comparison::Equal | Comparison::AtMost | Comparison::AtLeast => distance.saturating_add(1),
    }
}
