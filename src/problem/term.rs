//! A term as the kernels see it: restricted to its free cells, with a formula for its cost.

use crate::formula::Formula;

#[derive(Clone)]
pub struct FreeTerm {
    pub kind: &'static str,
    pub cells: Vec<usize>,
    /// What each cell of a sum is multiplied by. Empty if all are 1.
    pub coefficients: Vec<i64>,
    pub weight: i64,
    pub cost: Cost,
}

/// What a term adds to Q, before its weight.
///
/// Every `match` on it names all variants, so the compiler lists the places that a new one must reach.
#[derive(Clone)]
pub enum Cost {
    /// |Σ coefficient × valueᵖ − target|. The sum and the target may overflow and wrap, but their difference is exact.
    Sum { power: u32, target: i64 },
    /// How many cells repeat a value. `fixed` holds the ranks in the term's other cells, which are not free.
    Distinct { fixed: Vec<u32> },
    /// The paper's sorted distance of a distinct group, which equals Σₖ |#{ranks ≤ k} − (k + 1)|.
    Sorted { fixed: Vec<u32> },
    /// This formula, over indices into the term's cells.
    Rule(Formula),
}

impl FreeTerm {
    /// Each cell with its coefficient.
    pub fn members(&self) -> impl Iterator<Item = (usize, i64)> + Clone + '_ {
        let coefficients = self.coefficients.iter().copied();
        self.cells
            .iter()
            .copied()
            .zip(coefficients.chain(std::iter::repeat(1)))
    }

    /// The target, if it is a sum of values and not of squares.
    pub fn linear_target(&self) -> Option<i64> {
        self.target_of_power(1)
    }

    /// The target, if it is a sum of squares that is not written as a rule.
    pub fn squares_target(&self) -> Option<i64> {
        self.target_of_power(2)
    }

    fn target_of_power(&self, wanted: u32) -> Option<i64> {
        match self.cost {
            Cost::Sum { power, target } => (power == wanted).then_some(target),
            Cost::Distinct { .. } | Cost::Sorted { .. } | Cost::Rule(_) => None,
        }
    }

    /// Whether its cost follows from running sums, as that of a sum or a sorted distance does.
    pub fn is_running_sum(&self) -> bool {
        match self.cost {
            Cost::Sum { .. } | Cost::Sorted { .. } => true,
            Cost::Distinct { .. } | Cost::Rule(_) => false,
        }
    }

    /// Whether it is a sum of values, with no coefficient but 1.
    pub fn is_plain_sum(&self) -> bool {
        self.linear_target().is_some() && self.coefficients.is_empty()
    }

    /// The ranks that its other cells hold, if its cost is the number of repeats.
    pub fn taken_ranks(&self) -> Option<&[u32]> {
        match &self.cost {
            Cost::Distinct { fixed } => Some(fixed),
            Cost::Sum { .. } | Cost::Sorted { .. } | Cost::Rule(_) => None,
        }
    }

    /// Its cost, if that is a rule's formula.
    pub fn formula(&self) -> Option<&Formula> {
        match &self.cost {
            Cost::Rule(formula) => Some(formula),
            Cost::Sum { .. } | Cost::Distinct { .. } | Cost::Sorted { .. } => None,
        }
    }

    /// Its cost as a formula, if it is a rule or a sum of values.
    pub fn to_formula(&self) -> Option<Formula> {
        let of_sum = |target| Formula::distance(self.members().map(|(_, by)| by), target);
        self.formula()
            .cloned()
            .or_else(|| self.linear_target().map(of_sum))
    }

    /// Whether its cost is the number of repeats.
    pub fn is_distinct(&self) -> bool {
        self.taken_ranks().is_some()
    }
}
