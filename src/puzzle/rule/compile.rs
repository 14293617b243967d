//! From a rule to the formula of its cost, and on to terms.

use std::sync::Arc;

use itertools::Itertools;

use super::syntax::{Comparison, Condition, Factor, Form, Number, Place, places};
use crate::formula::{Formula, Function};
use crate::puzzle::{Constraint, FixedSum};

/// Gives the number of the cell at a place.
type CellAt<'a> = &'a dyn Fn(Place) -> usize;

pub fn cost(condition: &Condition, cell_at: CellAt) -> Formula {
    let costs = |parts: &[Condition]| parts.iter().map(|part| cost(part, cell_at)).collect_vec();
    match condition {
        Condition::Compare(first, links) => {
            let lefts = [first]
                .into_iter()
                .chain(links.iter().map(|(_, next)| next));
            let link = |(left, (comparison, right)): (&Number, &(Comparison, Number))| {
                compared(*comparison, value(left, cell_at), value(right, cell_at))
            };
            total(lefts.zip(links).map(link))
        }
        Condition::AtMost(0, numbers) => Formula::constant(numbers.len() as i64),
        Condition::AtMost(most, numbers) => {
            Formula::call(Function::Repeats(*most), values(numbers, cell_at))
        }
        Condition::And(parts) => total(costs(parts)),
        Condition::Or(parts) => Formula::call(Function::Min, costs(parts)),
    }
}

fn total(addends: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::sum(addends.into_iter().map(|addend| (addend, 1)))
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

/// The arguments of a function, with each block spelled out.
fn values<'a>(numbers: impl IntoIterator<Item = &'a Number>, cell_at: CellAt) -> Vec<Formula> {
    let mut all = Vec::new();
    for number in numbers {
        match number.form {
            Form::Block(from, to) => all.extend(places(from, to).map(cell_at).map(Formula::Cell)),
            _ => all.push(value(number, cell_at)),
        }
    }
    all
}

fn value(number: &Number, cell_at: CellAt) -> Formula {
    match &number.form {
        &Form::Constant(value) => Formula::constant(value),
        &Form::Block(place, _) => Formula::Cell(cell_at(place)),
        Form::Sum(addends) => {
            let signed = |(sign, addend): &(i64, Number)| (total(values([addend], cell_at)), *sign);
            Formula::sum(addends.iter().map(signed))
        }
        Form::Product(first, factors) => {
            let mut so_far = vec![value(first, cell_at)];
            for factor in factors {
                match factor {
                    Factor::Times(next) => so_far.push(value(next, cell_at)),
                    &Factor::Remainder(divisor) => {
                        let dividend = Formula::call(Function::Product, so_far);
                        so_far = vec![Formula::call(Function::Remainder(divisor), vec![dividend])];
                    }
                }
            }
            Formula::call(Function::Product, so_far)
        }
        Form::Abs(inner) => Formula::call(Function::Abs, vec![value(inner, cell_at)]),
        Form::Min(numbers) => Formula::call(Function::Min, values(numbers, cell_at)),
        Form::Max(numbers) => Formula::call(Function::Max, values(numbers, cell_at)),
    }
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
