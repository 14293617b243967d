//! The terms of a problem that are rules, as the kernels need them.

use std::borrow::Cow;

use super::{Cost, FreeTerm, Problem};
use crate::base::limits;
use crate::formula::{Formula, Function, Range};

impl Problem {
    pub fn has_rules(&self) -> bool {
        self.terms.iter().any(|term| term.formula().is_some())
    }

    /// Whether some terms cross in its cells, as the lines of a magic square do: a cell is in one and a half of them
    /// on average. In a fold one is enough, as the lines of one direction may have vanished.
    pub fn is_covered_by(&self, counts_in: impl Fn(&FreeTerm) -> bool) -> bool {
        let halves = if self.is_folded() { 2 } else { 3 };
        2 * self.memberships_of(counts_in) >= halves * self.independent_cells()
    }

    /// Whether it is covered by sums of values with small coefficients.
    pub fn is_covered_by_sums(&self) -> bool {
        self.is_covered_by(|term| term.linear_target().is_some() && !self.outline(term).is_rough)
    }

    /// Whether it has nothing but plain sums, or is covered by them.
    pub fn has_plain_sums(&self) -> bool {
        self.terms.iter().all(FreeTerm::is_plain_sum) || self.is_covered_by(FreeTerm::is_plain_sum)
    }

    pub fn value_range(&self) -> Range {
        Range::new(self.alphabet[0], self.alphabet[self.alphabet.len() - 1])
    }

    /// A term's cost as a formula over indices into its cells. `None` for a sum of squares, a sum that could
    /// overflow, and a sorted distance.
    pub fn formula_of<'a>(&self, term: &'a FreeTerm) -> Option<Cow<'a, Formula>> {
        let formula = match &term.cost {
            Cost::Rule(formula) => return Some(Cow::Borrowed(formula)),
            &Cost::Sum { power, target } => {
                let coefficients = term.members().map(|(_, by)| by);
                let reach: i128 = coefficients.clone().map(|by| i128::from(by.abs())).sum();
                let fits = reach * i128::from(self.value_range().magnitude())
                    + i128::from(target).abs()
                    <= limits::RULE_VALUE.into();
                (power == 1 && fits).then(|| Formula::distance(coefficients, target))?
            }
            Cost::Distinct { fixed } => {
                let values = fixed
                    .iter()
                    .map(|&rank| Formula::constant(self.value(rank)));
                let cells = (0..term.cells.len()).map(Formula::Cell);
                Formula::call(Function::DISTINCT, cells.chain(values).collect())
            }
            Cost::Sorted { .. } => return None,
        };
        Some(Cow::Owned(formula))
    }

    /// The most times that rules name any one cell. The work of a swap grows by that.
    pub fn most_mentions(&self) -> usize {
        if !self.has_rules() {
            return 0;
        }
        let mut counts = vec![0; self.cells()];
        for term in &self.terms {
            if let Some(formula) = term.formula() {
                formula.for_each_mention(&mut |index| counts[term.cells[index]] += 1);
            }
        }
        counts.into_iter().max().unwrap_or(0)
    }
}
