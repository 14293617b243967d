//! A rule once it is expanded: its loops are written out, and its names are replaced by what they stand for.

use super::syntax::{Comparison, Place};
use crate::base::limits;
use crate::puzzle::Table;

#[derive(Debug)]
pub enum Condition {
    /// It depends on no cell, and has this cost.
    Constant(i64),
    /// A chain such as `a < b <= c`.
    Compare(Number, Vec<(Comparison, Number)>),
    /// No value stands more than this many times. In the language that is always 1, and is written `distinct`.
    AtMost(u32, Vec<Number>),
    In(Number, Box<Members>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

/// What stands after `in`.
#[derive(Debug, Default)]
pub struct Members {
    /// The first and the last of some consecutive numbers. A single number is both.
    pub ranges: Vec<(i64, i64)>,
    /// Those that depend on a cell.
    pub others: Vec<Number>,
}

#[derive(Debug)]
pub struct Number {
    pub form: Form,
    /// A bound on its magnitude. It is at least 1, so that it bounds coefficients too, and at most [`limits::RULE_VALUE`].
    bound: i64,
}

#[derive(Debug)]
pub enum Form {
    Constant(i64),
    /// With the greatest magnitude of a value.
    Cell(Place, i64),
    /// Each addend with its coefficient. In a rule that was parsed, that is 1 or −1.
    Sum(Vec<(i64, Number)>),
    Product(Vec<Number>),
    /// By a positive divisor.
    Remainder(Box<Number>, i64),
    /// By a positive divisor, and rounded down.
    Quotient(Box<Number>, i64),
    Power(Box<Number>, u32),
    Abs(Box<Number>),
    Min(Vec<Number>),
    Max(Vec<Number>),
    /// How many hold.
    Count(Vec<Condition>),
    /// The entry in a row and a column, which count from 1.
    Entry(Box<(Table, Number, Number)>),
}

/// Why some arithmetic is refused.
#[derive(Debug)]
pub struct Overflow;

impl Overflow {
    pub fn cause(self) -> String {
        format!(
            "this could overflow, as it may pass the limit of ±{:e}",
            limits::RULE_VALUE
        )
    }
}

fn within_limit(bound: i128) -> Result<i64, Overflow> {
    let fits = bound <= limits::RULE_VALUE.into();
    fits.then_some(bound.max(1) as i64).ok_or(Overflow)
}

impl Number {
    #[inline(always)]
    pub fn new(form: Form) -> Result<Self, Overflow> {
        let bound = match &form {
            &Form::Constant(value) | &Form::Cell(_, value) => i128::from(value).abs(),
            Form::Sum(addends) => {
                let scaled = |(by, addend): &(i64, Number)| addend.bound() * i128::from(by.abs());
                addends.iter().map(scaled).sum()
            }
            Form::Product(factors) => factors
                .iter()
                .map(Self::bound)
                .fold(1, i128::saturating_mul),
            &Form::Remainder(_, divisor) => divisor.into(),
            Form::Quotient(dividend, divisor) => (dividend.bound() - 1) / i128::from(*divisor) + 1,
            Form::Power(base, exponent) => base.bound().saturating_pow(*exponent),
            Form::Abs(inner) => inner.bound(),
            Form::Min(numbers) | Form::Max(numbers) => greatest_bound(numbers),
            Form::Count(conditions) => conditions.len() as i128,
            Form::Entry(entry) => entry.0.lookup.range().magnitude().into(),
        };
        Ok(Self {
            bound: within_limit(bound)?,
            form,
        })
    }

    pub fn as_constant(&self) -> Option<i64> {
        match self.form {
            Form::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Whether it is a function of constants alone.
    pub fn has_constant_parts(&self) -> bool {
        match &self.form {
            Form::Constant(_) | Form::Cell(..) => false,
            Form::Sum(addends) => are_constants(addends.iter().map(|(_, addend)| addend)),
            Form::Product(numbers) | Form::Min(numbers) | Form::Max(numbers) => {
                are_constants(numbers)
            }
            Form::Remainder(inner, _)
            | Form::Quotient(inner, _)
            | Form::Power(inner, _)
            | Form::Abs(inner) => are_constants([&**inner]),
            Form::Count(conditions) => conditions.iter().all(|own| own.truth().is_some()),
            Form::Entry(entry) => are_constants([&entry.1, &entry.2]),
        }
    }

    pub fn bound(&self) -> i128 {
        self.bound.into()
    }
}

fn are_constants<'n>(numbers: impl IntoIterator<Item = &'n Number>) -> bool {
    numbers.into_iter().all(|own| own.as_constant().is_some())
}

fn greatest_bound(numbers: &[Number]) -> i128 {
    numbers.iter().map(Number::bound).max().unwrap_or(1)
}

impl Condition {
    pub fn of_truth(holds: bool) -> Self {
        Self::Constant((!holds).into())
    }

    /// Whether it holds, if it is a constant.
    pub fn truth(&self) -> Option<bool> {
        match *self {
            Self::Constant(cost) => Some(cost == 0),
            _ => None,
        }
    }

    /// Whether it is a function of constants alone.
    pub fn has_constant_parts(&self) -> bool {
        match self {
            Self::Constant(_) => false,
            Self::Compare(first, links) => {
                are_constants(links.iter().map(|(_, next)| next).chain([first]))
            }
            Self::AtMost(_, numbers) => are_constants(numbers),
            Self::In(number, members) => members.others.is_empty() && are_constants([number]),
            Self::Not(inner) => inner.truth().is_some(),
            Self::And(parts) | Self::Or(parts) => parts.iter().all(|part| part.truth().is_some()),
        }
    }

    /// Fails if its cost, or that of its negation, could overflow.
    pub fn check_cost(&self) -> Result<(), Overflow> {
        within_limit(self.bound()).map(drop)
    }

    fn bound(&self) -> i128 {
        match self {
            &Self::Constant(cost) => cost.max(1).into(),
            Self::Compare(first, links) => {
                let rights = links.iter().map(|(_, next)| next.bound());
                let lefts = [first.bound()].into_iter().chain(rights.clone());
                1 + lefts
                    .zip(rights)
                    .map(|(left, right)| left + right)
                    .sum::<i128>()
            }
            Self::AtMost(_, numbers) => numbers.len() as i128,
            // The distance from a list may be compiled to three parts.
            Self::In(number, members) => {
                let ends = members
                    .ranges
                    .iter()
                    .map(|&(first, last)| i128::from(last.max(-first)));
                3 * (number.bound() + ends.fold(greatest_bound(&members.others), i128::max))
            }
            Self::Not(inner) => inner.bound(),
            Self::And(parts) | Self::Or(parts) => 1 + parts.iter().map(Self::bound).sum::<i128>(),
        }
    }
}
