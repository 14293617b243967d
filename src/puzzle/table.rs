//! A table of the user's whole numbers, which rules know by its name.

use serde::{Deserialize, Serialize};

use super::Shape;
use crate::base::error::{Error, Result, fail};
use crate::base::limits;
use crate::base::words::plural;
use crate::formula::Lookup;

/// A single number and a list are tables too, with one row or one column. Its copies share the entries.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<i64>>", into = "Vec<Vec<i64>>")]
pub struct Table {
    pub shape: Shape,
    /// Row by row.
    pub lookup: Lookup,
    /// What was assumed in reading it, which its user should know.
    #[serde(skip)]
    pub assumption: Option<&'static str>,
}

impl Table {
    pub fn entries(&self) -> &[i64] {
        self.lookup.entries()
    }

    pub fn rows(&self) -> impl Iterator<Item = &[i64]> {
        self.entries().chunks(self.shape.columns)
    }

    pub fn is_list(&self) -> bool {
        self.shape.rows == 1 || self.shape.columns == 1
    }

    /// Such as `a list of 5 numbers`.
    pub fn description(&self) -> String {
        match self.entries().len() {
            1 => "a single number".into(),
            length if self.is_list() => format!("a list of {length} numbers"),
            _ => format!("a {} matrix", self.shape),
        }
    }
}

impl TryFrom<Vec<Vec<i64>>> for Table {
    type Error = Error;

    fn try_from(rows: Vec<Vec<i64>>) -> Result<Self> {
        let shape = Shape::new(rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(row) = rows.iter().position(|row| row.len() != shape.columns) {
            let count = plural(rows[row].len(), "number");
            fail!(
                "row {} has {count}, and row 1 has {}",
                row + 1,
                shape.columns
            );
        }
        if !(1..=limits::TABLE_ENTRIES).contains(&shape.cells()) {
            fail!(
                "a table has from 1 to {} numbers, not {}",
                limits::TABLE_ENTRIES,
                shape.cells()
            );
        }
        let entries = rows.concat();
        let is_too_large = |entry: &i64| entry.unsigned_abs() > limits::VALUE as u64;
        if let Some(index) = entries.iter().position(is_too_large) {
            fail!(
                "its entry at {} is beyond the limit of ±{:e}",
                shape.name(index),
                limits::VALUE
            );
        }
        Ok(Self {
            shape,
            lookup: Lookup::new(entries),
            assumption: None,
        })
    }
}

impl From<Table> for Vec<Vec<i64>> {
    fn from(table: Table) -> Self {
        table.rows().map(<[i64]>::to_vec).collect()
    }
}
