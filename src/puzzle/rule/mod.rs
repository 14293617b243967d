//! Rules in the small language of `docs/rules.md`.
//!
//! A [`StatedRule`] is text. It is parsed and checked, and gives a [`Rule`] for each place where it holds. The
//! verifier judges those as they were written. The search gets the terms that they are compiled to.

mod balance;
mod check;
mod compile;
mod parse;
mod placement;
pub mod syntax;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::design::{self, Balance};
use super::kinds::interned;
use super::{FULL_WEIGHT, Group, Property, Shape, Spec, Term};
use crate::base::error::{Error, Result, fail, quoted};
use crate::base::limits;
use check::Parts;
use placement::Placement;
use syntax::{Condition, Flaw, Place};

/// The kind of a rule that names none, unless it is that of a property.
const RULES: &str = "rules";

/// The name of a rule that holds everywhere ends in at most this many of its cells.
const MOST_NAMED_CELLS: usize = 4;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StatedRule {
    pub text: String,
    /// Whether it holds at every shift, turn and mirror image.
    pub is_everywhere: bool,
    pub source: Source,
    /// In thousandths. `None` is a weight of 1.
    #[serde(default)]
    pub weight: Option<i64>,
    #[serde(default)]
    pub kind: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// The user wrote it as an option.
    Option,
    /// The user wrote it on this line of a puzzle file.
    Line(usize),
    /// It spells out a property, or a part of a published puzzle. It goes by this name, such as `cage at r1c1`.
    Named(String),
}

/// A rule at one place in the grid.
#[derive(Debug, Clone)]
pub struct Rule {
    pub kind: &'static str,
    pub name: String,
    /// In the unit of the weights of terms.
    pub weight: i64,
    pub condition: Arc<Condition>,
    placement: Placement,
    is_of_design: bool,
}

impl Rule {
    /// The cell that stands for a place in its condition.
    pub fn cell(&self, place: Place, shape: Shape) -> usize {
        self.placement.cell(place, shape)
    }

    /// Terms whose costs add up to the rule's.
    pub fn terms(&self, shape: Shape) -> impl Iterator<Item = Term> {
        let cost = compile::cost(&self.condition, &|place| self.cell(place, shape));
        compile::terms(cost).into_iter().map(|(cells, constraint)| {
            let group = Group {
                kind: self.kind,
                name: self.name.clone(),
                cells,
            };
            Term {
                is_of_rule: true,
                is_of_design: self.is_of_design,
                ..Term::new(group, constraint, self.weight)
            }
        })
    }
}

impl StatedRule {
    pub fn new(text: String, is_everywhere: bool, source: Source) -> Self {
        Self {
            text,
            is_everywhere,
            source,
            weight: None,
            kind: None,
        }
    }

    pub fn named(name: String, text: String) -> Self {
        Self::new(text, false, Source::Named(name))
    }

    /// Cells that differ, and that may have a total. It is named after `what` it is, and after its first cell.
    pub fn cage(what: &str, cells: &[usize], total: Option<i64>, shape: Shape) -> Self {
        let list = cells
            .iter()
            .unique()
            .map(|&cell| shape.name(cell))
            .join(", ");
        let sum = total.map_or(String::new(), |total| {
            format!(" and sum({list}) == {total}")
        });
        Self::named(
            format!("{what} at {}", shape.name(cells[0])),
            format!("distinct({list}){sum}"),
        )
    }

    pub fn in_words(&self) -> String {
        parse::parse(&self.text).map_or_else(
            |_| self.text.clone(),
            |condition| words::condition(&condition),
        )
    }

    pub fn name(&self) -> String {
        let text = quoted(self.text.trim());
        match &self.source {
            Source::Option => format!("rule {text}"),
            Source::Line(line) => format!("rule {text} on line {line}"),
            Source::Named(name) => name.clone(),
        }
    }

    fn error(&self, Flaw { at, cause }: Flaw) -> Error {
        let (before, rest) = self.text.split_at(at);
        let place = match rest {
            "" => "at its end".to_owned(),
            _ => format!(
                "at character {}, {}",
                before.chars().count() + 1,
                quoted(rest)
            ),
        };
        Error::new(format!("{}: {place}: {cause}", self.name()))
    }
}

/// The rules of a puzzle's design and properties, and then its own. `largest` is the greatest magnitude of a value.
pub fn of_spec(spec: &Spec, largest: i64) -> Result<Vec<Rule>> {
    let mut placer = Placer {
        shape: spec.shape,
        outside: spec.outside(),
        largest,
        rules: Vec::new(),
        size: 0,
    };
    let balances = spec
        .family
        .map(|family| design::balances(family, spec.shape));
    for balance in balances.into_iter().flatten() {
        placer.rules.push(of_balance(&balance, spec, largest)?);
    }
    for property in spec.with.iter().sorted().dedup() {
        if let Some((kind, text)) = property.rule() {
            let stated = StatedRule {
                is_everywhere: true,
                ..StatedRule::named(format!("{property} rule"), text.into())
            };
            placer.add(&stated, kind)?;
            // A king's other moves are along a row or a column, whose cells differ only within one sudoku.
            if *property == Property::AntiKing {
                for (a, b) in spec.neighbours_between_sudokus() {
                    let [a, b] = [a, b].map(|cell| spec.shape.name(cell));
                    let name = format!("{property} rule at {a} {b}");
                    placer.add(&StatedRule::named(name, format!("{a} != {b}")), kind)?;
                }
            }
        }
    }
    for stated in &spec.rules {
        let kind = stated.kind.as_deref().map_or(RULES, interned);
        if placer.add(stated, kind)? == 0 {
            fail!("{} fits nowhere in the {} grid", stated.name(), spec.shape);
        }
    }
    Ok(placer.rules)
}

/// The limit on a design's side bounds its balance, so the limits on the size of rules do not apply.
fn of_balance(balance: &Balance, spec: &Spec, largest: i64) -> Result<Rule> {
    let values = spec.listed_values().unwrap_or_default();
    let base = values[values.len() - 1] - values[0] + 1;
    let condition = |tuples| balance::condition(tuples, balance.most, spec.shape, base);
    // All tuples are alike, so the first shows whether any could overflow.
    check::check(&condition(&balance.tuples[..1]), largest)
        .map_err(|flaw| Error::new(format!("{}: {}", balance.name, flaw.cause)))?;
    Ok(Rule {
        kind: balance.kind,
        name: balance.name.clone(),
        weight: FULL_WEIGHT,
        condition: Arc::new(condition(&balance.tuples)),
        placement: Placement::default(),
        is_of_design: true,
    })
}

struct Placer {
    shape: Shape,
    /// [`Spec::outside`].
    outside: Vec<bool>,
    largest: i64,
    rules: Vec<Rule>,
    /// The numbers and cells of the rules so far.
    size: usize,
}

impl Placer {
    /// Returns at how many places the rule holds.
    fn add(&mut self, stated: &StatedRule, kind: &'static str) -> Result<usize> {
        let error = |flaw| stated.error(flaw);
        let condition = Arc::new(parse::parse(&stated.text).map_err(error)?);
        let parts = check::check(&condition, self.largest).map_err(error)?;

        let rule = Rule {
            kind,
            name: stated.name(),
            weight: stated.weight.unwrap_or(FULL_WEIGHT),
            condition,
            placement: Placement::default(),
            is_of_design: false,
        };
        if !stated.is_everywhere || parts.cells.is_empty() {
            self.check_cells(&parts).map_err(error)?;
            self.push(rule, parts.size)?;
            return Ok(1);
        }

        let shape = self.shape;
        let places = parts
            .cells
            .iter()
            .map(|&(place, _)| place)
            .unique()
            .collect_vec();
        let before = self.rules.len();
        let outside = self.outside.clone();
        let is_inside = move |cell: usize| outside.get(cell) != Some(&true);
        for placement in placement::everywhere(&rule.condition, &places, shape, is_inside) {
            let cells = places.iter().map(|&place| placement.cell(place, shape));
            let first_cells = cells
                .take(MOST_NAMED_CELLS)
                .map(|cell| shape.name(cell))
                .join(" ");
            let name = format!("{} at {first_cells}", rule.name);
            self.push(
                Rule {
                    name,
                    placement,
                    condition: rule.condition.clone(),
                    ..rule
                },
                parts.size,
            )?;
        }
        Ok(self.rules.len() - before)
    }

    fn is_outside(&self, cell: usize) -> bool {
        self.outside.get(cell) == Some(&true)
    }

    fn check_cells(&self, parts: &Parts) -> Result<(), Flaw> {
        let shape = self.shape;
        for &((row, column), at) in &parts.cells {
            let cause = if row >= shape.rows || column >= shape.columns {
                format!("r{}c{} lies outside the {shape} grid", row + 1, column + 1)
            } else if self.is_outside(row * shape.columns + column) {
                format!("r{}c{} lies in none of the sudoku", row + 1, column + 1)
            } else {
                continue;
            };
            return Err(Flaw::new(at, cause));
        }
        Ok(())
    }

    fn push(&mut self, rule: Rule, size: usize) -> Result<()> {
        self.size += size;
        if self.rules.len() == limits::RULES || self.size > limits::TERM_CELLS {
            fail!(
                "with {}, the rules pass the limit of {} rules with {} numbers and cells in all",
                rule.name,
                limits::RULES,
                limits::TERM_CELLS
            );
        }
        self.rules.push(rule);
        Ok(())
    }
}
