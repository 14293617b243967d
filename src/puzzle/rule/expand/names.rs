//! Looks up what a rule refers to: cells, loop variables, labels and tables.

use itertools::Itertools;

use super::Expander;
use super::numbers::number_at;
use crate::base::error::quoted;
use crate::base::message::option::{DATA, LABELS};
use crate::formula::Range;
use crate::puzzle::Table;
use crate::puzzle::rule::compile;
use crate::puzzle::rule::expanded::{Form, Number};
use crate::puzzle::rule::syntax::{COLUMNS, Expression, Flaw, GRID, Place, ROWS};

/// An error lists at most this many of the names or labels that there are.
const MOST_LISTED: usize = 12;

impl<'p, 'r> Expander<'_, 'p, 'r> {
    pub(super) fn named(
        &mut self,
        name: &str,
        indices: &'r [Expression],
        at: usize,
    ) -> Result<Form, Flaw> {
        if let Some(value) = self.variable(name).or_else(|| self.side(name)) {
            return match indices {
                [] => Ok(Form::Constant(value)),
                _ => Err(Flaw::new(
                    at,
                    format!("{name} is a single number, and takes no index"),
                )),
            };
        }
        if name.eq_ignore_ascii_case(GRID) {
            let place = self.indexed_place(indices, at)?;
            return self.cell(place, at);
        }
        match self.table(name) {
            Some(table) => self.entry(name, table, indices, at),
            None => Err(Flaw::new(at, self.unknown(name))),
        }
    }

    fn variable(&self, name: &str) -> Option<i64> {
        Some(self.variables.iter().rfind(|(own, _)| *own == name)?.1)
    }

    fn side(&self, name: &str) -> Option<i64> {
        let shape = self.scope.spec.shape;
        let mut sides = [(ROWS, shape.rows), (COLUMNS, shape.columns)].into_iter();
        Some(sides.find(|(own, _)| own.eq_ignore_ascii_case(name))?.1 as i64)
    }

    /// A loop variable hides a table of its name.
    pub(super) fn table(&mut self, name: &str) -> Option<&'p Table> {
        let found = self.scope.spec.data.get_key_value(name);
        let (name, table) = found.filter(|_| self.variable(name).is_none())?;
        self.scope.used_tables.insert(name);
        Some(table)
    }

    fn unknown(&self, name: &str) -> String {
        let variables = self.variables.iter().map(|(name, _)| *name);
        let tables = self.scope.spec.data.keys().map(String::as_str);
        let known = [GRID, ROWS, COLUMNS]
            .into_iter()
            .chain(variables)
            .chain(tables);
        let remedy = match self.scope.labels.all().contains(name) {
            true => format!("write the label in quotes, as \"{name}\""),
            false => format!(
                "give it a loop, or a table with {DATA}; the names are {}",
                listed(known)
            ),
        };
        format!("{} is an unknown name; {remedy}", quoted(name))
    }

    pub(super) fn value_of_label(&self, label: &str, at: usize) -> Result<i64, Flaw> {
        let labels = self.scope.labels;
        // The second of two squares may have labels of its own.
        let cells = [0, self.scope.spec.shape.cells() - 1];
        let mut values = cells
            .into_iter()
            .filter_map(|cell| labels.value(cell, label));
        let cause = match values.all_equal_value() {
            Ok(value) => return Ok(value),
            Err(_) if labels.is_empty() => format!("is no label, as there are none; give {LABELS}"),
            Err(_) if labels.all().contains(label) => {
                "names different values in the two squares".into()
            }
            Err(_) => format!("is no label; those are {}", listed(labels.all().unique())),
        };
        Err(Flaw::new(at, format!("{} {cause}", quoted(label))))
    }

    fn indexed_place(&mut self, indices: &'r [Expression], at: usize) -> Result<Place, Flaw> {
        const INDEX: &str = "an index of x";
        let shape = self.scope.spec.shape;
        match indices {
            [row, column] => {
                let (row, column) = (self.constant(row, INDEX)?, self.constant(column, INDEX)?);
                self.place(row, column, at, || format!("x[{row}, {column}]"))
            }
            [index] => {
                let index = self.constant(index, INDEX)?;
                let spelled = || format!("x[{index}]");
                if !(1..=shape.cells() as i64).contains(&index) {
                    let cells = shape.cells();
                    return Err(Flaw::new(
                        at,
                        format!("x[{index}] lies outside the {shape} grid, of x[1] to x[{cells}]"),
                    ));
                }
                let columns = shape.columns as i64;
                self.place(
                    (index - 1) / columns + 1,
                    (index - 1) % columns + 1,
                    at,
                    spelled,
                )
            }
            _ => Err(Flaw::new(
                at,
                "a cell is x[row, column], or x[i] in reading order",
            )),
        }
    }

    /// The place in a row and a column that count from 1. `spelled` names it for an error.
    pub(super) fn place(
        &self,
        row: i64,
        column: i64,
        at: usize,
        spelled: impl Fn() -> String,
    ) -> Result<Place, Flaw> {
        let shape = self.scope.spec.shape;
        let cause = match shape.cell_at((row, column)) {
            _ if row < 1 || column < 1 => {
                "lies outside the grid, as rows and columns are counted from 1".into()
            }
            None if !self.is_everywhere => format!("lies outside the {shape} grid"),
            Some(cell) if !self.is_everywhere && self.scope.is_outside(cell) => {
                "lies in none of the sudoku".into()
            }
            _ => return Ok((row as usize - 1, column as usize - 1)),
        };
        Err(Flaw::new(at, format!("{} {cause}", spelled())))
    }

    pub(super) fn cell(&mut self, place: Place, at: usize) -> Result<Form, Flaw> {
        self.grow(at)?;
        self.expansion.places.push(place);
        Ok(Form::Cell(place, self.scope.values.magnitude()))
    }

    /// The entries of a list, or the rows of a matrix.
    pub(super) fn length(&mut self, name: &Expression) -> Result<i64, Flaw> {
        match name.bare_name().and_then(|name| self.table(name)) {
            Some(table) if table.is_list() => Ok(table.entries().len() as i64),
            Some(table) => Ok(table.shape.rows as i64),
            None => Err(Flaw::new(name.at, "expected the name of a table")),
        }
    }

    fn entry(
        &mut self,
        name: &str,
        table: &Table,
        indices: &'r [Expression],
        at: usize,
    ) -> Result<Form, Flaw> {
        let shape = table.shape;
        let one = || number_at(at, Form::Constant(1));
        let mut index = |index, length| self.index(index, length, name, table);
        let (row, column) = match indices {
            [] if shape.cells() == 1 => return Ok(Form::Constant(table.entries()[0])),
            [only] if shape.rows == 1 => (one()?, index(only, shape.columns)?),
            [only] if shape.columns == 1 => (index(only, shape.rows)?, one()?),
            [row, column] => (index(row, shape.rows)?, index(column, shape.columns)?),
            _ => {
                let wanted = if table.is_list() { "i" } else { "i, j" };
                return Err(Flaw::new(
                    at,
                    format!(
                        "{name} is {}, whose entries are {name}[{wanted}]",
                        table.description()
                    ),
                ));
            }
        };
        Ok(Form::Entry((table.clone(), row, column).into()))
    }

    /// Fails unless it is sure to be from 1 to `length`.
    fn index(
        &mut self,
        index: &'r Expression,
        length: usize,
        name: &str,
        table: &Table,
    ) -> Result<Number, Flaw> {
        let number = self.number(index)?;
        let Range { least, most } = match number.as_constant() {
            Some(value) => Range::only(value),
            None => compile::range(&number, self.scope.values),
        };
        if least >= 1 && most <= length as i64 {
            return Ok(number);
        }
        let found = match least == most {
            true => format!("is {least}"),
            false => format!("could be {least} to {most}"),
        };
        let table = table.description();
        Err(Flaw::new(
            index.at,
            format!("{name} is {table}, so this index must be from 1 to {length}, but it {found}"),
        ))
    }
}

fn listed<'n>(mut names: impl Iterator<Item = &'n str>) -> String {
    let first = names.by_ref().take(MOST_LISTED).join(", ");
    let more = if names.next().is_some() { ", ..." } else { "" };
    first + more
}
