//! A *formula* is a whole number that depends on some cells. The cost of a rule is one.
//!
//! Formulas are built in a normal form, with sorted arguments and with constants worked out. So two ways to write
//! one rule mostly give equal formulas. No arithmetic here overflows, as a rule that could is refused.

mod circuit;
mod equation;
mod lookup;
mod range;
mod running;
mod tuples;

use itertools::{Either, Itertools};

pub use circuit::{Circuit, Counts, Gate, Source, Wire};
pub use equation::Equation;
pub use lookup::Lookup;
pub use range::Range;
pub use running::{Listener, Running};
pub use tuples::{MOST_DIGITS, range_of_set, tuples};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    /// The value of a cell. Within a term, the number is an index into the term's cells.
    Cell(usize),
    /// A constant, plus each part times its coefficient. No part is linear itself.
    Linear(i64, Vec<(Formula, i64)>),
    Call(Function, Vec<Formula>),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Function {
    Abs,
    /// The argument if it is positive, and else 0.
    Excess,
    /// 1 if the argument is 0, and else 0.
    IsZero,
    /// Never negative.
    Remainder(i64),
    Square,
    Product,
    Min,
    Max,
    /// The number of arguments that must go, so that no value stands more than this many times, which is 1 or more.
    Repeats(u32),
    /// By a positive divisor, and rounded down.
    Quotient(i64),
    /// In normal form the exponent is 3 or more.
    Power(u32),
    Lookup(Lookup),
}

impl Function {
    /// The cost of `distinct`: the number of arguments, less the number of their different values.
    pub const DISTINCT: Self = Self::Repeats(1);

    #[inline]
    pub fn apply(&self, mut values: impl Iterator<Item = i64>) -> i64 {
        match *self {
            Self::Product => values.product(),
            Self::Min => values.fold(i64::MAX, i64::min),
            Self::Max => values.fold(i64::MIN, i64::max),
            Self::Repeats(most) => repeats(values, most),
            _ => self.of_one(values.next().unwrap_or(0)),
        }
    }

    /// Its value for a single argument.
    #[inline]
    pub fn of_one(&self, value: i64) -> i64 {
        match *self {
            Self::Abs => value.abs(),
            Self::Excess => value.max(0),
            Self::IsZero => (value == 0).into(),
            Self::Remainder(divisor) => value.rem_euclid(divisor),
            Self::Square => value * value,
            Self::Product | Self::Min | Self::Max => value,
            Self::Repeats(_) => 0,
            Self::Quotient(divisor) => value.div_euclid(divisor),
            Self::Power(exponent) => value.pow(exponent),
            Self::Lookup(ref list) => list.at(value),
        }
    }
}

fn repeats(values: impl Iterator<Item = i64>, most: u32) -> i64 {
    let sorted = values.sorted_unstable().collect_vec();
    let later = sorted.iter().skip(most as usize);
    sorted.iter().zip(later).filter(|(a, b)| a == b).count() as i64
}

impl Formula {
    pub fn constant(value: i64) -> Self {
        Self::Linear(value, Vec::new())
    }

    /// The sum of some formulas, each times its coefficient.
    pub fn sum(addends: impl IntoIterator<Item = (Self, i64)>) -> Self {
        let mut constant = 0;
        let mut parts = Vec::new();
        for (addend, factor) in addends {
            if let Self::Linear(own, inner) = addend {
                constant += own * factor;
                parts.extend(inner.into_iter().map(|(part, by)| (part, by * factor)));
            } else {
                parts.push((addend, factor));
            }
        }
        parts.sort_unstable();
        parts.dedup_by(|later, first| {
            let is_same = later.0 == first.0;
            if is_same {
                first.1 += later.1;
            }
            is_same
        });
        parts.retain(|&(_, by)| by != 0);
        match parts[..] {
            [(_, 1)] if constant == 0 => parts.remove(0).0,
            _ => Self::Linear(constant, parts),
        }
    }

    pub fn call(function: Function, mut arguments: Vec<Self>) -> Self {
        if arguments.iter().all(|own| own.as_constant().is_some()) {
            return Self::constant(function.apply(arguments.iter().filter_map(Self::as_constant)));
        }
        arguments.sort_unstable();
        let mut factor = 1;
        match function {
            // These ignore the sign of their argument.
            Function::Abs | Function::IsZero => {
                if matches!(&arguments[0], Self::Linear(_, parts) if parts[0].1 < 0) {
                    arguments = vec![Self::sum([(arguments.remove(0), -1)])];
                }
            }
            Function::Product => {
                factor = arguments.iter().filter_map(Self::as_constant).product();
                arguments.retain(|own| own.as_constant().is_none());
            }
            Function::Min | Function::Max => arguments.dedup(),
            _ => {}
        }
        let unscaled = match (&function, arguments.len()) {
            (Function::Product | Function::Min | Function::Max, 1) => arguments.remove(0),
            (Function::Quotient(1) | Function::Power(1), _) => arguments.remove(0),
            (Function::Power(0), _) => Self::constant(1),
            (Function::Power(2), _) => Self::Call(Function::Square, arguments),
            (Function::Product, 2) if arguments[0] == arguments[1] => {
                Self::Call(Function::Square, arguments.split_off(1))
            }
            (&Function::Repeats(most), count) if count <= most as usize => Self::constant(0),
            _ => Self::Call(function, arguments),
        };
        if factor == 1 {
            unscaled
        } else {
            Self::sum([(unscaled, factor)])
        }
    }

    /// How far it lies above `bound`, or else 0.
    pub fn excess_over(self, bound: i64) -> Self {
        let difference = Self::sum([(self, 1), (Self::constant(bound), -1)]);
        Self::call(Function::Excess, vec![difference])
    }

    /// |Σ coefficient × cell − total|, in which the i-th coefficient is that of the cell i.
    pub fn distance(coefficients: impl IntoIterator<Item = i64>, total: i64) -> Self {
        let parts = (0..).map(Self::Cell).zip(coefficients);
        Self::call(
            Function::Abs,
            vec![Self::sum(parts.chain([(Self::constant(total), -1)]))],
        )
    }

    /// The cells with their coefficients, and the total, if the formula is such a [distance](Formula::distance).
    pub fn as_distance(&self) -> Option<(Vec<(usize, i64)>, i64)> {
        let Self::Call(Function::Abs, arguments) = self else {
            return None;
        };
        arguments[0]
            .as_linear()
            .map(|(cells, constant)| (cells, -constant))
    }

    /// The cells with their coefficients, and the constant, if the formula has no other parts.
    pub fn as_linear(&self) -> Option<(Vec<(usize, i64)>, i64)> {
        match self {
            &Self::Cell(cell) => Some((vec![(cell, 1)], 0)),
            Self::Linear(constant, parts) => {
                let cells = parts.iter().map(|(part, by)| Some((part.as_cell()?, *by)));
                Some((cells.collect::<Option<_>>()?, *constant))
            }
            Self::Call(..) => None,
        }
    }

    /// It is this constant, plus each of these parts times its coefficient.
    pub fn parts(&self) -> (i64, impl Iterator<Item = (&Self, i64)> + Clone) {
        match self {
            Self::Linear(constant, parts) => {
                let parts = parts.iter().map(|(part, by)| (part, *by));
                (*constant, Either::Left(parts))
            }
            _ => (0, Either::Right(std::iter::once((self, 1)))),
        }
    }

    /// How much it rises when every cell rises by 1, if that is the same for all values.
    pub fn slope(&self) -> Option<i64> {
        match self {
            Self::Cell(_) => Some(1),
            Self::Linear(_, parts) => parts.iter().try_fold(0i64, |total, (part, by)| {
                total.checked_add(part.slope()?.checked_mul(*by)?)
            }),
            Self::Call(function, arguments) => {
                let slope = arguments.iter().map(Self::slope).all_equal_value().ok()??;
                match function {
                    Function::Min | Function::Max => Some(slope),
                    Function::Repeats(_) => Some(0),
                    Function::Remainder(divisor) => (slope % divisor == 0).then_some(0),
                    _ => (slope == 0).then_some(0),
                }
            }
        }
    }

    pub fn as_constant(&self) -> Option<i64> {
        match self {
            Self::Linear(constant, parts) if parts.is_empty() => Some(*constant),
            _ => None,
        }
    }

    pub fn as_cell(&self) -> Option<usize> {
        match *self {
            Self::Cell(cell) => Some(cell),
            _ => None,
        }
    }

    /// The same with another formula in place of each cell.
    pub fn substitute(&self, replacement: &impl Fn(usize) -> Self) -> Self {
        match self {
            &Self::Cell(cell) => replacement(cell),
            Self::Linear(constant, parts) => {
                let parts = parts
                    .iter()
                    .map(|(part, by)| (part.substitute(replacement), *by));
                Self::sum(parts.chain([(Self::constant(*constant), 1)]))
            }
            Self::Call(function, arguments) => {
                let arguments = arguments.iter().map(|own| own.substitute(replacement));
                Self::call(function.clone(), arguments.collect())
            }
        }
    }

    /// Its cells, ascending, and the same formula over indices into that list.
    pub fn indexed(mut self) -> (Vec<usize>, Self) {
        let mut cells = Vec::new();
        self.for_each_mention(&mut |cell| cells.push(cell));
        cells.sort_unstable();
        cells.dedup();
        // The cells keep their order, so the formula stays in normal form.
        self.renumber(&|cell| cells.partition_point(|&own| own < cell));
        (cells, self)
    }

    fn renumber(&mut self, number: &impl Fn(usize) -> usize) {
        match self {
            Self::Cell(cell) => *cell = number(*cell),
            Self::Linear(_, parts) => parts.iter_mut().for_each(|(part, _)| part.renumber(number)),
            Self::Call(_, arguments) => arguments.iter_mut().for_each(|own| own.renumber(number)),
        }
    }

    /// How often it names a cell.
    pub fn mentions(&self) -> usize {
        let mut count = 0;
        self.for_each_mention(&mut |_| count += 1);
        count
    }

    pub fn for_each_mention(&self, take: &mut impl FnMut(usize)) {
        match self {
            &Self::Cell(cell) => take(cell),
            Self::Linear(_, parts) => parts
                .iter()
                .for_each(|(part, _)| part.for_each_mention(take)),
            Self::Call(_, arguments) => arguments.iter().for_each(|own| own.for_each_mention(take)),
        }
    }

    pub fn value(&self, of_cell: &impl Fn(usize) -> i64) -> i64 {
        match self {
            &Self::Cell(cell) => of_cell(cell),
            Self::Linear(constant, parts) => parts
                .iter()
                .fold(*constant, |sum, (part, by)| sum + by * part.value(of_cell)),
            Self::Call(function, arguments) => {
                function.apply(arguments.iter().map(|own| own.value(of_cell)))
            }
        }
    }
}
