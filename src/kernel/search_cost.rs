//! What a rule costs in a search. A search needs only the zeros of Q, so it may reshape the cost of each rule.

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

/// Terms that share a curve and a factor. The search cost of each is its weight in Q × `factor` × the curve of its cost.
#[derive(Clone)]
pub struct CostClass {
    pub curve: Curve,
    /// The factor that a search starts with.
    pub factor: i64,
    pub terms: usize,
    /// Whether each unit of a term's cost is a fault. If not, a broken term is one fault.
    pub counts_clashes: bool,
    /// What one fault counts for, when classes are compared.
    pub severity: f64,
}

/// The class whose terms keep their costs in Q. It holds the sums that a kernel keeps outside its circuit.
pub const STATED: usize = 0;

/// How the factors adapt: see `weights`.
#[derive(Clone, Copy, Default)]
pub struct Adaptation {
    /// How often the first epoch counts the faults, and the factor by which each epoch is longer than the last.
    pub first_epoch: f64,
    pub epoch_growth: f64,
    /// The factors change only if the worst class has over this many times the faults of the best.
    pub imbalance: f64,
    /// Whether the class [`STATED`] keeps its λ when another factor changes.
    pub keeps_lambda: bool,
}

/// What λ multiplies in a search. By default that is Q.
#[derive(Clone, Default)]
pub struct SearchCosts {
    /// The first is [`STATED`], and may have no terms.
    pub classes: Vec<CostClass>,
    /// For each term.
    pub class_of: Vec<usize>,
    pub adaptation: Adaptation,
}

impl SearchCosts {
    pub fn class(&self, term: usize) -> usize {
        self.class_of.get(term).copied().unwrap_or(STATED)
    }

    /// Those that a search starts with, one for each class.
    pub fn factors(&self) -> Vec<i64> {
        self.classes.iter().map(|class| class.factor).collect()
    }

    /// Whether it has several classes to weigh against each other.
    pub fn adapts(&self) -> bool {
        self.classes.iter().filter(|class| class.terms > 0).count() > 1
    }
}

#[derive(Clone, Copy)]
pub struct SearchCost {
    pub curve: Curve,
    pub weight: i64,
}

impl SearchCost {
    /// The total of some formulas, which have these costs.
    pub fn total(all: &[Self], costs: &[i64]) -> i64 {
        all.iter().zip(costs).map(|(own, &cost)| own.of(cost)).sum()
    }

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
