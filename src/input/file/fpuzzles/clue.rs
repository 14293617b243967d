//! The fields of one clue of an f-puzzle, such as the cells and the sum of a cage.

use serde_json::Value;

use super::Object;
use crate::base::error::{Result, fail, quoted};
use crate::puzzle::Shape;

/// A key's value, whatever the case of its letters.
pub fn field<'a>(object: &'a Object, key: &str) -> Option<&'a Value> {
    object
        .iter()
        .find_map(|(own, value)| own.eq_ignore_ascii_case(key).then_some(value))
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
    let number = value
        .as_f64()
        .or_else(|| value.as_str()?.trim().parse().ok())?;
    (number.fract() == 0.0 && number.abs() <= u32::MAX.into()).then_some(number as i64)
}

pub fn digit(value: &Value, shape: Shape) -> Result<i64> {
    match whole(value) {
        Some(digit) if (1..=shape.rows as i64).contains(&digit) => Ok(digit),
        _ => fail!("{} is not a digit from 1 to {}", shown(value), shape.rows),
    }
}

pub fn digits(values: &Value, shape: Shape) -> Result<Vec<i64>> {
    list(values)?
        .iter()
        .map(|value| digit(value, shape))
        .collect()
}

pub fn list(value: &Value) -> Result<&[Value]> {
    match value {
        Value::Array(items) => Ok(items),
        _ => fail!("expected a list, not {}", shown(value)),
    }
}

pub fn shown(value: &Value) -> String {
    quoted(
        &value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned),
    )
}

pub struct Clue<'a> {
    object: &'a Object,
    shape: Shape,
}

impl<'a> Clue<'a> {
    /// The clues under a key.
    pub fn all(clues: &'a Value, shape: Shape) -> Result<Vec<Self>> {
        let clue = |value: &'a Value| match value {
            Value::Object(object) => Ok(Self { object, shape }),
            _ => fail!("expected an object, not {}", shown(value)),
        };
        list(clues)?.iter().map(clue).collect()
    }

    pub fn field(&self, key: &str) -> Result<&'a Value> {
        match field(self.object, key) {
            Some(value) => Ok(value),
            None => fail!("a clue has no {key:?}"),
        }
    }

    /// In upper case, and empty if there is none.
    pub fn word(&self, key: &str) -> String {
        match field(self.object, key) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.trim().to_uppercase(),
            Some(other) => other.to_string(),
        }
    }

    /// `None` if it is left empty.
    pub fn value(&self) -> Result<Option<i64>> {
        let word = self.word("value");
        match whole(&word.as_str().into()) {
            Some(number @ 0..) => Ok(Some(number)),
            _ if word.is_empty() => Ok(None),
            _ => fail!("the value {} is not a whole number", quoted(&word)),
        }
    }

    /// The row and column under `cell`, counted from 1. They may lie outside the grid.
    pub fn place(&self) -> Result<(i64, i64)> {
        place(self.field("cell")?)
    }

    pub fn cell(&self) -> Result<usize> {
        self.cell_of(self.field("cell")?)
    }

    /// There is at least one.
    pub fn cells(&self, key: &str) -> Result<Vec<usize>> {
        self.cells_of(self.field(key)?)
    }

    pub fn pair(&self) -> Result<[usize; 2]> {
        match self.cells("cells")?[..] {
            [a, b] => Ok([a, b]),
            ref cells => fail!("a clue has {} cells, not 2", cells.len()),
        }
    }

    /// Those of two cells or more.
    pub fn lines(&self) -> Result<Vec<Vec<usize>>> {
        let lines = list(self.field("lines")?)?
            .iter()
            .map(|line| self.cells_of(line));
        let mut lines = lines.collect::<Result<Vec<_>>>()?;
        lines.retain(|line| line.len() > 1);
        Ok(lines)
    }

    fn cells_of(&self, names: &Value) -> Result<Vec<usize>> {
        let names = list(names)?;
        if !(1..=self.shape.cells() + 1).contains(&names.len()) {
            fail!("a clue has {} cells", names.len());
        }
        names.iter().map(|name| self.cell_of(name)).collect()
    }

    fn cell_of(&self, name: &Value) -> Result<usize> {
        match self.shape.cell_at(place(name)?) {
            Some(cell) => Ok(cell),
            None => fail!("{} lies outside the {} grid", shown(name), self.shape),
        }
    }
}

fn place(name: &Value) -> Result<(i64, i64)> {
    let read = |text: &str| {
        let (row, column) = text
            .trim()
            .strip_prefix(['R', 'r'])?
            .split_once(['C', 'c'])?;
        Some((
            row.parse::<u16>().ok()?.into(),
            column.parse::<u16>().ok()?.into(),
        ))
    };
    match name.as_str().and_then(read) {
        Some(place) => Ok(place),
        None => fail!("{} is not a cell such as R1C2", shown(name)),
    }
}
