//! Bounds on a formula from bounds on its cells, by interval arithmetic.

use super::{Formula, Function, repeats};

/// Both ends are included.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub least: i64,
    pub most: i64,
}

impl Range {
    pub fn new(least: i64, most: i64) -> Self {
        Self { least, most }
    }

    pub fn only(value: i64) -> Self {
        Self::new(value, value)
    }

    fn between(a: i64, b: i64) -> Self {
        Self::new(a.min(b), a.max(b))
    }

    fn times(self, other: Self) -> Self {
        let low = Self::between(self.least * other.least, self.least * other.most);
        let high = Self::between(self.most * other.least, self.most * other.most);
        Self::new(low.least.min(high.least), low.most.max(high.most))
    }

    fn remainder(self, divisor: i64) -> Self {
        let least = self.least.rem_euclid(divisor);
        let most = least + (self.most - self.least);
        if most < divisor {
            Self::new(least, most)
        } else {
            Self::new(0, divisor - 1)
        }
    }
}

impl Formula {
    /// It holds every value that the formula can take, and is exact if each cell has a single value.
    #[inline]
    pub fn range(&self, of_cell: &impl Fn(usize) -> Range) -> Range {
        match self {
            &Self::Cell(cell) => of_cell(cell),
            Self::Linear(constant, parts) => of_linear(*constant, parts, of_cell),
            Self::Call(function, arguments) => of_call(*function, arguments, of_cell),
        }
    }

    /// Whether a cost may be 0, as far as the ranges of its cells tell.
    #[inline]
    pub fn may_hold(&self, of_cell: &impl Fn(usize) -> Range) -> bool {
        self.range(of_cell).least <= 0
    }
}

fn of_linear(constant: i64, parts: &[(Formula, i64)], of_cell: &impl Fn(usize) -> Range) -> Range {
    let mut sum = Range::only(constant);
    for (part, by) in parts {
        let own = part.range(of_cell);
        let scaled = Range::between(own.least * by, own.most * by);
        sum.least += scaled.least;
        sum.most += scaled.most;
    }
    sum
}

fn of_call(function: Function, arguments: &[Formula], of_cell: &impl Fn(usize) -> Range) -> Range {
    let first = arguments[0].range(of_cell);
    let others = arguments[1..].iter().map(|own| own.range(of_cell));
    let Range { least, most } = first;
    match function {
        Function::Abs => Range::new(least.max(-most).max(0), most.max(-least)),
        Function::Excess => Range::new(least.max(0), most.max(0)),
        Function::IsZero => Range::new(
            (first == Range::only(0)).into(),
            (least..=most).contains(&0).into(),
        ),
        Function::Remainder(divisor) => first.remainder(divisor),
        Function::Product => others.fold(first, Range::times),
        Function::Min => others.fold(first, |a, b| {
            Range::new(a.least.min(b.least), a.most.min(b.most))
        }),
        Function::Max => others.fold(first, |a, b| {
            Range::new(a.least.max(b.least), a.most.max(b.most))
        }),
        Function::Repeats => {
            let known = others.chain([first]).filter(|own| own.least == own.most);
            let known: Vec<i64> = known.map(|own| own.least).collect();
            let unknown = (arguments.len() - known.len()) as i64;
            let certain = repeats(known.into_iter());
            Range::new(certain, certain + unknown)
        }
    }
}
