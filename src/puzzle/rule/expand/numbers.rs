//! Expands the parts of a rule that are numbers.

use super::Expander;
use crate::base::limits;
use crate::puzzle::rule::evaluate::Evaluator;
use crate::puzzle::rule::expanded::{Form, Number};
use crate::puzzle::rule::syntax::{Expression, Flaw, Function, Item, Operator, Syntax};

/// Fails if it could overflow. A function of constants is worked out.
#[inline(always)]
pub fn number_at(at: usize, form: Form) -> Result<Number, Flaw> {
    let mut number = Number::new(form);
    if let Ok(own) = &number
        && own.has_constant_parts()
    {
        number = Number::new(Form::Constant(Evaluator(|_| 0).value(own) as i64));
    }
    number.map_err(|overflow| Flaw::new(at, overflow.cause()))
}

impl<'r> Expander<'_, '_, 'r> {
    pub(super) fn number(&mut self, expression: &'r Expression) -> Result<Number, Flaw> {
        let at = expression.at;
        self.spend(1, at)?;
        let start = self.mark();
        let number = number_at(at, self.form(expression)?)?;
        if number.as_constant().is_some() {
            self.shrink_to(start);
            self.grow(at)?;
        }
        Ok(number)
    }

    /// The value of a number, or `None` if it depends on a cell.
    fn try_constant(&mut self, expression: &'r Expression) -> Result<Option<i64>, Flaw> {
        Ok(self.apart(|this| this.number(expression))?.as_constant())
    }

    /// `what` names it for an error, as in "the end of a range".
    pub(super) fn constant(&mut self, expression: &'r Expression, what: &str) -> Result<i64, Flaw> {
        let depends = || Flaw::new(expression.at, format!("{what} cannot depend on a cell"));
        self.try_constant(expression)?.ok_or_else(depends)
    }

    /// A divisor or an exponent: a constant that passes a test. `wanted` describes it for an error.
    fn operand(
        &mut self,
        expression: &'r Expression,
        wanted: &str,
        test: fn(i64) -> bool,
    ) -> Result<i64, Flaw> {
        let found = match self.try_constant(expression)? {
            Some(value) if test(value) => return Ok(value),
            Some(value) => format!("not {value}"),
            None => "which depends on no cell".into(),
        };
        Err(Flaw::new(
            expression.at,
            format!("expected {wanted}, {found}"),
        ))
    }

    fn form(&mut self, expression: &'r Expression) -> Result<Form, Flaw> {
        let at = expression.at;
        Ok(match &expression.syntax {
            &Syntax::Integer(value) => Form::Constant(value),
            Syntax::Label(label) => Form::Constant(self.value_of_label(label, at)?),
            &Syntax::Cell(row, column) => {
                let place = self.place(row, column, at, || format!("r{row}c{column}"))?;
                self.cell(place, at)?
            }
            Syntax::Name(name, indices) => self.named(name, indices, at)?,
            Syntax::Sum(addends) => {
                let addends = addends
                    .iter()
                    .map(|(sign, addend)| Ok((*sign, self.number(addend)?)));
                Form::Sum(addends.collect::<Result<_, _>>()?)
            }
            Syntax::Product(first, factors) => self.product(first, factors)?,
            Syntax::Power(base, exponent) => {
                let base = self.number(base)?;
                let is_small = |exponent| (0..=limits::EXPONENT).contains(&exponent);
                let exponent = self.operand(exponent, "an exponent from 0 to 1e9", is_small)?;
                Form::Power(base.into(), exponent as u32)
            }
            Syntax::Call(Function::Abs, items) => {
                Form::Abs(self.number(only_argument(items, at)?)?.into())
            }
            Syntax::Call(Function::Len, items) => {
                Form::Constant(self.length(only_argument(items, at)?)?)
            }
            Syntax::Call(Function::Sum, items) => Form::Sum(
                self.numbers(items)?
                    .into_iter()
                    .map(|addend| (1, addend))
                    .collect(),
            ),
            Syntax::Call(Function::Prod, items) => Form::Product(self.numbers(items)?),
            Syntax::Call(Function::Min, items) => Form::Min(self.some_numbers(items, at)?),
            Syntax::Call(Function::Max, items) => Form::Max(self.some_numbers(items, at)?),
            Syntax::Call(Function::Count, items) => {
                let mut conditions = Vec::new();
                self.each_condition(items, &mut |this, part| {
                    this.condition(part).map(|own| conditions.push(own))
                })?;
                Form::Count(conditions)
            }
            // A condition counts as 1 if it holds, and else as 0.
            Syntax::Call(Function::Distinct | Function::All | Function::Any, _)
            | Syntax::Compare(..)
            | Syntax::In(..)
            | Syntax::Not(_)
            | Syntax::And(_)
            | Syntax::Or(_)
            | Syntax::Implies(_) => Form::Count(vec![self.condition(expression)?]),
        })
    }

    fn some_numbers(&mut self, items: &'r [Item], at: usize) -> Result<Vec<Number>, Flaw> {
        let numbers = self.numbers(items)?;
        if numbers.is_empty() {
            return Err(Flaw::new(at, "its loop gives it no number to choose from"));
        }
        Ok(numbers)
    }

    fn product(
        &mut self,
        first: &'r Expression,
        factors: &'r [(Operator, Expression)],
    ) -> Result<Form, Flaw> {
        let at = first.at;
        let divisions = factors
            .iter()
            .filter(|(by, _)| !matches!(by, Operator::Times))
            .count();
        self.divisions += divisions;
        if self.divisions > limits::RULE_DEPTH {
            return Err(Flaw::too_deep(at, "remainders and quotients"));
        }
        let mut so_far = vec![self.number(first)?];
        for (operator, next) in factors {
            let mut dividend = || number_at(at, product_of(std::mem::take(&mut so_far)));
            let factor = match operator {
                Operator::Times => self.number(next)?,
                Operator::Remainder => {
                    let divisor =
                        self.operand(next, "a positive whole number", |divisor| divisor > 0)?;
                    number_at(at, Form::Remainder(dividend()?.into(), divisor))?
                }
                Operator::Quotient => {
                    let divisor =
                        self.operand(next, "a whole number other than 0", |divisor| divisor != 0)?;
                    let signed = number_at(at, Form::Sum(vec![(divisor.signum(), dividend()?)]))?;
                    number_at(at, Form::Quotient(signed.into(), divisor.abs()))?
                }
            };
            so_far.push(factor);
        }
        self.divisions -= divisions;
        Ok(product_of(so_far))
    }
}

fn product_of(mut factors: Vec<Number>) -> Form {
    match factors.len() {
        1 => factors.remove(0).form,
        _ => Form::Product(factors),
    }
}

fn only_argument(items: &[Item], at: usize) -> Result<&Expression, Flaw> {
    match items {
        [item] if item.last.is_none() && item.clauses.is_empty() => Ok(&item.first),
        _ => Err(Flaw::new(at, "this function takes just one argument")),
    }
}
