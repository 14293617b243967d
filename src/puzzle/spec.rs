//! A puzzle as its user states it: a family, options and extra terms.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::family::{Family, Property};
use super::function::ObjectiveFunction;
use super::rule::syntax::Place;
use super::rule::{Source, StatedRule};
use super::{Grid, Group, Pools, Shape, StatedObjective, Table, Term, design, groups};
use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::base::message::option::{BLOCKS, REGIONS, SUM, VALUES};
use crate::base::objective_value::ObjectiveValue;

/// Its fields may be changed freely. [`Structure::new`](super::Structure::new) checks that they fit together.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Spec {
    /// `None` is a bare grid.
    pub family: Option<Family>,
    pub shape: Shape,
    pub with: Vec<Property>,
    pub blocks: Option<Shape>,
    /// For each cell of a jigsaw, the number of its region, counted from 0 in reading order.
    pub regions: Option<Vec<usize>>,
    pub values: Values,
    pub sum: Option<i64>,
    pub givens: Grid,
    /// The user's own terms, in which a weight of 1 is [`FULL_WEIGHT`](super::FULL_WEIGHT),
    /// and the target groups that they refer to.
    pub terms: Vec<Term>,
    pub target_groups: Vec<Group>,
    /// Whether the middle block of half the side has its share too.
    pub middle: bool,
    #[serde(default)]
    pub rules: Vec<StatedRule>,
    /// The top left cells of sudoku that overlap. Empty for a puzzle of another kind.
    #[serde(default)]
    pub sudokus: Vec<Place>,
    /// Kinds of term, each with a factor on its weights, in thousandths.
    #[serde(default)]
    pub weights: Vec<(String, i64)>,
    /// Names for the values in ascending order, or none.
    #[serde(default)]
    pub labels: Vec<String>,
    /// The tables that rules can name.
    #[serde(default)]
    pub data: BTreeMap<String, Table>,
    /// Only a bare grid may state them.
    #[serde(default)]
    pub pools: Option<Pools>,
    #[serde(default)]
    pub objective: Option<StatedObjective>,
    /// The objective, if it is a function and no text. It is not saved, so Python's `Puzzle` takes none.
    #[serde(skip)]
    pub function: Option<ObjectiveFunction>,
    /// The kinds of term that may be broken.
    #[serde(default)]
    pub soft: Vec<String>,
    #[serde(default)]
    pub goal: Option<ObjectiveValue>,
    /// The full grid that a search starts from.
    #[serde(default)]
    pub start: Option<Vec<i64>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Values {
    /// 1, 2, 3 and so on.
    Usual,
    /// Ascending.
    List(Vec<i64>),
    /// Any whole numbers, of which only givens may repeat.
    Any,
}

impl Spec {
    pub fn new(family: Option<Family>, shape: Shape) -> Result<Self> {
        if shape.cells() > limits::SIDE * limits::SIDE {
            fail!(
                "a {shape} grid has more cells than the limit of {0}x{0}",
                limits::SIDE
            );
        }
        Ok(Self {
            family,
            shape,
            with: Vec::new(),
            blocks: None,
            regions: None,
            values: Values::Usual,
            sum: None,
            givens: vec![None; shape.cells()],
            terms: Vec::new(),
            target_groups: Vec::new(),
            middle: false,
            rules: Vec::new(),
            sudokus: Vec::new(),
            weights: Vec::new(),
            labels: Vec::new(),
            data: BTreeMap::new(),
            pools: None,
            objective: None,
            function: None,
            soft: Vec::new(),
            goal: None,
            start: None,
        })
    }

    pub fn of_family(family: Family, side: usize) -> Result<Self> {
        let limit = family.largest_side();
        if !(1..=limit).contains(&side) {
            fail!("the side of a {family} grid must be from 1 to {limit}");
        }
        Self::new(Some(family), family.shape(side))
    }

    /// A Latin or Youden rectangle.
    pub fn of_rectangle(family: Family, shape: Shape) -> Result<Self> {
        Self::of_family(family, shape.columns)?;
        if shape.rows > shape.columns {
            let turned = Shape::new(shape.columns, shape.rows);
            fail!("a {family} rectangle has no more rows than columns; write {family}:{turned}");
        }
        Self::new(Some(family), shape)
    }

    pub fn has_digits(&self) -> bool {
        self.family.is_some_and(Family::has_digits)
    }

    /// The squares that stand one below the other, and whose cells go together.
    pub fn squares(&self) -> usize {
        if self.family == Some(Family::Graeco) {
            2
        } else {
            1
        }
    }

    /// Whether the user has stated terms or rules, beside those of the family, the properties and a published file.
    pub fn has_users_terms(&self) -> bool {
        !self.terms.is_empty() || self.has_users_rules()
    }

    pub fn has_users_rules(&self) -> bool {
        self.rules
            .iter()
            .any(|rule| !matches!(rule.source, Source::Named(_)))
    }

    /// How many rows share the total, each with the magic sum.
    pub fn lines(&self) -> usize {
        match self.family {
            Some(family @ Family::Hexagon) => 2 * family.side(self.shape) - 1,
            _ => self.shape.rows,
        }
    }

    pub fn check_options(&self) -> Result<()> {
        self.check_pools()?;
        let shape = self.family_shape();
        let n = shape.columns;
        let has_other_boxes = self
            .blocks
            .is_some_and(|blocks| Some(blocks) != groups::default_box(n));
        if self.is_overlapping() && (self.regions.is_some() || has_other_boxes) {
            fail!("overlapping sudoku have boxes of 3x3; leave out {REGIONS} and {BLOCKS}");
        }
        if self.has_digits() {
            self.check_digits(n)?;
        }
        if self.regions.is_some() && self.blocks.is_some() {
            fail!("a jigsaw's {REGIONS} replace the boxes; leave out {BLOCKS}");
        }
        if self.family == Some(Family::Hexagon) && (self.blocks.is_some() || !self.with.is_empty())
        {
            fail!("a hexagon takes no blocks or properties; state further sums as [[sum]] tables");
        }
        for &property in &self.with {
            if !property.suits(self.has_digits()) {
                let kind = if self.has_digits() {
                    "magic squares"
                } else {
                    "sudoku"
                };
                fail!("{property} is a property of {kind} only");
            }
            let takes_rectangles =
                matches!(property, Property::Associative | Property::NonConsecutive);
            if !shape.is_square() && !takes_rectangles {
                fail!("{property} needs a square grid, not {shape}");
            }
            let has_boxes = self.family == Some(Family::Sudoku)
                || self.blocks.is_some()
                || self.regions.is_some();
            if property == Property::Disjoint && !has_boxes {
                fail!("disjoint needs boxes, and a Latin square has none; add {BLOCKS}");
            }
            if property == Property::Concentric && self.family != Some(Family::Magic) {
                fail!("concentric is a property of the family magic only");
            }
            if property == Property::Windoku && (n < 4 || n.isqrt().pow(2) != n) {
                fail!("windoku needs a side of 4, 9, 16, 25 or another square, not {n}");
            }
        }
        Ok(())
    }

    fn check_digits(&self, n: usize) -> Result<()> {
        if self.sum.is_some() {
            fail!("a sudoku or Latin square has no magic sum; leave out {SUM}");
        }
        match &self.values {
            Values::Usual => Ok(()),
            Values::List(list) if list.len() == n && list.is_sorted_by(|a, b| a < b) => Ok(()),
            _ => {
                fail!("each row holds {n} different numbers, so {VALUES} must list just that many")
            }
        }
    }

    /// The values of a pool, ascending. `None` if it takes any.
    pub fn listed_values(&self) -> Option<Vec<i64>> {
        match &self.values {
            Values::Usual => Some((1..=self.usual_values() as i64).collect()),
            Values::List(list) => Some(list.clone()),
            Values::Any => None,
        }
    }

    /// Whether it is a sudoku or design with the values 1 to n.
    pub fn has_usual_digits(&self) -> bool {
        self.has_digits()
            && match &self.values {
                Values::Usual => true,
                Values::List(list) => list.iter().copied().eq(1..=list.len() as i64),
                Values::Any => false,
            }
    }

    /// The blocks as stated, or else a sudoku's usual boxes.
    pub fn checked_blocks(&self) -> Result<Option<Shape>> {
        let shape = self.family_shape();
        let n = shape.columns;
        let needs_boxes = self.family == Some(Family::Sudoku) && self.regions.is_none();
        let blocks = match (self.blocks, groups::default_box(n)) {
            (Some(blocks), _) => blocks,
            (None, _) if !needs_boxes => return Ok(None),
            (None, Some(usual)) => usual,
            (None, None) => fail!(
                "a sudoku of side {n} has no rectangular boxes; give its {REGIONS}, \
                 or use latin:{n}, with givens if it has any"
            ),
        };
        if !shape.rows.is_multiple_of(blocks.rows) || !shape.columns.is_multiple_of(blocks.columns)
        {
            fail!(
                "{blocks} blocks do not tile a {shape} grid; their rows and columns must divide its sides"
            );
        }
        if self.has_digits() && blocks.cells() != n {
            fail!(
                "a box must have {n} cells, one for each digit, and {blocks} has {}",
                blocks.cells()
            );
        }
        Ok(Some(blocks))
    }

    /// A reason why these values, one for each cell, are known to make no solution.
    pub fn known_impossible(&self, values: &[i64]) -> Option<String> {
        let family = self.family?;
        if family.has_digits() {
            return design::known_impossible(family, self.shape);
        }
        if values.len() != self.shape.cells() || self.values == Values::Any {
            return None;
        }
        let lines = self.lines();
        let total: i128 = values.iter().map(|&value| i128::from(value)).sum();
        if let Some(sum) = self
            .sum
            .filter(|&sum| i128::from(sum) * lines as i128 != total)
        {
            return Some(format!(
                "the values add up to {total}, which is not {lines} rows of {sum}"
            ));
        }
        // The theorems are about 1..n², and hold for any other arithmetic progression.
        let mut gaps = values.windows(2).map(|two| two[1] - two[0]);
        let n = family.side(self.shape);
        if family.shape(n) != self.shape || !gaps.all(|gap| gap > 0 && gap == values[1] - values[0])
        {
            return None;
        }
        if family == Family::Cube {
            return family
                .is_impossible(n)
                .then(|| format!("no magic cube of order {n} exists"));
        }
        let property = self
            .with
            .iter()
            .find(|property| property.is_impossible(family, n));
        let kind = if family.is_impossible(n) {
            family.to_string()
        } else {
            property?.to_string()
        };
        Some(format!("no {kind} square of order {n} exists"))
    }
}
