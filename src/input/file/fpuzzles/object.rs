//! The fields of an object in an f-puzzle: the puzzle itself, a cell, or a clue such as a cage.

use std::fmt;

use serde_json::{Map, Value};

use crate::base::error::{Result, fail, quoted};
use crate::input::text::rule_words::place_of_cell;
use crate::puzzle::Shape;

/// A cell's index and its grid. It prints as a rule names it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell(pub usize, pub Shape);

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.1.name(self.0))
    }
}

/// A key's value, whatever the case of its letters.
pub fn field<'a>(fields: &'a Map<String, Value>, key: &str) -> Option<&'a Value> {
    let mut all = fields.iter();
    all.find_map(|(own, value)| own.eq_ignore_ascii_case(key).then_some(value))
}

pub fn is_set(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => false,
        Value::String(text) => !text.trim().is_empty(),
        Value::Array(items) => !items.is_empty(),
        _ => true,
    }
}

/// A whole number within 32 bits, also as `9.0` or in quotes.
pub fn whole(value: &Value) -> Option<i64> {
    let in_quotes = || value.as_str()?.trim().parse().ok();
    let number = value.as_f64().or_else(in_quotes)?;
    (number.fract() == 0.0 && number.abs() <= u32::MAX.into()).then_some(number as i64)
}

/// Reads each item of a list.
pub fn each<'a, T>(list: &'a Value, read: impl Fn(&'a Value) -> Result<T>) -> Result<Vec<T>> {
    match list {
        Value::Array(items) => items.iter().map(read).collect(),
        _ => fail!("expected a list, not {}", shown(list)),
    }
}

pub fn shown(value: &Value) -> String {
    quoted(value.as_str().unwrap_or(&value.to_string()))
}

/// The row and column of a cell's name, counted from 1. They may lie outside the grid.
pub fn place(name: &Value) -> Result<(i64, i64)> {
    match name.as_str().map(str::trim).and_then(place_of_cell) {
        Some(place) => Ok(place),
        None => fail!("{} is not a cell such as R1C2", shown(name)),
    }
}

#[derive(Clone, Copy)]
pub struct Object<'a> {
    pub fields: &'a Map<String, Value>,
    pub shape: Shape,
}

impl<'a> Object<'a> {
    /// The objects of a list in the same puzzle.
    pub fn objects(self, list: &'a Value) -> Result<Vec<Self>> {
        each(list, |value| match value {
            Value::Object(fields) => Ok(Self { fields, ..self }),
            _ => fail!("expected an object, not {}", shown(value)),
        })
    }

    /// `None` unless the key [is set](is_set).
    pub fn get(self, key: &str) -> Option<&'a Value> {
        field(self.fields, key).filter(|value| is_set(value))
    }

    pub fn required(self, key: &str) -> Result<&'a Value> {
        match field(self.fields, key) {
            Some(value) => Ok(value),
            None => fail!("a clue has no {key:?}"),
        }
    }

    /// In upper case, and empty if there is none.
    pub fn word(self, key: &str) -> String {
        match field(self.fields, key) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.trim().to_uppercase(),
            Some(other) => other.to_string(),
        }
    }

    /// `None` if it is left empty.
    pub fn value(self) -> Result<Option<i64>> {
        let word = self.word("value");
        match whole(&word.as_str().into()) {
            Some(number @ 0..) => Ok(Some(number)),
            _ if word.is_empty() => Ok(None),
            _ => fail!("the value {} is not a whole number", quoted(&word)),
        }
    }

    pub fn digit(self, value: &Value) -> Result<i64> {
        let side = self.shape.rows as i64;
        match whole(value) {
            Some(digit) if (1..=side).contains(&digit) => Ok(digit),
            _ => fail!("{} is not a digit from 1 to {side}", shown(value)),
        }
    }

    pub fn digits(self, list: &Value) -> Result<Vec<i64>> {
        each(list, |value| self.digit(value))
    }

    pub fn cell(self) -> Result<Cell> {
        self.cell_of(self.required("cell")?)
    }

    /// There is at least one.
    pub fn cells(self, key: &str) -> Result<Vec<Cell>> {
        self.cells_of(self.required(key)?)
    }

    pub fn pair(self) -> Result<[Cell; 2]> {
        match self.cells("cells")?[..] {
            [a, b] => Ok([a, b]),
            ref cells => fail!("a clue has {} cells, not 2", cells.len()),
        }
    }

    /// Those of two cells or more.
    pub fn lines(self) -> Result<Vec<Vec<Cell>>> {
        let mut lines = each(self.required("lines")?, |line| self.cells_of(line))?;
        lines.retain(|line| line.len() > 1);
        Ok(lines)
    }

    fn cells_of(self, names: &Value) -> Result<Vec<Cell>> {
        let cells = each(names, |name| self.cell_of(name))?;
        if !(1..=self.shape.cells() + 1).contains(&cells.len()) {
            fail!("a clue has {} cells", cells.len());
        }
        Ok(cells)
    }

    fn cell_of(self, name: &Value) -> Result<Cell> {
        match self.shape.cell_at(place(name)?) {
            Some(index) => Ok(Cell(index, self.shape)),
            None => fail!("{} lies outside the {} grid", shown(name), self.shape),
        }
    }
}
