//! Labels: the user's names for the values, such as those of treatments. A rule may quote one.

use std::collections::HashMap;

use itertools::Itertools;

use super::Spec;
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;
use crate::base::message::option::{LABELS, VALUES};
use crate::base::words::plural;

/// What stands for a blank in a grid that is shown.
const BLANK: &str = ".";

/// The labels of a spec, with the values that they name.
#[derive(Debug, Clone, Default)]
pub struct Labels {
    /// Ascending.
    values: Vec<i64>,
    /// For each square, the label of each value. It is empty if the puzzle has no labels.
    of_squares: Vec<Vec<String>>,
    cells_in_square: usize,
    /// For each square, the rank of each label.
    ranks: Vec<HashMap<String, usize>>,
}

impl Labels {
    /// Fails unless each value has a label of its own. The second square of a pair may have further ones.
    pub fn new(spec: &Spec) -> Result<Self> {
        if spec.labels.is_empty() {
            return Ok(Self::default());
        }
        let Some(values) = spec.listed_values() else {
            fail!("{LABELS} name the values in ascending order, and so need a list of {VALUES}");
        };
        let values = values.into_iter().dedup().collect_vec();
        let (count, squares) = (values.len(), spec.squares());
        if ![count, squares * count].contains(&spec.labels.len()) {
            let or_more = match squares {
                1 => String::new(),
                _ => format!(", or {} if the second square has its own", squares * count),
            };
            fail!(
                "{LABELS} has {}; give {count}, one for each value{or_more}",
                plural(spec.labels.len(), "name")
            );
        }
        let labels = spec
            .labels
            .iter()
            .map(|label| checked(label.trim()))
            .collect::<Result<Vec<_>>>()?;
        let of_squares = labels
            .chunks(count)
            .cycle()
            .take(squares)
            .map(<[String]>::to_vec)
            .collect_vec();
        if let Some(label) = of_squares
            .iter()
            .find_map(|own| own.iter().duplicates().next())
        {
            fail!("{LABELS} has {} twice", quoted(label));
        }
        Ok(Self {
            cells_in_square: spec.shape.cells() / squares,
            ranks: of_squares
                .iter()
                .map(|own| own.iter().cloned().zip(0..).collect())
                .collect(),
            values,
            of_squares,
        })
    }

    /// How many values have one.
    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// Those of all squares.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.of_squares.iter().flatten().map(String::as_str)
    }

    pub fn is_value(&self, number: i64) -> bool {
        self.values.binary_search(&number).is_ok()
    }

    /// The value that a label names in a cell.
    pub fn value(&self, cell: usize, label: &str) -> Option<i64> {
        Some(self.values[*self.ranks[self.square(cell)?].get(label)?])
    }

    /// The value whose label is this number, however that is written: `2.0` is `2`. `None` if there are several.
    pub fn value_of_number(&self, cell: usize, number: f64) -> Option<i64> {
        self.value(cell, &number.to_string()).or_else(|| {
            let equal = self
                .of_cell(cell)
                .filter(|(label, _)| label.parse() == Ok(number));
            Some(equal.exactly_one().ok()?.1)
        })
    }

    pub fn is_empty(&self) -> bool {
        self.of_squares.is_empty()
    }

    /// The values that can stand in a cell, each after its label. A cell beyond the grid lies in a further grid.
    pub fn of_cell(&self, cell: usize) -> impl Iterator<Item = (&str, i64)> + Clone {
        let labels = self
            .of_square(cell)
            .into_iter()
            .flatten()
            .map(String::as_str);
        labels.zip(self.values.iter().copied())
    }

    pub fn label(&self, cell: usize, value: i64) -> Option<&str> {
        Some(&self.of_square(cell)?[self.values.binary_search(&value).ok()?])
    }

    /// A value's label, or else its number.
    pub fn show(&self, cell: usize, value: i64) -> String {
        self.label(cell, value)
            .map_or_else(|| value.to_string(), str::to_owned)
    }

    fn square(&self, cell: usize) -> Option<usize> {
        Some(cell.checked_div(self.cells_in_square)? % self.of_squares.len())
    }

    fn of_square(&self, cell: usize) -> Option<&Vec<String>> {
        self.of_squares.get(self.square(cell)?)
    }
}

fn checked(label: &str) -> Result<String> {
    if label.is_empty() || label == BLANK {
        fail!("{LABELS}: a label can be neither empty nor a dot, which stands for a blank");
    }
    if label.chars().count() > limits::LABEL_LENGTH || label.contains(char::is_control) {
        fail!(
            "{LABELS}: {} is no label; that is up to {} characters on one line",
            quoted(label),
            limits::LABEL_LENGTH
        );
    }
    Ok(label.into())
}
