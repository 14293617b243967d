//! The balance of a design as a condition.

use super::syntax::{Condition, Factor, Form, Number};
use crate::puzzle::Shape;
use crate::puzzle::design::Balance;

/// Two values a and b are coded as `base` × a + b, so `base` must exceed the difference of any two values.
pub fn condition(balance: &Balance, shape: Shape, base: i64) -> Condition {
    let number = |form| Number { at: 0, form };
    let value = |cell: usize| {
        let place = (cell / shape.columns, cell % shape.columns);
        number(Form::Block(place, place))
    };
    let append = |so_far: Number, next: Number| {
        let times_base = vec![Factor::Times(number(Form::Constant(base)))];
        let shifted = number(Form::Product(Box::new(so_far), times_base));
        number(Form::Sum(vec![(1, shifted), (1, next)]))
    };
    let code = |cells: &Vec<usize>| cells.iter().copied().map(value).reduce(append);
    let codes = balance.tuples.iter().filter_map(code);
    Condition::AtMost(balance.most as u32, codes.collect())
}
