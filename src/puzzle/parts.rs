//! What puzzles are made of: shapes, groups of cells, pools and terms.

use std::fmt;
use std::str::FromStr;

use crate::choice::choices;
use crate::error::{Error, Result, fail, quoted};

/// Cells row by row; `None` is a blank.
pub type Grid = Vec<Option<i64>>;

/// Cells that share out a multiset of values. There may be more values than cells.
#[derive(Debug, Clone)]
pub struct Pool {
    pub cells: Vec<usize>,
    /// Ascending.
    pub values: Vec<i64>,
}

#[derive(Debug, Clone)]
pub struct Group {
    pub kind: &'static str,
    pub name: String,
    /// Ascending.
    pub cells: Vec<usize>,
}

/// A group of cells and what is asked of it. Q is the weighted total of the terms' costs.
#[derive(Debug, Clone)]
pub struct Term {
    /// Plural, and the name of a column in a trace: `rows`.
    pub kind: &'static str,
    /// For messages: `row 3`.
    pub name: String,
    pub cells: Vec<usize>,
    pub weight: i64,
    pub rule: Rule,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rule {
    /// The values, raised to `power` (1 or 2), add up to `total / parts`.
    Sum {
        power: u32,
        total: i128,
        parts: i128,
    },
    /// `own` times the sum equals `other` times the sum of a model, which is an index into the models.
    Like { model: usize, own: i64, other: i64 },
    /// No value stands twice.
    Distinct,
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub fn square(side: usize) -> Self {
        Self {
            rows: side,
            columns: side,
        }
    }

    pub fn is_square(self) -> bool {
        self.rows == self.columns
    }

    pub fn cells(self) -> usize {
        self.rows.saturating_mul(self.columns)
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
