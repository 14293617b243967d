//! What a rule costs in a search. A search needs only the zeros of Q, so it may reshape the cost of each rule.

use crate::problem::{Form, Outline};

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

// The constants here are set by `benches/hits/`: those beside sums by `hit/magic10-rules` and `hit/magic10-products`,
// those of focused moves by `hit/langford:200` and `hit/tableau`, and those of rough rules by `hit/money`.

/// Sums freeze the cells on the way down, so a rule beside them must be met first, and then stay met.
const BESIDE_SUMS: i64 = 6;
/// A rough equation takes many tries to meet again.
const ROUGH_BESIDE_SUMS: i64 = 20;
/// The search cost of a clash among focused moves.
pub const FOCUSED_CLASH: i64 = 8;
/// The same beside rough rules in lanes.
const ROUGH_CLASH: i64 = 32;
/// Up to this many cells, an equation is mended by one swap or not at all, so its distance is no help.
pub const FEW_CELLS: usize = 4;

impl Reshaping {
    /// The cost as the user stated it.
    pub const NONE: Self = Self::new(Curve::Linear, 1);

    const fn new(curve: Curve, factor: i64) -> Self {
        Self { curve, factor }
    }

    const fn logarithm(fineness: u32) -> Self {
        Self::new(Curve::Logarithm { fineness }, 1)
    }

    /// For focused moves among rules alone.
    pub fn focused(outline: Outline) -> Self {
        match outline.form {
            Form::Clashes => Self::new(Curve::Linear, FOCUSED_CLASH),
            Form::Equation if outline.width <= FEW_CELLS => Self::new(Curve::Step, FOCUSED_CLASH),
            Form::Equation => Self::logarithm(1),
            Form::Inequality => Self::logarithm(0),
        }
    }

    /// For focused moves on a square of sums.
    pub fn focused_beside_sums(outline: Outline) -> Self {
        match outline.form {
            Form::Equation if outline.is_rough => Self::new(Curve::Step, ROUGH_BESIDE_SUMS),
            _ if outline.is_rough => Self::new(Curve::Logarithm { fineness: 0 }, BESIDE_SUMS),
            _ => Self::new(Curve::Linear, BESIDE_SUMS),
        }
    }

    /// For lanes on a square of sums.
    pub fn beside_sums(outline: Outline) -> Self {
        match outline.form {
            _ if outline.is_rough => Self::logarithm(0),
            Form::Equation => Self::NONE,
            Form::Clashes | Form::Inequality => Self::new(Curve::Linear, BESIDE_SUMS),
        }
    }

    /// For lanes on a sudoku or Latin square.
    pub fn beside_groups(outline: Outline) -> Self {
        if outline.is_rough {
            Self::logarithm(0)
        } else {
            Self::NONE
        }
    }

    /// For lanes on rules alone, of which some are rough. Logarithms let rules of unlike sizes share one λ.
    pub fn rough(outline: Outline) -> Self {
        match outline.form {
            Form::Clashes => Self::new(Curve::Linear, ROUGH_CLASH),
            Form::Equation | Form::Inequality => Self::logarithm(3),
        }
    }
}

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
