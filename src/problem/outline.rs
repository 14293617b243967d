//! The outline of a term: what a search must know of it to choose its kernel, its cost and its λ.
//!
//! It follows from the normal form of the cost, and so not from the way that a rule was written.

use super::{Cost, FreeTerm, Problem};
use crate::formula::{Formula, Function};

/// A term is rough if its cost moves by about this much or more when a cell moves by 1. Set by `hit/money` and
/// `hit/alpha` in `benches/hits/`.
const ROUGH_SLOPE: i64 = 3;
/// A cost that is never above this, such as that of a parity, tells no distance.
const MOST_CLASH_COST: i64 = 2;

/// What a cost measures. A rule of several parts has the last form of any of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    /// How many things are equal that should differ.
    Clashes,
    /// The distance from one value.
    Equation,
    /// The distance from a range of values.
    Inequality,
}

#[derive(Clone, Copy)]
pub struct Outline {
    pub form: Form,
    /// How often it names a cell.
    pub mentions: usize,
    /// The most mentions in a part that can be mended by itself: in an argument of `distinct`, or a side of `or`.
    pub arity: usize,
    /// Whether the least change in a cell makes a large one in the cost, as in a product.
    pub is_rough: bool,
}

impl Problem {
    pub fn outline(&self, term: &FreeTerm) -> Outline {
        let cells = term.cells.len();
        let of_equation = |is_rough| Outline {
            form: Form::Equation,
            mentions: cells,
            arity: cells,
            is_rough,
        };
        match &term.cost {
            Cost::Sum { power: 1, .. } => {
                let slopes: i64 = term.coefficients.iter().map(|by| by.abs()).sum();
                of_equation(slopes >= ROUGH_SLOPE * cells as i64)
            }
            Cost::Sum { .. } => of_equation(true),
            Cost::Distinct { .. } | Cost::Sorted { .. } => Outline {
                form: Form::Clashes,
                arity: 1,
                ..of_equation(false)
            },
            Cost::Rule(formula) => self.outline_of_formula(formula),
        }
    }

    fn outline_of_formula(&self, formula: &Formula) -> Outline {
        let values = self.value_range();
        let mentions = formula.mentions();
        let mut form = form(formula);
        let mut is_rough = false;
        if form != Form::Clashes {
            let most = formula.range(&|_| values).most;
            is_rough = most / ROUGH_SLOPE / mentions.max(1) as i64 >= values.span();
            if most <= MOST_CLASH_COST {
                form = Form::Clashes;
            }
        }
        Outline {
            form,
            mentions,
            arity: arity(formula),
            is_rough,
        }
    }
}

fn form(cost: &Formula) -> Form {
    let parts = match cost {
        Formula::Call(Function::Repeats(_) | Function::IsZero, _) => return Form::Clashes,
        Formula::Call(Function::Abs, _) => return Form::Equation,
        Formula::Call(Function::Min, sides) => sides.iter().map(form).max(),
        Formula::Linear(_, parts) => parts.iter().map(|(part, _)| form(part)).max(),
        Formula::Call(..) | Formula::Cell(_) => return Form::Inequality,
    };
    parts.unwrap_or(Form::Clashes)
}

fn arity(formula: &Formula) -> usize {
    match formula {
        Formula::Cell(_) => 1,
        Formula::Linear(_, parts) => parts.iter().map(|(part, _)| arity(part)).sum(),
        Formula::Call(Function::Product, factors) => factors.iter().map(arity).sum(),
        Formula::Call(_, arguments) => arguments.iter().map(arity).max().unwrap_or(0),
    }
}
