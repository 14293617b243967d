//! Refuses a rule that is too large or too deep, or whose arithmetic could overflow.

use super::syntax::{Condition, Factor, Flaw, Form, Number, Place, places};
use crate::base::limits;

/// What a rule is made of.
#[derive(Default)]
pub struct Parts {
    /// Its numbers and cells.
    pub size: usize,
    /// Each mention of a cell, with its place in the text.
    pub cells: Vec<(Place, usize)>,
}

/// `largest` is the greatest magnitude of a value in a cell.
pub fn check(condition: &Condition, largest: i64) -> Result<Parts, Flaw> {
    let mut checker = Checker {
        largest: largest.into(),
        parts: Parts::default(),
    };
    checker.condition(condition)?;
    Ok(checker.parts)
}

pub fn too_deep(at: usize) -> Flaw {
    Flaw::new(
        at,
        format!(
            "brackets and remainders nest deeper than the limit of {}",
            limits::RULE_DEPTH
        ),
    )
}

/// Its methods return a bound on the magnitude of a value. That is at least 1, so it bounds coefficients too.
struct Checker {
    largest: i128,
    parts: Parts,
}

impl Checker {
    fn condition(&mut self, condition: &Condition) -> Result<i128, Flaw> {
        let mut bound = 1;
        match condition {
            Condition::Compare(first, links) => {
                let mut left = self.number(first, 0)?;
                for (_, next) in links {
                    let right = self.number(next, 0)?;
                    bound = within_limit(bound + left + right, next.at)?;
                    left = right;
                }
            }
            Condition::AtMost(_, numbers) => {
                self.greatest(numbers, 0)?;
                bound = self.parts.size as i128;
            }
            Condition::And(parts) | Condition::Or(parts) => {
                for part in parts {
                    bound = within_limit(bound + self.condition(part)?, 0)?;
                }
            }
        }
        Ok(bound)
    }

    /// `depth` counts the remainders around the number.
    fn number(&mut self, number: &Number, depth: usize) -> Result<i128, Flaw> {
        let at = number.at;
        let bound = match &number.form {
            &Form::Constant(value) => {
                self.grow(at)?;
                value.into()
            }
            &Form::Block(from, to) => {
                if [from.0, from.1, to.0, to.1].contains(&usize::MAX) {
                    return Err(Flaw::new(at, "rows and columns are counted from 1"));
                }
                for place in places(from, to) {
                    self.grow(at)?;
                    self.parts.cells.push((place, at));
                }
                self.largest
            }
            Form::Sum(addends) => {
                let mut bound = 0;
                for (coefficient, addend) in addends {
                    let times = count(addend) * i128::from(coefficient.abs());
                    bound += self.number(addend, depth)? * times;
                }
                bound
            }
            Form::Product(first, factors) => self.product(first, factors, depth)?,
            Form::Abs(inner) => self.number(inner, depth)?,
            Form::Min(numbers) | Form::Max(numbers) => self.greatest(numbers, depth)?,
        };
        within_limit(bound.max(1), at)
    }

    fn product(&mut self, first: &Number, factors: &[Factor], depth: usize) -> Result<i128, Flaw> {
        let is_remainder = |factor: &&Factor| matches!(factor, Factor::Remainder(_));
        let depth = depth + factors.iter().filter(is_remainder).count();
        if depth > limits::RULE_DEPTH {
            return Err(too_deep(first.at));
        }
        let mut bound = self.number(first, depth)?;
        for factor in factors {
            bound = match factor {
                Factor::Times(next) => within_limit(bound * self.number(next, depth)?, next.at)?,
                &Factor::Remainder(divisor) => within_limit(divisor.into(), first.at)?,
            };
        }
        Ok(bound)
    }

    fn greatest(&mut self, numbers: &[Number], depth: usize) -> Result<i128, Flaw> {
        numbers.iter().try_fold(1, |bound, number| {
            Ok(self.number(number, depth)?.max(bound))
        })
    }

    fn grow(&mut self, at: usize) -> Result<(), Flaw> {
        self.parts.size += 1;
        if self.parts.size > limits::RULE_SIZE {
            return Err(Flaw::new(
                at,
                format!(
                    "it has more numbers and cells than the limit of {}",
                    limits::RULE_SIZE
                ),
            ));
        }
        Ok(())
    }
}

/// How many values a number stands for.
fn count(number: &Number) -> i128 {
    match number.form {
        Form::Block(from, to) => places(from, to).count() as i128,
        _ => 1,
    }
}

fn within_limit(bound: i128, at: usize) -> Result<i128, Flaw> {
    if bound > limits::RULE_VALUE.into() {
        return Err(Flaw::new(
            at,
            format!(
                "this could overflow, as it may pass the limit of ±{:e}",
                limits::RULE_VALUE
            ),
        ));
    }
    Ok(bound)
}
