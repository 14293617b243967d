//! From what a user states (a family, options, extra terms) to the [`Rules`] of a puzzle.

use std::collections::HashSet;
use std::sync::Arc;

use itertools::Itertools;

use super::family::{self, Family, Group, PRESETS, Property};
use super::{Grid, Pool, Puzzle, Rule, Rules, Shape, Term};
use crate::error::{Result, fail, quoted};
use crate::limits;
use crate::message::option::SUM;

/// A weight of 1 in [`Spec::terms`]: users' weights have up to three decimals.
pub const FULL_WEIGHT: i64 = 1000;

/// A puzzle as stated. Options may be changed freely; [`Spec::build`] checks that they fit.
#[derive(Debug, Clone)]
pub struct Spec {
    /// `None` is a bare grid.
    pub family: Option<Family>,
    pub shape: Shape,
    pub with: Vec<Property>,
    pub blocks: Option<Shape>,
    /// Ascending.
    pub values: Option<Vec<i64>>,
    pub sum: Option<i64>,
    pub givens: Grid,
    /// The user's own terms, weighted against [`FULL_WEIGHT`].
    pub terms: Vec<Term>,
    middle: bool,
}

impl Spec {
    pub fn bare(shape: Shape) -> Result<Self> {
        if shape.cells() > limits::SIDE * limits::SIDE {
            fail!(
                "a {shape} grid has more cells than the limit of {0}x{0}",
                limits::SIDE
            );
        }
        let givens = vec![None; shape.cells()];
        let with = Vec::new();
        let terms = Vec::new();
        Ok(Self {
            family: None,
            shape,
            with,
            blocks: None,
            values: None,
            sum: None,
            givens,
            terms,
            middle: false,
        })
    }

    pub fn of_family(family: Family, side: usize) -> Result<Self> {
        let limit = match family {
            Family::Sudoku => limits::SUDOKU_SIDE,
            Family::Latin => limits::LATIN_SIDE,
            _ => limits::SIDE,
        };
        if !(1..=limit).contains(&side) {
            fail!("the side of a {family} grid must be from 1 to {limit}");
        }
        Ok(Self {
            family: Some(family),
            ..Self::bare(Shape::square(side))?
        })
    }

    /// A preset, `FAMILY:N` or `magicN`; `None` for any other word.
    pub fn named(name: &str) -> Result<Option<Self>> {
        if let Some(preset) = PRESETS.iter().find(|preset| preset.name == name) {
            let mut spec = Self::of_family(preset.family, preset.side)?;
            spec.blocks = preset.blocks;
            spec.middle = preset.middle;
            for (given, symbol) in spec.givens.iter_mut().zip(preset.givens.chars()) {
                *given = symbol.to_digit(10).map(i64::from);
            }
            return Ok(Some(spec));
        }
        let is_number =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let short = name
            .strip_prefix("magic")
            .filter(|side| is_number(side))
            .map(|side| ("magic", side));
        let Some((family, side)) = short.or(name.split_once(':')) else {
            return Ok(None);
        };
        let Ok(family) = family.parse::<Family>() else {
            return Ok(None);
        };
        if !is_number(side) {
            fail!(
                "{} is not a side; write a whole number, as in {family}:8",
                quoted(side)
            );
        }
        Self::of_family(family, side.parse().unwrap_or(usize::MAX)).map(Some)
    }

    pub fn has_digits(&self) -> bool {
        self.family.is_some_and(Family::has_digits)
    }

    pub fn build(&self, name: String) -> Result<Puzzle> {
        Puzzle::new(name, Arc::new(self.rules()?), self.givens.clone())
    }

    pub fn rules(&self) -> Result<Rules> {
        self.check_options()?;
        let blocks = self.checked_blocks()?;
        let groups = self.groups(blocks);
        let (pools, mut terms) = if self.has_digits() {
            self.digit_rules(groups, blocks)
        } else {
            self.sum_rules(groups)?
        };
        terms.extend(self.terms.iter().cloned());
        let grain = terms
            .iter()
            .map(|term| term.weight)
            .fold(FULL_WEIGHT, num_integer::gcd);
        for term in terms.iter_mut() {
            term.weight /= grain;
        }
        let alphabet = pools[0].values.iter().copied().dedup().collect();
        let impossible = self.known_impossible(&pools[0].values);
        if self.family == Some(Family::Franklin) && self.shape.rows % 2 == 1 && impossible.is_none()
        {
            fail!("a Franklin square has half rows, and so needs an even side");
        }
        let shape = self.shape;
        let digits = self.has_digits();
        Ok(Rules {
            shape,
            blocks,
            digits,
            pools,
            terms,
            alphabet,
            unit: FULL_WEIGHT / grain,
            impossible,
        })
    }

    fn check_options(&self) -> Result<()> {
        let n = self.shape.rows;
        if self.has_digits() && (self.values.is_some() || self.sum.is_some()) {
            fail!("a sudoku or Latin square holds the digits 1 to {n}; leave out values and sum");
        }
        for &property in &self.with {
            if property.has_digits() && !self.has_digits() {
                fail!("{property} is a property of sudoku only");
            }
            if !property.has_digits() && self.has_digits() {
                fail!(
                    "{property} is a property of magic squares; a sudoku can be diagonal or windoku"
                );
            }
            if n != self.shape.columns {
                fail!("{property} needs a square grid, not {}", self.shape);
            }
            if property == Property::Windoku && (n < 4 || n.isqrt().pow(2) != n) {
                fail!("windoku needs a side of 4, 9, 16, 25 or another square, not {n}");
            }
        }
        Ok(())
    }

    fn checked_blocks(&self) -> Result<Option<Shape>> {
        let n = self.shape.rows;
        let sudoku = self.family == Some(Family::Sudoku);
        let Some(blocks) = self
            .blocks
            .or_else(|| family::default_box(n).filter(|_| sudoku))
        else {
            if sudoku {
                fail!(
                    "a sudoku of side {n} has no rectangular boxes; use latin:{n}, with givens if it has any"
                );
            }
            return Ok(None);
        };
        if !n.is_multiple_of(blocks.rows) || !self.shape.columns.is_multiple_of(blocks.columns) {
            fail!(
                "{blocks} blocks do not tile a {} grid; their rows and columns must divide its sides",
                self.shape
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

    /// Each group once, however many properties name it.
    fn groups(&self, blocks: Option<Shape>) -> Vec<Group> {
        let n = self.shape.rows;
        let mut groups = self.family.map_or(Vec::new(), |family| family.groups(n));
        groups.extend(self.middle.then(|| family::middle_block(n)));
        let (kind, one) = if self.has_digits() {
            ("boxes", "box")
        } else {
            ("blocks", "block")
        };
        groups.extend(
            blocks
                .into_iter()
                .flat_map(|size| family::tiles(kind, one, self.shape, size)),
        );
        groups.extend(
            self.with
                .iter()
                .sorted()
                .dedup()
                .flat_map(|property| property.groups(n)),
        );
        let mut seen = HashSet::new();
        groups.retain(|group| seen.insert(group.cells.clone()));
        groups
    }

    /// A pool is a box or, in a Latin square, a row.
    fn digit_rules(&self, groups: Vec<Group>, boxes: Option<Shape>) -> (Vec<Pool>, Vec<Term>) {
        let n = self.shape.rows;
        let pools = family::tiles(
            "",
            "",
            self.shape,
            boxes.unwrap_or(Shape {
                rows: 1,
                columns: n,
            }),
        )
        .into_iter()
        .map(|group| Pool {
            cells: group.cells,
            values: (1..=n as i64).collect(),
        })
        .collect();
        (
            pools,
            groups
                .into_iter()
                .map(|group| term(group, Rule::Distinct))
                .collect(),
        )
    }

    fn sum_rules(&self, groups: Vec<Group>) -> Result<(Vec<Pool>, Vec<Term>)> {
        let cells = self.shape.cells();
        let values = self
            .values
            .clone()
            .unwrap_or_else(|| (1..=cells as i64).collect());
        if values.len() < cells {
            fail!(
                "{} values cannot fill {cells} cells; give at least {cells}",
                values.len()
            );
        }
        let mut terms = Vec::new();
        if !groups.is_empty() {
            let total = self.total(&values, &groups)?;
            terms.extend(
                groups
                    .into_iter()
                    .map(|group| share(group, 1, total, cells)),
            );
        } else if self.sum.is_some() {
            fail!("a bare grid has no magic sum; state its sums as [[sum]] tables");
        }
        if self.with.contains(&Property::Bimagic) {
            terms.extend(self.squared_lines(&values)?);
        }
        Ok((
            vec![Pool {
                cells: (0..cells).collect(),
                values,
            }],
            terms,
        ))
    }

    /// The total of a solved grid: from the magic sum, the values, or a group that is all given.
    fn total(&self, values: &[i64], groups: &[Group]) -> Result<(i128, i128)> {
        let cells = self.shape.cells() as i128;
        if let Some(sum) = self.sum {
            return Ok((i128::from(sum) * self.shape.rows as i128, 1));
        }
        if values.len() as i128 == cells {
            return Ok((values.iter().map(|&value| i128::from(value)).sum(), 1));
        }
        for group in groups {
            let given: Option<i128> = group
                .cells
                .iter()
                .map(|&cell| self.givens[cell].map(i128::from))
                .sum();
            if let Some(sum) = given {
                return Ok((sum * cells, group.cells.len() as i128));
            }
        }
        fail!(
            "{} values for {cells} cells leave the magic sum open; give it with {SUM}",
            values.len()
        )
    }

    fn squared_lines(&self, values: &[i64]) -> Result<Vec<Term>> {
        let n = self.shape.rows;
        if values.len() > n * n {
            fail!(
                "bimagic needs exactly {} values, as they settle the sum of squares",
                n * n
            );
        }
        if values
            .iter()
            .any(|value| value.abs() > limits::SQUARED_VALUE)
        {
            fail!(
                "bimagic takes values up to the limit of ±{:e}",
                limits::SQUARED_VALUE
            );
        }
        let total = (
            values.iter().map(|&value| i128::from(value).pow(2)).sum(),
            1,
        );
        let lines = if self.family == Some(Family::Magic) {
            Family::Magic
        } else {
            Family::Semimagic
        };
        let squared = |line: Group| Group {
            kind: "squares",
            name: format!("squared {}", line.name),
            ..line
        };
        Ok(lines
            .groups(n)
            .into_iter()
            .map(|line| share(squared(line), 2, total, n * n))
            .collect())
    }

    fn known_impossible(&self, values: &[i64]) -> Option<String> {
        let family = self.family.filter(|family| !family.has_digits())?;
        let n = self.shape.rows;
        if values.len() != n * n {
            return None;
        }
        let total: i128 = values.iter().map(|&value| i128::from(value)).sum();
        if let Some(sum) = self.sum.filter(|&sum| i128::from(sum) * n as i128 != total) {
            return Some(format!(
                "the values add up to {total}, which is not {n} rows of {sum}"
            ));
        }
        // The theorems are about 1..n², and hold for any other arithmetic progression.
        let mut gaps = values.iter().tuple_windows().map(|(a, b)| b - a);
        if !gaps.all(|gap| gap > 0 && gap == values[1] - values[0]) {
            return None;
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

fn term(group: Group, rule: Rule) -> Term {
    Term {
        kind: group.kind,
        name: group.name,
        cells: group.cells,
        weight: FULL_WEIGHT,
        rule,
    }
}

/// The term that asks `group` for its share of a total, given as a fraction, over `cells` cells.
fn share(group: Group, power: u32, (total, parts): (i128, i128), cells: usize) -> Term {
    let total = total * group.cells.len() as i128;
    let parts = parts * cells as i128;
    let common = num_integer::gcd(total, parts);
    term(
        group,
        Rule::Sum {
            power,
            total: total / common,
            parts: parts / common,
        },
    )
}
