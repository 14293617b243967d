//! Bounds on a formula from bounds on its cells, by interval arithmetic.

use super::{Formula, Function, repeats};

/// Both ends are included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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

    /// The greatest value less the least.
    pub fn span(self) -> i64 {
        self.most - self.least
    }

    /// The greatest magnitude of a value.
    pub fn magnitude(self) -> i64 {
        self.most.max(-self.least)
    }

    /// The least range that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.least.min(other.least), self.most.max(other.most))
    }

    /// The range of a sum, to which `other` is added `factor` times.
    #[inline]
    pub fn plus(self, other: Self, factor: i64) -> Self {
        let scaled = Self::between(other.least * factor, other.most * factor);
        Self::new(self.least + scaled.least, self.most + scaled.most)
    }

    fn abs(self) -> Self {
        Self::new(self.least.max(-self.most).max(0), self.magnitude())
    }

    fn times(self, other: Self) -> Self {
        let low = Self::between(self.least * other.least, self.least * other.most);
        let high = Self::between(self.most * other.least, self.most * other.most);
        low.hull(high)
    }

    fn power(self, exponent: u32) -> Self {
        let base = if exponent.is_multiple_of(2) {
            self.abs()
        } else {
            self
        };
        Self::new(base.least.pow(exponent), base.most.pow(exponent))
    }

    fn remainder(self, divisor: i64) -> Self {
        let least = self.least.rem_euclid(divisor);
        let most = least + self.span();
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
            Self::Call(function, arguments) => of_call(function, arguments, of_cell),
        }
    }

    /// Its range, from that of each cell by its number.
    pub fn range_within(&self, ranges: &[Range]) -> Range {
        self.range(&|cell| ranges[cell])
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
        sum = sum.plus(part.range(of_cell), *by);
    }
    sum
}

fn of_call(function: &Function, arguments: &[Formula], of_cell: &impl Fn(usize) -> Range) -> Range {
    function.range(arguments.iter().map(|own| own.range(of_cell)))
}

impl Function {
    /// The range of its value, from those of its arguments.
    #[inline]
    pub(super) fn range(&self, mut arguments: impl ExactSizeIterator<Item = Range>) -> Range {
        let count = arguments.len();
        let first = arguments.next().expect("a call has an argument");
        let Range { least, most } = first;
        match *self {
            Self::Abs => first.abs(),
            Self::Excess => Range::new(least.max(0), most.max(0)),
            Self::IsZero => Range::new(
                (first == Range::only(0)).into(),
                (least..=most).contains(&0).into(),
            ),
            Self::Remainder(divisor) => first.remainder(divisor),
            Self::Square => first.power(2),
            Self::Power(exponent) => first.power(exponent),
            Self::Quotient(divisor) => {
                Range::new(least.div_euclid(divisor), most.div_euclid(divisor))
            }
            Self::Lookup(ref list) => list.range_at(first),
            Self::Product => arguments.fold(first, Range::times),
            Self::Min => arguments.fold(first, |a, b| {
                Range::new(a.least.min(b.least), a.most.min(b.most))
            }),
            Self::Max => arguments.fold(first, |a, b| {
                Range::new(a.least.max(b.least), a.most.max(b.most))
            }),
            Self::Repeats(times) => {
                let known = arguments.chain([first]).filter(|own| own.least == own.most);
                let known: Vec<i64> = known.map(|own| own.least).collect();
                let unknown = (count - known.len()) as i64;
                let certain = repeats(known.into_iter(), times);
                Range::new(certain, certain + unknown)
            }
        }
    }
}
