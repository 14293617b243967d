//! The small parts of a puzzle: its shape, its pools, and the choice of Q for a sudoku.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::choice::choices;
use crate::base::error::{Error, Result, fail, quoted};

/// Cells row by row; `None` is a blank.
pub type Grid = Vec<Option<i64>>;

/// Cells that share out a multiset of values. There may be more values than cells.
#[derive(Debug, Clone)]
pub struct Pool {
    pub cells: Vec<usize>,
    /// Ascending.
    pub values: Vec<i64>,
}

choices! {
    /// How a row or column of a sudoku that lacks digits adds to Q.
    #[derive(Default)]
    pub enum Energy {
        /// The paper's distance between the sorted line and 1, 2, ..., n
        Sorted = "sorted",
        /// The number of missing digits
        #[default]
        Missing = "missing",
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub const fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns }
    }

    pub const fn square(side: usize) -> Self {
        Self::new(side, side)
    }

    pub fn is_square(self) -> bool {
        self.rows == self.columns
    }

    pub fn cells(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    /// The cell in a row and a column that are counted from 1, if the grid has it.
    pub fn cell_at(self, (row, column): (i64, i64)) -> Option<usize> {
        let is_inside =
            (1..=self.rows as i64).contains(&row) && (1..=self.columns as i64).contains(&column);
        is_inside.then(|| (row as usize - 1) * self.columns + column as usize - 1)
    }

    /// A cell as users write it: `r1c1` is the top left.
    pub fn name(self, cell: usize) -> String {
        format!("r{}c{}", cell / self.columns + 1, cell % self.columns + 1)
    }
}

impl FromStr for Shape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |part: &str| part.trim().parse().ok().filter(|&n: &usize| n > 0);
        match text
            .split_once(['x', 'X', '×'])
            .map(|(rows, columns)| (number(rows), number(columns)))
        {
            Some((Some(rows), Some(columns))) => Ok(Self { rows, columns }),
            _ => fail!(
                "{} is not a shape; write ROWSxCOLUMNS, such as 2x5",
                quoted(text)
            ),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}
