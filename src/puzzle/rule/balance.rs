//! The balance of a design as a condition.

use super::syntax::{Condition, Form, Number};
use crate::puzzle::Shape;

/// No tuple of values may stand in more than `most` of the `tuples` of cells.
/// Two values a and b are coded as `base` × a + b, so `base` must exceed the difference of any two values.
pub fn condition(tuples: &[Vec<usize>], most: usize, shape: Shape, base: i64) -> Condition {
    let number = |form| Number { at: 0, form };
    let value = |cell: usize| {
        let place = (cell / shape.columns, cell % shape.columns);
        number(Form::Block(place, place))
    };
    let append = |so_far, next| number(Form::Sum(vec![(base, so_far), (1, next)]));
    let code = |cells: &Vec<usize>| cells.iter().copied().map(value).reduce(append);
    let codes = tuples.iter().filter_map(code);
    Condition::AtMost(most as u32, codes.collect())
}
