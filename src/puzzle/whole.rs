//! A whole puzzle: its structure, with a name and givens.

use std::sync::Arc;

use itertools::Itertools;

use super::origin::Origin;
use super::spec::{Spec, Values};
use super::{Constraint, Family, Grid, Structure, Term};
use crate::base::choice::Choice;
use crate::base::error::{At, Result, fail};
use crate::base::limits;
use crate::base::message::Message;
use crate::base::message::option::{START, VALUES};
use crate::base::observer::Observer;
use crate::base::record::{Field, Record};
use crate::base::words::shortened;
use crate::math::seed::Hash;

/// A grid to fill, with its givens and the properties that a solution must have.
///
/// Parse one from a preset (`magic10`), a family (`franklin:8`) or the text of one sudoku, or state
/// any other with [`Puzzle::from_toml`]. [`PuzzleOptions`](crate::PuzzleOptions) reads files.
#[derive(Debug, Clone)]
pub struct Puzzle {
    pub(crate) name: String,
    /// Shared by all puzzles of one file.
    pub(crate) structure: Arc<Structure>,
    pub(crate) givens: Grid,
    /// A sudoku's pencil marks: for each cell, as bits, the ranks that it may hold.
    pub(crate) marks: Option<Vec<u64>>,
    pub(crate) origin: Origin,
}

impl Puzzle {
    /// The name that results carry.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name as it heads a text or a figure.
    pub(crate) fn title(&self) -> String {
        shortened(&self.name)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.structure.shape.rows
    }

    /// The length of a row, by which [`Outcome::grid`](crate::Outcome::grid) is laid out.
    pub fn columns(&self) -> usize {
        self.structure.shape.columns
    }

    /// The cells that are fixed in advance, row by row, with `None` for a blank.
    pub fn givens(&self) -> &[Option<i64>] {
        &self.givens
    }

    /// The values to place, ascending and with their repeats. For a sudoku, a design, or a grid with several
    /// [`Pools`](crate::Pools), they are those of one pool, such as a row. `None` if the puzzle takes any values.
    pub fn values(&self) -> Option<Vec<i64>> {
        self.structure.spec.listed_values()
    }

    /// The names of the different values, in ascending order of those. Any further ones are for the second square of a
    /// Graeco-Latin square. It is empty if the puzzle has no labels.
    pub fn labels(&self) -> Vec<&str> {
        let stated = self.structure.spec.labels.len();
        self.structure.labels.all().take(stated).collect()
    }

    /// What was assumed or left unused in reading the puzzle, which its user should be shown. A note that
    /// holds for a whole file comes only with the first puzzle that it concerns.
    pub fn notes(&self) -> &[Message] {
        &self.origin.notes
    }

    /// Tells an observer each of its [notes](Puzzle::notes).
    pub fn show_notes(&self, observer: &dyn Observer) {
        for note in self.notes() {
            observer.note(note);
        }
    }

    /// Fails if a given is not among the values, or the start is no grid of the puzzle.
    pub(crate) fn new(name: String, structure: Arc<Structure>, givens: Grid) -> Result<Self> {
        for (cell, given) in givens.iter().enumerate() {
            let Some(value) = *given else { continue };
            let place = || structure.shape.name(cell);
            if structure.is_outside(cell) {
                fail!(
                    "the given {value} at {} lies in none of the sudoku",
                    place()
                );
            }
            if value.unsigned_abs() > limits::VALUE as u64 {
                fail!(
                    "the given {value} at {} is beyond the limit of ±{:e}",
                    place(),
                    limits::VALUE
                );
            }
            if !structure.takes_any_values() && structure.rank(value).is_none() {
                let remedy = if structure.digits {
                    String::new()
                } else {
                    format!("; try {VALUES} any")
                };
                fail!(
                    "the given {value} at {} is not one of the puzzle's values{remedy}",
                    place()
                );
            }
        }
        let puzzle = Self {
            name,
            structure,
            givens,
            marks: None,
            origin: Origin::default(),
        };
        if let Some(start) = &puzzle.structure.spec.start {
            puzzle.check_state(start).at(START)?;
        }
        Ok(puzzle)
    }

    pub(crate) fn of_spec(name: String, spec: Spec) -> Result<Self> {
        let givens = spec.givens.clone();
        Self::new(name, Arc::new(Structure::new(spec)?), givens)
    }

    /// Fails unless the puzzle states a finite set of solutions. `work` names what needs that, such as "a count".
    pub(crate) fn check_listed(&self, work: &str) -> Result<()> {
        self.check_is_set_of_solutions(work)?;
        self.check_has_list(work)
    }

    fn check_has_list(&self, work: &str) -> Result<()> {
        if self.structure.takes_any_values() {
            fail!(
                "{work} needs a list of {VALUES}, as with any values there may be no end of solutions"
            );
        }
        Ok(())
    }

    /// The same, and also if it has more different values than an enumeration takes.
    pub(crate) fn check_enumerable(&self, work: &str) -> Result<()> {
        self.check_is_set_of_solutions(work)?;
        self.check_has_few_values(work)
    }

    /// Fails if it takes any values, or more than an enumeration takes.
    pub(crate) fn check_has_few_values(&self, work: &str) -> Result<()> {
        self.check_has_list(work)?;
        if self.structure.alphabet.len() > limits::EXACT_VALUES {
            fail!(
                "{work} takes up to {} different values",
                limits::EXACT_VALUES
            );
        }
        Ok(())
    }

    /// A value as people see it: its label, or else the symbol that the input had for it.
    pub(crate) fn show(&self, cell: usize, value: i64) -> String {
        let label = self.structure.labels.label(cell, value);
        label.map_or_else(|| self.origin.symbols.show(value), str::to_owned)
    }

    /// Adds what a program needs to put a grid into the long format, if the puzzle has labels or is a pair of squares.
    pub(crate) fn with_labels(&self, mut record: Record) -> Record {
        let structure = &self.structure;
        let is_pair = structure.spec.squares() > 1;
        if is_pair {
            record = record.with("squares", structure.spec.squares() as u64);
        }
        if structure.labels.is_empty() {
            return record;
        }
        let entry = |(label, value): (&str, i64)| {
            let entry = Record::default()
                .with("value", Field::Integer(value))
                .with("label", label);
            match is_pair {
                true => entry.with(
                    "second",
                    structure.labels.label(self.givens.len() - 1, value),
                ),
                false => entry,
            }
        };
        record.with(
            "labels",
            Field::List(structure.labels.of_cell(0).map(entry).collect()),
        )
    }

    /// The same givens under changed options, if those fit together.
    pub(crate) fn restated(&self, change: impl FnOnce(&mut Spec)) -> Option<Self> {
        let mut spec = self.structure.spec.clone();
        spec.givens.clone_from(&self.givens);
        change(&mut spec);
        Self::of_spec(self.name.clone(), spec).ok()
    }

    /// The same with further terms, which are for a search alone: they are not saved, and a restated puzzle loses them.
    pub(crate) fn with_terms(&self, terms: Vec<Term>) -> Self {
        let mut restricted = self.clone();
        let structure = Arc::make_mut(&mut restricted.structure);
        // The term of a bound stays the last.
        let place = structure.terms.len() - usize::from(structure.has_term_of_bound());
        structure.terms.splice(place..place, terms);
        structure.network.take();
        restricted
    }

    /// The same with any values, if it has a list of them.
    pub(crate) fn with_any_values(&self) -> Option<Self> {
        if self.structure.takes_any_values() {
            return None;
        }
        self.restated(|spec| spec.values = Values::Any)
    }

    /// A hash of all that defines the puzzle. It tells apart different puzzles under one name, and
    /// is stored in hit-time files, so it must not change between releases.
    pub(crate) fn fingerprint(&self) -> u64 {
        let structure = &*self.structure;
        let mut hash = Hash::default();
        let cells =
            |hash: &mut Hash, cells: &[usize]| hash.list(cells.iter().map(|&cell| cell as u64));
        hash.list([structure.shape.columns as u64, structure.unit as u64]);
        hash.list(
            self.givens
                .iter()
                .map(|given| given.unwrap_or(i64::MIN) as u64),
        );
        for pool in &structure.pools {
            cells(&mut hash, &pool.cells);
            let values = if structure.takes_any_values() {
                &[]
            } else {
                &pool.values[..]
            };
            hash.list(values.iter().map(|&value| value as u64));
        }
        let objective = structure.objective.as_deref();
        let soft_terms = objective.into_iter().flat_map(|own| &own.soft_terms);
        for term in structure
            .terms
            .iter()
            .chain(soft_terms)
            .filter(|term| !term.is_of_rule)
        {
            cells(&mut hash, &term.cells);
            hash.word(term.weight as u64);
            match term.constraint {
                Constraint::Sum(sum) => {
                    hash.list([sum.power.into(), sum.total as u64, sum.parts as u64])
                }
                Constraint::SameSum(same) => {
                    cells(&mut hash, &structure.target_groups[same.target].cells);
                    hash.list([same.own as u64, same.other as u64]);
                }
                Constraint::Distinct | Constraint::Rule(_) => {}
            }
        }
        // Rules go by their text, as a later release may compile them to other terms.
        let of_properties = structure
            .spec
            .with
            .iter()
            .sorted()
            .dedup()
            .filter_map(|property| property.rule());
        let own = structure
            .spec
            .rules
            .iter()
            .map(|rule| (rule.text.as_str(), rule.is_everywhere));
        for (text, is_everywhere) in of_properties.map(|(_, text)| (text, true)).chain(own) {
            hash.list(text.chars().filter(|c| !c.is_whitespace()).map(u64::from));
            hash.word(is_everywhere.into());
        }
        let text = |hash: &mut Hash, text: &str| hash.list(text.bytes().map(u64::from));
        for (name, table) in &structure.spec.data {
            text(&mut hash, name);
            hash.word(table.shape.columns as u64);
            hash.list(table.entries().iter().map(|&entry| entry as u64));
        }
        // Labels change a puzzle only if a rule quotes one.
        let spec = &structure.spec;
        let texts = spec
            .rules
            .iter()
            .map(|rule| &rule.text)
            .chain(spec.objective.iter().map(|own| &own.text));
        let quoting = texts.filter(|rule| rule.contains(['"', '\''])).join("\n");
        if !quoting.is_empty() {
            text(&mut hash, &quoting);
            structure
                .labels
                .all()
                .for_each(|label| text(&mut hash, label));
        }
        if structure
            .rules
            .iter()
            .any(|rule| rule.weight != structure.unit)
        {
            hash.list(structure.rules.iter().map(|rule| rule.weight as u64));
        }
        if let Some(family @ (Family::Youden | Family::Williams | Family::Graeco)) =
            structure.spec.family
        {
            text(&mut hash, family.name());
        }
        if let Some(marks) = &self.marks {
            hash.list(marks.iter().copied());
        }
        if let Some(objective) = objective {
            let stated = spec
                .objective
                .iter()
                .flat_map(|own| own.text.split_whitespace());
            text(&mut hash, &stated.collect::<String>());
            text(&mut hash, &spec.soft.iter().sorted().dedup().join(","));
            hash.word(objective.scale.sign() as u64);
            hash.list(objective.soft_rules.iter().map(|rule| rule.weight as u64));
            hash.list(structure.bound.map(|bound| bound as u64));
        }
        if let Some(function) = &spec.function {
            text(&mut hash, &function.name);
        }
        if let Some(start) = &spec.start {
            hash.list(start.iter().map(|&value| value as u64));
        }
        hash.finish()
    }
}
