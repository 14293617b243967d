//! A term: a group of cells, and the constraint on them. Q is the weighted total of the terms' costs.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};

use crate::formula::{Equation, Formula};

/// A weight of 1. Users' weights have up to three decimals.
pub const FULL_WEIGHT: i64 = 1000;

/// What like terms are called together.
type Kind = &'static str;

/// The kinds of the terms that users state. Only those are saved, as the others follow from the family.
const USERS_KINDS: [Kind; 3] = ["sums", "distinct", "cages"];

fn users_kind<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Kind, D::Error> {
    let name = String::deserialize(deserializer)?;
    let kind = USERS_KINDS.into_iter().find(|&kind| kind == name);
    kind.ok_or_else(|| serde::de::Error::unknown_variant(&name, &USERS_KINDS))
}

/// Some cells with a name.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Group {
    #[serde(deserialize_with = "users_kind")]
    pub kind: Kind,
    pub name: String,
    /// Ascending.
    pub cells: Vec<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Term {
    /// Such as `rows`. A trace has a column for each kind.
    #[serde(deserialize_with = "users_kind")]
    pub kind: Kind,
    /// What messages call this one, such as `row 3`.
    pub name: String,
    pub cells: Vec<usize>,
    pub weight: i64,
    pub constraint: Constraint,
    /// Whether a rule was compiled to it. The verifier judges that rule instead.
    #[serde(skip)]
    pub is_of_rule: bool,
    /// Whether it is a row, a column or a balance of a design. Permuting the design keeps all of those met.
    #[serde(skip)]
    pub is_of_design: bool,
}

/// What a term asks of its cells.
///
/// Every `match` on it names all variants, so the compiler lists the places that a new one must reach.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Constraint {
    Sum(FixedSum),
    SameSum(SameSum),
    /// No value stands twice.
    Distinct,
    /// This cost, over indices into the term's cells, is 0. It is not saved, as the text of its rule is.
    #[serde(skip)]
    Rule(Arc<Formula>),
}

/// The values, raised to `power` (1 or 2), add up to `total / parts`.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct FixedSum {
    pub power: u32,
    pub total: i128,
    pub parts: i128,
}

/// `own` times the sum of the values equals `other` times the sum of a target group, whatever that is.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct SameSum {
    /// An index into the puzzle's target groups.
    pub target: usize,
    pub own: i64,
    pub other: i64,
}

impl Term {
    pub fn new(group: Group, constraint: Constraint, weight: i64) -> Self {
        Self {
            kind: group.kind,
            name: group.name,
            cells: group.cells,
            weight,
            constraint,
            is_of_rule: false,
            is_of_design: false,
        }
    }

    /// Whether a user has stated it as a sum, a cage or a distinct group.
    pub fn has_users_kind(&self) -> bool {
        !self.is_of_rule && USERS_KINDS.contains(&self.kind)
    }

    pub fn is_distinct(&self) -> bool {
        match self.constraint {
            Constraint::Distinct => true,
            Constraint::Sum(_) | Constraint::SameSum(_) | Constraint::Rule(_) => false,
        }
    }

    /// The total that its values must have, if it is a fixed sum of values and not of squares.
    pub fn linear_sum(&self) -> Option<FixedSum> {
        self.sum_of_power(1)
    }

    /// The same for the values raised to a power.
    pub fn sum_of_power(&self, power: u32) -> Option<FixedSum> {
        match self.constraint {
            Constraint::Sum(sum) => (sum.power == power).then_some(sum),
            Constraint::SameSum(_) | Constraint::Distinct | Constraint::Rule(_) => None,
        }
    }

    /// Whether it asks the same when every value rises by 1, as `r1c1 < r1c2` does.
    pub fn ignores_shifts(&self, target_groups: &[Group]) -> bool {
        match &self.constraint {
            Constraint::Distinct => true,
            Constraint::Sum(_) => false,
            Constraint::SameSum(same) => {
                let others = target_groups[same.target].cells.len();
                same.own * self.cells.len() as i64 == same.other * others as i64
            }
            Constraint::Rule(cost) => cost.slope() == Some(0),
        }
    }

    /// The term as an equation, if it is one.
    pub fn equation(&self, target_groups: &[Group]) -> Option<Equation> {
        match self.constraint {
            Constraint::Sum(sum) => Some(sum.equation(&self.cells)),
            Constraint::SameSum(same) => Some(same.equation(&self.cells, target_groups)),
            Constraint::Distinct => None,
            Constraint::Rule(ref cost) => Equation::of_cost(cost, &self.cells),
        }
    }
}

impl FixedSum {
    pub fn equation(self, cells: &[usize]) -> Equation {
        let coefficient = self.parts as i64;
        Equation {
            cells: cells.iter().map(|&cell| (cell, coefficient)).collect(),
            power: self.power,
            total: self.total,
        }
    }
}

impl SameSum {
    /// Two groups of equal size have equal sums.
    pub fn equal_to(target: usize) -> Self {
        Self {
            target,
            own: 1,
            other: 1,
        }
    }

    pub fn equation(self, cells: &[usize], target_groups: &[Group]) -> Equation {
        let mut net: BTreeMap<usize, i64> = cells.iter().map(|&cell| (cell, self.own)).collect();
        for &cell in &target_groups[self.target].cells {
            *net.entry(cell).or_insert(0) -= self.other;
        }
        net.retain(|_, coefficient| *coefficient != 0);
        Equation {
            cells: net.into_iter().collect(),
            power: 1,
            total: 0,
        }
    }
}
