//! From a rule to the formula of its cost, and on to terms.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;

use super::expanded::{Condition, Form, Members, Number};
use super::membership;
use super::syntax::{Comparison, Place};
use crate::formula::{Formula, Function, Range};
use crate::puzzle::{Constraint, FixedSum};

/// Gives the number of the cell at a place.
type CellAt<'a> = &'a dyn Fn(Place) -> usize;

/// The cost of a condition, as a sum of parts that are never negative, so that each can be a term.
pub fn cost(condition: &Condition, cell_at: CellAt) -> Formula {
    cost_of_truth(condition, true, cell_at)
}

/// The cost of a condition, or else that of its negation.
fn cost_of_truth(condition: &Condition, truth: bool, cell_at: CellAt) -> Formula {
    let costs = |parts: &[Condition]| {
        parts
            .iter()
            .map(|part| cost_of_truth(part, truth, cell_at))
            .collect_vec()
    };
    // By De Morgan's laws, a negation turns `and` into `or`, and `or` into `and`.
    let joined = |costs: Vec<Formula>, is_and: bool| match is_and == truth {
        true => total(costs),
        false => Formula::call(Function::Min, costs),
    };
    match condition {
        Condition::Compare(first, links) => {
            let lefts = [first]
                .into_iter()
                .chain(links.iter().map(|(_, next)| next));
            let link = |(left, (comparison, right)): (&Number, &(Comparison, Number))| {
                let comparison = if truth {
                    *comparison
                } else {
                    opposite(*comparison)
                };
                compared(comparison, value(left, cell_at), value(right, cell_at))
            };
            joined(lefts.zip(links).map(link).collect(), true)
        }
        Condition::Not(inner) => cost_of_truth(inner, !truth, cell_at),
        Condition::And(parts) => joined(costs(parts), true),
        Condition::Or(parts) => joined(costs(parts), false),
        _ if !truth => Formula::call(Function::IsZero, vec![cost(condition, cell_at)]),
        &Condition::Constant(cost) => Formula::constant(cost),
        Condition::AtMost(0, numbers) => Formula::constant(numbers.len() as i64),
        Condition::AtMost(most, numbers) => {
            Formula::call(Function::Repeats(*most), values(numbers, cell_at))
        }
        Condition::In(number, members) => {
            let Members { ranges, others } = &**members;
            membership::distance(&value(number, cell_at), ranges, values(others, cell_at))
        }
    }
}

fn total(addends: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::sum(addends.into_iter().map(|addend| (addend, 1)))
}

fn opposite(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::Unequal,
        Comparison::Unequal => Comparison::Equal,
        Comparison::Less => Comparison::AtLeast,
        Comparison::AtMost => Comparison::Greater,
        Comparison::Greater => Comparison::AtMost,
        Comparison::AtLeast => Comparison::Less,
    }
}

fn compared(comparison: Comparison, left: Formula, right: Formula) -> Formula {
    let (function, sign, margin) = match comparison {
        Comparison::Equal => (Function::Abs, 1, 0),
        Comparison::Unequal => (Function::IsZero, 1, 0),
        Comparison::AtMost => (Function::Excess, 1, 0),
        Comparison::Less => (Function::Excess, 1, 1),
        Comparison::AtLeast => (Function::Excess, -1, 0),
        Comparison::Greater => (Function::Excess, -1, 1),
    };
    let difference = Formula::sum([(left, sign), (right, -sign), (Formula::constant(margin), 1)]);
    Formula::call(function, vec![difference])
}

/// 1 where a cost is 0, and else 0.
fn indicator(cost: Formula) -> Formula {
    match cost {
        Formula::Call(Function::Abs, inner) => Formula::call(Function::IsZero, inner),
        Formula::Call(Function::IsZero, _) => Formula::sum([(Formula::constant(1), 1), (cost, -1)]),
        _ => Formula::call(Function::IsZero, vec![cost]),
    }
}

fn values(numbers: &[Number], cell_at: CellAt) -> Vec<Formula> {
    numbers
        .iter()
        .map(|number| value(number, cell_at))
        .collect()
}

pub fn value(number: &Number, cell_at: CellAt) -> Formula {
    let of_one = |function, inner: &Number| Formula::call(function, vec![value(inner, cell_at)]);
    match &number.form {
        &Form::Constant(value) => Formula::constant(value),
        &Form::Cell(place, _) => Formula::Cell(cell_at(place)),
        Form::Sum(addends) => Formula::sum(
            addends
                .iter()
                .map(|(by, addend)| (value(addend, cell_at), *by)),
        ),
        Form::Product(factors) => Formula::call(Function::Product, values(factors, cell_at)),
        Form::Remainder(dividend, divisor) => of_one(Function::Remainder(*divisor), dividend),
        Form::Quotient(dividend, divisor) => of_one(Function::Quotient(*divisor), dividend),
        Form::Power(base, exponent) => of_one(Function::Power(*exponent), base),
        Form::Abs(inner) => of_one(Function::Abs, inner),
        Form::Min(numbers) => Formula::call(Function::Min, values(numbers, cell_at)),
        Form::Max(numbers) => Formula::call(Function::Max, values(numbers, cell_at)),
        Form::Count(conditions) => {
            total(conditions.iter().map(|own| indicator(cost(own, cell_at))))
        }
        Form::Entry(entry) => {
            let (table, row, column) = &**entry;
            let columns = table.shape.columns as i64;
            let index = Formula::sum([
                (value(row, cell_at), columns),
                (value(column, cell_at), 1),
                (Formula::constant(columns + 1), -1),
            ]);
            Formula::call(Function::Lookup(table.lookup.clone()), vec![index])
        }
    }
}

/// A range that holds all that a number can be, if each cell has any of the `values`.
pub fn range(number: &Number, values: Range) -> Range {
    let seen = RefCell::new(HashMap::new());
    let cell_at = |place| {
        let mut seen = seen.borrow_mut();
        let next = seen.len();
        *seen.entry(place).or_insert(next)
    };
    value(number, &cell_at).range(&|_| values)
}

/// The cells and the constraint of each term that a cost becomes. The parts of an `and` or a chain are terms of
/// their own.
pub fn terms(cost: Formula) -> Vec<(Vec<usize>, Constraint)> {
    let Formula::Linear(constant, parts) = cost else {
        return vec![term(cost)];
    };
    let mut terms = Vec::new();
    for (part, times) in parts {
        terms.extend(std::iter::repeat_n(term(part), times as usize));
    }
    if constant > 0 {
        terms.push(term(Formula::constant(constant)));
    }
    terms
}

/// A plain sum or a distinct group becomes that, for the sake of the kernels that take only those.
fn term(cost: Formula) -> (Vec<usize>, Constraint) {
    let (cells, formula) = cost.indexed();
    let constraint = match formula.as_distance() {
        Some((members, total)) if members.iter().all(|&(_, by)| by == 1) => {
            Constraint::Sum(FixedSum {
                power: 1,
                total: total.into(),
                parts: 1,
            })
        }
        _ if is_distinct_group(&formula, cells.len()) => Constraint::Distinct,
        _ => Constraint::Rule(Arc::new(formula)),
    };
    (cells, constraint)
}

fn is_distinct_group(formula: &Formula, cells: usize) -> bool {
    match formula {
        Formula::Call(Function::DISTINCT, arguments) => {
            arguments.len() == cells && arguments.iter().all(|own| own.as_cell().is_some())
        }
        Formula::Call(Function::IsZero, arguments) => {
            arguments[0].as_linear() == Some((vec![(0, 1), (1, -1)], 0))
        }
        _ => false,
    }
}
