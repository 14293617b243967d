//! Rules in the small language of `docs/language.md`.
//!
//! A [`StatedRule`] is text. It is parsed and expanded, and gives a [`Rule`] for each of its instances at each place
//! where it holds. The verifier evaluates those directly. The search gets the terms that they are compiled to.

mod balance;
mod compile;
mod evaluate;
mod expand;
mod expanded;
#[cfg(test)]
mod loop_tests;
mod membership;
mod parse;
mod placement;
mod quantity;
pub mod syntax;
#[cfg(test)]
mod tests;
mod words;

use std::iter::once;
use std::sync::Arc;

use itertools::{Either, Itertools};
use serde::{Deserialize, Serialize};

use super::design::{self, Balance};
use super::kinds::interned;
use super::{FULL_WEIGHT, Group, Labels, Property, Shape, Spec, Term};
use crate::base::error::{Error, Result, fail, quoted};
use crate::base::message::{Message, message};
use crate::formula::Range;
use evaluate::Evaluator;
use expand::{Expansion, Scope};
use expanded::Condition;
use placement::Placement;
pub use quantity::Quantity;
use syntax::{Flaw, Place};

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

/// An instance of a rule, at one place in the grid.
#[derive(Debug, Clone)]
pub struct Rule {
    pub kind: &'static str,
    pub name: String,
    /// In the unit of the weights of terms.
    pub weight: i64,
    condition: Arc<Condition>,
    placement: Placement,
    /// [`Balance::unavoidable`].
    unavoidable: i64,
    pub is_of_design: bool,
}

impl Rule {
    /// The cell that stands for a place in its condition.
    fn cell(&self, place: Place, shape: Shape) -> usize {
        self.placement.cell(place, shape)
    }

    /// The verifier's cost, which is 0 exactly if the rule holds.
    pub fn cost(&self, grid: &[i64], shape: Shape) -> i128 {
        let cost = Evaluator(|place| grid[self.cell(place, shape)]).cost(&self.condition);
        (cost - i128::from(self.unavoidable)).max(0)
    }

    /// Terms whose costs add up to the rule's.
    pub fn terms(&self, shape: Shape) -> impl Iterator<Item = Term> {
        let mut cost = compile::cost(&self.condition, &|place| self.cell(place, shape));
        if self.unavoidable > 0 {
            cost = cost.excess_over(self.unavoidable);
        }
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

    pub fn name(&self) -> String {
        let text = quoted(self.text.trim());
        match &self.source {
            Source::Option => format!("rule {text}"),
            Source::Line(line) => format!("rule {text} on line {line}"),
            Source::Named(name) => name.clone(),
        }
    }
}

/// The error for a flaw in a text that goes by `name`.
fn error(name: &str, text: &str, Flaw { at, cause, turn }: Flaw) -> Error {
    let (before, rest) = text.split_at(at);
    let place = match rest {
        "" => "at its end".to_owned(),
        _ => format!(
            "at character {}, {}",
            before.chars().count() + 1,
            quoted(rest)
        ),
    };
    Error::new(format!("{name}: {place}{turn}: {cause}"))
}

/// A rule or an objective in words.
pub fn in_words(text: &str) -> String {
    parse::parse(text).map_or_else(|_| text.to_owned(), |parsed| words::of(&parsed))
}

/// All that a puzzle states in the language.
pub struct Expanded {
    /// Those of its design and properties, and then its own.
    pub rules: Vec<Rule>,
    pub objective: Option<Quantity>,
    /// They say what has no effect.
    pub notes: Vec<Message>,
}

pub fn of_spec(spec: &Spec, labels: &Labels, values: Range) -> Result<Expanded> {
    let mut placer = Placer {
        shape: spec.shape,
        scope: Scope::new(spec, labels, values),
        rules: Vec::new(),
        size: 0,
        notes: Vec::new(),
    };
    let balances = spec
        .family
        .map(|family| design::balances(family, spec.shape, &spec.soft));
    for balance in balances.into_iter().flatten() {
        placer.rules.push(of_balance(&balance, spec.shape, values)?);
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
        placer.add(stated, kind)?;
    }
    let mut objective = None;
    if let Some(stated) = &spec.objective {
        let expand = |parsed| placer.scope.expand_objective(&parsed);
        let number = parse::parse(&stated.text).and_then(expand);
        let number = number.map_err(|flaw| error(&stated.name(), &stated.text, flaw))?;
        if number.as_constant().is_some() {
            placer
                .notes
                .push(message!("{} depends on no cell", stated.name()));
        }
        objective = Some(Quantity {
            number: number.into(),
            shape: spec.shape,
        });
    }
    let unused = placer.scope.unused_tables();
    placer
        .notes
        .extend(unused.map(|name| message!("no rule uses the table {name}")));
    Ok(Expanded {
        rules: placer.rules,
        objective,
        notes: placer.notes,
    })
}

/// The limit on a design's side bounds its balance, so the limits on the size of rules do not apply.
fn of_balance(balance: &Balance, shape: Shape, values: Range) -> Result<Rule> {
    let condition = balance::condition(balance, shape, values)
        .map_err(|overflow| Error::new(format!("{}: {}", balance.name, overflow.cause())))?;
    Ok(Rule {
        kind: balance.kind,
        name: balance.name.clone(),
        weight: FULL_WEIGHT,
        condition: Arc::new(condition),
        placement: Placement::default(),
        unavoidable: balance.unavoidable as i64,
        is_of_design: true,
    })
}

struct Placer<'p> {
    shape: Shape,
    scope: Scope<'p>,
    rules: Vec<Rule>,
    /// The numbers and cells of the rules so far.
    size: usize,
    notes: Vec<Message>,
}

impl Placer<'_> {
    fn add(&mut self, stated: &StatedRule, kind: &'static str) -> Result<()> {
        let expand = |rule| self.scope.expand(&rule, stated.is_everywhere);
        let expansion = parse::parse(&stated.text).and_then(expand);
        let Expansion {
            instances,
            size,
            mut places,
        } = expansion.map_err(|flaw| error(&stated.name(), &stated.text, flaw))?;
        let name = stated.name();
        let is_named = matches!(stated.source, Source::Named(_));
        if !is_named
            && instances
                .iter()
                .all(|own| own.condition.truth() == Some(true))
        {
            self.notes.push(message!(
                "{name} asks nothing of any cell, and so always holds"
            ));
        }
        let (turns, conditions): (Vec<_>, Vec<_>) = instances
            .into_iter()
            .map(|own| (own.turn, Arc::new(own.condition)))
            .unzip();

        let shape = self.shape;
        places = match stated.is_everywhere {
            true => places.into_iter().unique().collect(),
            false => Vec::new(),
        };
        let is_inside = |cell| !self.scope.is_outside(cell);
        let mut placements = match places.is_empty() {
            true => Either::Left(once(Placement::default())),
            false => Either::Right(placement::everywhere(
                &conditions,
                &places,
                shape,
                is_inside,
            )),
        }
        .peekable();
        if placements.peek().is_none() && !is_named {
            fail!("{name} fits nowhere in the {shape} grid");
        }
        for placement in placements {
            let cells = places.iter().take(MOST_NAMED_CELLS);
            let cells = cells
                .map(|&place| shape.name(placement.cell(place, shape)))
                .join(" ");
            let at = if cells.is_empty() { "" } else { " at " };
            self.size += size;
            if let Err(cause) = expand::check_total(self.rules.len() + conditions.len(), self.size)
            {
                fail!("with {name}{at}{cells}, {cause}");
            }
            self.rules
                .extend(turns.iter().zip(&conditions).map(|(turn, condition)| Rule {
                    kind,
                    name: format!("{name}{at}{cells}{turn}"),
                    weight: stated.weight.unwrap_or(FULL_WEIGHT),
                    condition: condition.clone(),
                    placement,
                    unavoidable: 0,
                    is_of_design: false,
                }));
        }
        Ok(())
    }
}
