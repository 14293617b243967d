//! The terms of a problem that are rules, as the kernels need them.

use itertools::Itertools;

use super::{FreeTerm, Problem};
use crate::formula::{Circuit, Range};

impl Problem {
    pub fn has_rules(&self) -> bool {
        self.terms.iter().any(|term| term.formula().is_some())
    }

    /// Whether its plain sums hold as many cells as it has, as those of a magic square do.
    pub fn is_covered_by_sums(&self) -> bool {
        let sums = self.terms.iter().filter(|term| term.is_plain_sum());
        sums.map(|term| term.cells.len()).sum::<usize>() >= self.independent_cells()
    }

    pub fn value_range(&self) -> Range {
        Range::new(self.alphabet[0], self.alphabet[self.alphabet.len() - 1])
    }

    /// It keeps the costs of some terms, in their order, each times a weight. They are rules or sums.
    pub fn circuit<'a>(&self, terms: impl Iterator<Item = (&'a FreeTerm, i64)>) -> Circuit {
        let formulas =
            terms.filter_map(|(term, weight)| Some((term.to_formula()?, &term.cells[..], weight)));
        Circuit::new(&formulas.collect_vec(), self.cells(), self.value_range())
    }

    /// The most times that rules name any one cell. The work of a swap grows by that.
    pub fn most_mentions(&self) -> usize {
        let mentions = |term: &FreeTerm| {
            let indices = term.formula().map_or(Vec::new(), |cost| cost.mentions());
            indices
                .into_iter()
                .map(|index| term.cells[index])
                .collect_vec()
        };
        let counts = self.terms.iter().flat_map(mentions).counts();
        counts.into_values().max().unwrap_or(0)
    }
}
