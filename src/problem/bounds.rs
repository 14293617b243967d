//! How large Q can be.

use super::{Cost, FreeTerm, Problem};

impl Problem {
    /// An upper bound on Q, which also bounds every running sum and every difference of two values.
    pub fn q_bound(&self) -> i128 {
        let penalties = self
            .candidates
            .as_ref()
            .map_or(0, |sets| sets.len() as i128 * i128::from(self.penalty));
        let terms = self.terms.iter().map(|term| self.term_bound(term));
        terms.fold(penalties, i128::saturating_add).max(self.span())
    }

    fn span(&self) -> i128 {
        i128::from(self.alphabet[self.alphabet.len() - 1]) - i128::from(self.alphabet[0])
    }

    /// An upper bound on the size of what a term adds to Q.
    pub(super) fn term_bound(&self, term: &FreeTerm) -> i128 {
        let count = term.cells.len() as i128;
        let cost = match term.cost {
            Cost::Sum { target, .. } if self.pools.len() == 1 && term.is_plain_sum() => {
                self.furthest_from(target, term.cells.len())
            }
            Cost::Sum { power: 1, .. } => {
                let reach: i128 = term.members().map(|(_, by)| i128::from(by.abs())).sum();
                reach * self.span()
            }
            Cost::Sum { .. } => {
                let largest = self.alphabet[0]
                    .abs()
                    .max(self.alphabet[self.alphabet.len() - 1].abs());
                count * self.span() * 2 * i128::from(largest)
            }
            Cost::Distinct { .. } => count,
            Cost::Sorted { .. } => count * self.alphabet.len() as i128,
            Cost::Rule(ref cost) => cost.range(&|_| self.value_range()).most.into(),
        };
        cost.saturating_mul(term.weight.abs().into())
    }

    /// How far the sum of `count` values of the only pool can be from `target`.
    fn furthest_from(&self, target: i64, count: usize) -> i128 {
        if count as i128 * self.span() >= i128::from(i64::MAX) {
            return i64::MAX.into();
        }
        let off = |ranks: &[u32]| {
            let less = |off: i64, &rank| off.wrapping_sub(self.value(rank));
            ranks.iter().fold(target, less).abs()
        };
        let least = &self.ascending[..count];
        let most = &self.ascending[self.cells() - count..];
        off(least).max(off(most)).into()
    }
}
