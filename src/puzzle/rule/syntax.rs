//! A rule as it was written.

/// A cell's row and column, counted from 0.
pub type Place = (usize, usize);

#[derive(Debug)]
pub enum Condition {
    /// A chain such as `a < b <= c`.
    Compare(Number, Vec<(Comparison, Number)>),
    /// No value stands more than this many times. In the language that is always 1, and is written `distinct`.
    AtMost(u32, Vec<Number>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

#[derive(Debug, Clone, Copy)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Debug)]
pub struct Number {
    /// Where it starts in the rule's text, in bytes.
    pub at: usize,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
    Constant(i64),
    /// The cells between two corners. A single cell is both, and any other block is an argument of a function.
    Block(Place, Place),
    /// Each addend with its coefficient. In a rule that was parsed, that is 1 or −1.
    Sum(Vec<(i64, Number)>),
    /// A number, and what is done to it from left to right.
    Product(Box<Number>, Vec<Factor>),
    Abs(Box<Number>),
    Min(Vec<Number>),
    Max(Vec<Number>),
}

#[derive(Debug)]
pub enum Factor {
    Times(Number),
    Remainder(i64),
}

/// The places of a block, row by row.
pub fn places(from: Place, to: Place) -> impl Iterator<Item = Place> {
    let rows = from.0.min(to.0)..=from.0.max(to.0);
    let columns = from.1.min(to.1)..=from.1.max(to.1);
    itertools::iproduct!(rows, columns)
}

/// Why a rule is refused.
pub struct Flaw {
    /// The place in its text, in bytes.
    pub at: usize,
    pub cause: String,
}

impl Flaw {
    pub fn new(at: usize, cause: impl Into<String>) -> Self {
        Self {
            at,
            cause: cause.into(),
        }
    }
}
