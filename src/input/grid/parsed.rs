//! One grid as it was read, with all else that its file says about it.

use std::ops::RangeInclusive;

use crate::base::error::{At, Error, Result, fail};
use crate::base::message::option::{LABELS, REGIONS};
use crate::base::words::printable;
use crate::input::unused::{Findings, Unused};
use crate::puzzle::{Grid, Property, Shape, StatedRule, Structure, Symbols};

/// The index of a token that cannot be read, and why.
pub type Misread = (usize, String);

/// One grid of a file, or why it cannot be read.
#[derive(Debug, Clone)]
pub struct Entry {
    /// The grid's first line, or the line at fault.
    pub line: usize,
    pub parsed: Result<Box<ParsedGrid>>,
    /// For a fault that looks like a mistyped sudoku, the cells that it may have been meant to have.
    pub mistyped_cells: Option<RangeInclusive<usize>>,
    /// What its own lines hold besides its cells.
    pub unused: Vec<Unused>,
}

#[derive(Debug, Clone, Default)]
pub struct ParsedGrid {
    pub shape: Shape,
    pub cells: Grid,
    /// Whether this is only a jigsaw's map, which has yet to be joined to its puzzle.
    pub is_map: bool,
    pub regions: Option<Vec<usize>>,
    /// The boxes that its borders draw.
    pub boxes: Option<Shape>,
    pub with: Vec<Property>,
    /// Those of a variant sudoku.
    pub rules: Vec<StatedRule>,
    /// For each cell, as bits, the ranks that its pencil marks allow.
    pub marks: Option<Vec<u64>>,
    pub symbols: Symbols,
    /// A cell whose 0 or −1 was read as a blank, though it may be a value.
    pub doubtful_blank: Option<(usize, i64)>,
    /// Whether its 0 was read as a digit, though it may be a second kind of blank.
    pub has_doubtful_zero: bool,
    /// A cell whose number was read as a label, though all numbers may be values.
    pub doubtful_label: Option<(usize, i64)>,
    /// Whether only its first row was written.
    pub is_first_row: bool,
    /// A filled grid that stands beside it.
    pub solution: Option<Vec<i64>>,
    /// Whether its blanks are written in several ways, which may tell cells apart.
    pub has_mixed_blanks: bool,
    /// Of all that is unused in its file and concerns it.
    pub findings: Findings,
    /// The file or key that it came from, unless it is the sudoku of a source.
    pub source: Option<String>,
}

impl Entry {
    pub fn new(line: usize, parsed: Result<ParsedGrid>) -> Self {
        Self {
            line,
            parsed: parsed.map(Box::new),
            mistyped_cells: None,
            unused: Vec::new(),
        }
    }

    pub fn fault(line: usize, cause: impl Into<String>) -> Self {
        Self::new(line, Err(Error::new(cause)))
    }

    pub fn grid(&self) -> Option<&ParsedGrid> {
        self.parsed.as_deref().ok()
    }

    /// Makes something of its grid, and puts its line before any error.
    pub fn read<T>(self, read: impl FnOnce(ParsedGrid) -> Result<T>) -> Result<T> {
        let result = self.parsed.and_then(|parsed| read(*parsed));
        result.at(format_args!("line {}", self.line))
    }

    pub fn is_good(&self) -> bool {
        self.parsed.is_ok()
    }

    pub fn is_map(&self) -> bool {
        self.grid().is_some_and(|parsed| parsed.is_map)
    }

    /// Whether it is no map and no solution.
    pub fn is_puzzle(&self) -> bool {
        !self.is_map() && self.grid().is_some_and(|own| own.cells.contains(&None))
    }

    pub fn add_findings(&mut self, findings: &Findings) {
        if let Ok(parsed) = &mut self.parsed {
            parsed.findings.add(findings);
        }
    }

    /// Takes in a grid that belongs to this one, its map or its solution. Anything else is a fault.
    pub fn join(&mut self, other: Self) {
        let Ok(own) = &mut self.parsed else { return };
        self.unused.extend(other.unused);
        if let Err(error) = other.parsed.and_then(|other| own.join(*other)) {
            *self = Self::new(other.line, Err(error));
        }
    }
}

impl ParsedGrid {
    pub fn new(shape: Shape, cells: Grid) -> Self {
        Self {
            shape,
            cells,
            ..Self::default()
        }
    }

    pub fn blank(shape: Shape) -> Self {
        Self::new(shape, vec![None; shape.cells()])
    }

    pub fn map(shape: Shape, regions: Vec<usize>) -> Self {
        Self {
            is_map: true,
            regions: Some(regions),
            ..Self::blank(shape)
        }
    }

    pub fn with_source(mut self, source: &str) -> Self {
        self.source = Some(printable(source));
        self
    }

    /// Whether it is a map with a slip in it: many of its cells hold the same as the one before.
    pub fn is_faulty_map(&self) -> bool {
        let is_repeat = |two: &&[Option<i64>]| two[0].is_some() && two[0] == two[1];
        3 * self.cells.windows(2).filter(is_repeat).count() > self.cells.len()
    }

    /// Whether a sudoku may be a layer that marks cells of a puzzle, and no puzzle itself.
    pub fn is_layer(&self) -> bool {
        // A small sudoku may well have only two different givens.
        if self.shape.rows <= 4 || !self.rules.is_empty() {
            return false;
        }
        let givens = || self.cells.iter().flatten();
        let first = givens().next();
        let second = givens().find(|&given| Some(given) != first);
        if givens().any(|given| ![first, second].contains(&Some(given))) {
            // Few givens cannot clash often.
            return givens().count() > 2 * self.shape.rows && self.check_plausible().is_err();
        }
        givens().count() > 2 || self.has_mixed_blanks
    }

    /// Rules see digits that start at 1. Fails if these start at 0, and that changes what a rule means.
    pub fn check_symbols(&self, structure: &Structure) -> Result<()> {
        if !self.symbols.from_zero {
            return Ok(());
        }
        let terms = structure
            .terms
            .iter()
            .filter(|term| !term.ignores_shifts(&structure.target_groups));
        let objective = structure.objective.iter().filter(|own| {
            own.formula()
                .is_none_or(|formula| formula.slope() != Some(0))
        });
        let mut names = objective
            .map(|_| "the objective")
            .chain(terms.map(|term| term.name.as_str()));
        if let Some(name) = names.next() {
            fail!(
                "the digits of this grid start at 0, but {name} counts them from 1; add 1 to every digit of the grid, \
                 and state the rule for those"
            );
        }
        Ok(())
    }

    /// Why it is refused, where labels must be beyond doubt.
    pub fn doubt_of_labels(&self) -> Option<String> {
        let (cell, number) = self.doubtful_label?;
        Some(format!(
            "{}: {number} may be a label or a value, as may all numbers of this grid; \
             for values leave out {LABELS}, and for labels write them as text, such as '{number}",
            self.shape.name(cell)
        ))
    }

    fn join(&mut self, other: Self) -> Result<()> {
        let shape = self.shape;
        if other.shape != shape {
            fail!("a {} grid stands with this {shape} puzzle", other.shape);
        }
        if other.is_map && self.regions.is_some() && self.regions != other.regions {
            fail!("this puzzle has two different maps of regions");
        }
        self.findings.add(&other.findings);
        if other.is_map {
            self.regions = other.regions;
            return Ok(());
        }
        other.check_plausible()?;
        self.solution = other.cells.into_iter().collect();
        if self.solution.is_none() {
            fail!("two puzzles stand together here; put each on a line of its own");
        }
        Ok(())
    }

    /// Fails if the digits cannot be givens. A typing error makes a clash or two, but more clashes than rows mean
    /// some other kind of grid.
    pub fn check_plausible(&self) -> Result<()> {
        let n = self.shape.columns;
        // The digits in each column, and then in each row.
        let mut seen = vec![0u128; n + self.shape.rows];
        let mut clashes = 0;
        let mut is_in_place = true;
        for (row, cells) in self.cells.chunks(n).enumerate() {
            for (column, digit) in cells.iter().enumerate() {
                let Some(digit) = *digit else { continue };
                let bit = 1 << (digit as u32 % u128::BITS);
                is_in_place &= digit == column as i64 + 1;
                for line in [column, n + row] {
                    clashes += usize::from(seen[line] & bit != 0);
                    seen[line] |= bit;
                }
            }
        }
        if is_in_place && self.cells.iter().flatten().count() >= n && clashes > 0 {
            fail!("this is part of a candidate string; put all of it on one line");
        }
        if clashes <= n {
            return Ok(());
        }
        fail!(
            "this is no {} sudoku, as its digits repeat {clashes} times within rows and columns; \
             give a jigsaw's map with {REGIONS}, and [[cage]] tables or overlapping sudokus in a .toml file",
            self.shape
        )
    }
}
