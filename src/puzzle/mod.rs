//! What a puzzle is: cells, pools and weighted terms. Sudoku and magic squares share this one model.

pub(crate) mod family;
pub(crate) mod spec;
pub(crate) mod values;
pub(crate) mod verify;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::choice::choices;
use crate::error::{Error, Result, fail, quoted};
use crate::seed::Hash;

/// A grid to fill, with its givens and the properties that a solution must have.
///
/// Parse one from a preset (`magic10`), a family (`franklin:8`) or the text of one sudoku, or state
/// any other with [`Puzzle::from_toml`]. [`PuzzleOptions`](crate::PuzzleOptions) reads files.
#[derive(Debug, Clone)]
pub struct Puzzle {
    pub(crate) name: String,
    /// Shared by all puzzles of one file.
    pub(crate) rules: Arc<Rules>,
    pub(crate) givens: Grid,
}

/// Cells row by row; `None` is a blank.
pub(crate) type Grid = Vec<Option<i64>>;

/// Everything about a puzzle but its name and its givens.
#[derive(Debug)]
pub(crate) struct Rules {
    pub shape: Shape,
    /// The boxes of a sudoku, or the blocks of a square.
    pub blocks: Option<Shape>,
    /// Whether the values are the digits 1 to n of a sudoku or Latin square.
    pub digits: bool,
    pub pools: Vec<Pool>,
    pub terms: Vec<Term>,
    /// Every value that a pool holds, ascending and once each. A value's index here is its *rank*.
    pub alphabet: Vec<i64>,
    /// Weights are whole multiples of 1 / `unit`, so that the search adds integers.
    pub unit: i64,
    /// A known reason why there is no solution.
    pub impossible: Option<String>,
}

/// Cells that share out a multiset of values. There may be more values than cells.
#[derive(Debug)]
pub(crate) struct Pool {
    pub cells: Vec<usize>,
    /// Ascending.
    pub values: Vec<i64>,
}

/// A group of cells and what is asked of it. Q is the weighted total of the terms' costs.
#[derive(Debug, Clone)]
pub(crate) struct Term {
    /// Plural, and the name of a column in a trace: `rows`.
    pub kind: &'static str,
    /// For messages: `row 3`.
    pub name: String,
    pub cells: Vec<usize>,
    pub weight: i64,
    pub rule: Rule,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Rule {
    /// The values, raised to `power` (1 or 2), add up to `total / parts`.
    Sum {
        power: u32,
        total: i128,
        parts: i128,
    },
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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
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

impl Rules {
    pub fn rank(&self, value: i64) -> Option<usize> {
        // Most alphabets have no gaps.
        let guess = value.wrapping_sub(self.alphabet[0]) as usize;
        if self.alphabet.get(guess) == Some(&value) {
            Some(guess)
        } else {
            self.alphabet.binary_search(&value).ok()
        }
    }

    /// Whether `term` is scored by the paper's sorted distance: only a full set of digits has one.
    pub fn is_sorted_term(&self, term: &Term, energy: Energy) -> bool {
        energy == Energy::Sorted && self.digits && term.cells.len() == self.alphabet.len()
    }
}

impl Puzzle {
    /// The name that results carry.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rules.shape.rows
    }

    /// The length of a row, by which [`Outcome::grid`](crate::Outcome::grid) is laid out.
    pub fn columns(&self) -> usize {
        self.rules.shape.columns
    }

    /// Joins rules and givens. A given that is not among the values is an error.
    pub(crate) fn new(name: String, rules: Arc<Rules>, givens: Grid) -> Result<Self> {
        for (cell, given) in givens.iter().enumerate() {
            if let Some(value) = given.filter(|&value| rules.rank(value).is_none()) {
                fail!(
                    "the given {value} at {} is not one of the puzzle's values",
                    rules.shape.name(cell)
                );
            }
        }
        Ok(Self {
            name,
            rules,
            givens,
        })
    }

    /// A hash of all that defines the puzzle. It tells apart different puzzles under one name, and
    /// is stored in hit-time files, so it must not change between releases.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hash = Hash::default();
        let cells = |hash: &mut Hash, cells: &[usize]| hash.list(cells.iter().map(|&c| c as u64));
        hash.list([self.rules.shape.columns as u64, self.rules.unit as u64]);
        hash.list(
            self.givens
                .iter()
                .map(|given| given.unwrap_or(i64::MIN) as u64),
        );
        for pool in &self.rules.pools {
            cells(&mut hash, &pool.cells);
            hash.list(pool.values.iter().map(|&value| value as u64));
        }
        for term in &self.rules.terms {
            cells(&mut hash, &term.cells);
            hash.word(term.weight as u64);
            if let Rule::Sum {
                power,
                total,
                parts,
            } = term.rule
            {
                hash.list([power.into(), total as u64, parts as u64]);
            }
        }
        hash.finish()
    }
}
