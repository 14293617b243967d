//! What a rule costs in a search. A search needs only the zeros of Q, so it may reshape the cost of each rule.

use crate::problem::FreeTerm;

/// The bits of the fraction of an `f32`. Its exponent stands above them, so its bits grow as its logarithm does.
const FRACTION_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// A function of a cost that is 0 exactly where the cost is.
#[derive(Clone, Copy, PartialEq)]
pub enum Curve {
    Linear,
    /// 1 for any cost above 0.
    Step,
    /// About log₂(1 + cost) × 2^`fineness`, rounded up.
    Logarithm {
        fineness: u32,
    },
}

/// A rule's search cost is its weight in Q × `factor` × the curve of its cost.
#[derive(Clone, Copy, PartialEq)]
pub struct Reshaping {
    pub curve: Curve,
    pub factor: i64,
}

impl Reshaping {
    /// The cost as the user stated it.
    pub const NONE: Self = Self {
        curve: Curve::Linear,
        factor: 1,
    };
}

/// Gives the search cost of each term.
pub type Reshape<'a> = &'a dyn Fn(&FreeTerm) -> Reshaping;

#[derive(Clone, Copy)]
pub struct SearchCost {
    pub curve: Curve,
    pub weight: i64,
}

impl SearchCost {
    #[inline(always)]
    pub fn of(self, cost: i64) -> i64 {
        let height = match self.curve {
            Curve::Linear => cost,
            Curve::Step => cost.min(1),
            Curve::Logarithm { fineness } => logarithm(cost, fineness),
        };
        self.weight * height
    }
}

/// What turns the bits of 1 + cost, as an `f32`, into [`Curve::Logarithm`]:
/// a number to add, and then a shift to the right.
#[inline(always)]
pub fn logarithm_from_bits(fineness: u32) -> (i32, u32) {
    let shift = FRACTION_BITS - fineness;
    ((1 << shift) - 1 - 1f32.to_bits() as i32, shift)
}

#[inline(always)]
pub fn logarithm(cost: i64, fineness: u32) -> i64 {
    let (offset, shift) = logarithm_from_bits(fineness);
    let bits = (cost as f32 + 1.0).to_bits() as i32;
    ((bits + offset) >> shift).into()
}
