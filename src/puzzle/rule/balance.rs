//! The balance of a design as a condition.

use itertools::Itertools;

use super::expanded::{Condition, Form, Number, Overflow};
use crate::formula::Range;
use crate::puzzle::Shape;
use crate::puzzle::design::Balance;

/// Two values a and b are coded as base × a + b, where the base exceeds the difference of any two `values`.
pub fn condition(balance: &Balance, shape: Shape, values: Range) -> Result<Condition, Overflow> {
    let value = |&cell: &usize| {
        let place = (cell / shape.columns, cell % shape.columns);
        Number::new(Form::Cell(place, values.magnitude()))
    };
    let append =
        |so_far, next| Number::new(Form::Sum(vec![(values.span() + 1, so_far?), (1, next?)]));
    let code = |cells: &Vec<usize>| cells.iter().map(value).reduce(append);
    let codes = balance.tuples.iter().filter_map(code).try_collect()?;
    Ok(Condition::AtMost(balance.most as u32, codes))
}
