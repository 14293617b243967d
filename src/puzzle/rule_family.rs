//! The standard problems that are nothing but rules on a bare grid.

use itertools::Itertools;

use super::{Shape, Spec, StatedRule};
use crate::base::choice::choices;
use crate::base::error::{Result, fail};
use crate::base::limits;

choices! {
    pub enum RuleFamily {
        /// The row of the queen in each column, of which no two share a diagonal
        Queens = "queens",
        /// A row in which no two pairs of cells that are equally far apart have the same difference
        Costas = "costas",
        /// A row in which the distances between neighbours all differ
        AllInterval = "all-interval",
        /// Column k holds the two places of k in a sequence, with k places between them
        Langford = "langford",
    }
}

impl RuleFamily {
    pub fn spec(self, n: usize) -> Result<Spec> {
        let limit = match self {
            Self::Costas => limits::COSTAS_SIZE,
            Self::Queens | Self::AllInterval | Self::Langford => limits::RULE_FAMILY_SIZE,
        };
        if !(1..=limit).contains(&n) {
            fail!("the size of {self} must be from 1 to {limit}");
        }
        let rows = if self == Self::Langford { 2 } else { 1 };
        let mut spec = Spec::new(None, Shape::new(rows, n))?;
        let rules = self.rules(n).into_iter();
        spec.rules = rules
            .map(|(name, text)| StatedRule::named(name, text))
            .collect();
        Ok(spec)
    }

    /// The name and the text of each. Hit-time files hold a hash of the texts, so those must stay as they are.
    fn rules(self, n: usize) -> Vec<(String, String)> {
        match self {
            Self::Queens => {
                let of_way = |(way, sign): (&str, char)| {
                    let diagonals = (1..=n).map(|i| format!("r1c{i} {sign} {i}"));
                    (format!("rule of {way} diagonals"), distinct(diagonals))
                };
                [("rising", '+'), ("falling", '-')].map(of_way).into()
            }
            // Two equal differences at a larger gap make two at a smaller one (Chang, 1987).
            Self::Costas => {
                let of_gap = |gap: usize| {
                    let differences = (1..=n - gap).map(|i| format!("r1c{} - r1c{i}", i + gap));
                    (format!("rule of cells {gap} apart"), distinct(differences))
                };
                (1..n.div_ceil(2)).map(of_gap).collect()
            }
            Self::AllInterval if n == 1 => Vec::new(),
            Self::AllInterval => {
                let distances = (1..n).map(|i| format!("abs(r1c{} - r1c{i})", i + 1));
                vec![("rule of intervals".into(), distinct(distances))]
            }
            Self::Langford => {
                let of_column = |k: usize| {
                    (
                        format!("rule of column {k}"),
                        format!("r2c{k} - r1c{k} == {}", k + 1),
                    )
                };
                (1..=n).map(of_column).collect()
            }
        }
    }
}

fn distinct(mut arguments: impl Iterator<Item = String>) -> String {
    format!("distinct({})", arguments.join(", "))
}
