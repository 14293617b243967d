//! One grid as it was read, with all else that its file says about it.

use std::ops::RangeInclusive;

use crate::base::error::{Error, fail};
use crate::base::message::option::{LABELS, REGIONS};
use crate::input::unused::{Findings, Unused};
use crate::puzzle::{Grid, Property, Shape, StatedRule, Structure, Symbols};

/// The index of a token that cannot be read, and why.
pub type Misread = (usize, String);

/// One grid of a file, or why it cannot be read.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    /// The grid's first line, or the line at fault.
    pub line: usize,
    pub parsed: Result<Box<ParsedGrid>, String>,
    /// For a fault that looks like a mistyped sudoku, the cells that it may have been meant to have.
    pub mistyped_cells: Option<RangeInclusive<usize>>,
    /// What its own lines hold besides its cells.
    pub unused: Vec<Unused>,
}

#[derive(Debug, Clone, Default, PartialEq)]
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
}

impl Entry {
    pub fn new(line: usize, parsed: ParsedGrid) -> Self {
        Self {
            line,
            parsed: Ok(Box::new(parsed)),
            mistyped_cells: None,
            unused: Vec::new(),
        }
    }

    pub fn fault(line: usize, cause: impl Into<String>) -> Self {
        Self {
            line,
            parsed: Err(cause.into()),
            mistyped_cells: None,
            unused: Vec::new(),
        }
    }

    pub fn is_good(&self) -> bool {
        self.parsed.is_ok()
    }

    pub fn is_map(&self) -> bool {
        self.parsed.as_ref().is_ok_and(|parsed| parsed.is_map)
    }

    /// Whether it is a map with a slip in it: many of its cells hold the same as the one before.
    pub fn is_faulty_map(&self) -> bool {
        self.parsed.as_ref().is_ok_and(|parsed| {
            let repeats = parsed
                .cells
                .windows(2)
                .filter(|two| two[0].is_some() && two[0] == two[1]);
            3 * repeats.count() > parsed.cells.len()
        })
    }

    /// Whether it is no map and no solution.
    pub fn is_puzzle(&self) -> bool {
        self.parsed
            .as_ref()
            .is_ok_and(|parsed| !parsed.is_map && parsed.cells.contains(&None))
    }

    /// Whether a sudoku may be a layer that marks cells of a puzzle, and no puzzle itself.
    pub fn is_layer(&self) -> bool {
        // A small sudoku may well have only two different givens.
        let Some(parsed) = self
            .parsed
            .as_ref()
            .ok()
            .filter(|parsed| parsed.shape.rows > 4 && parsed.rules.is_empty())
        else {
            return false;
        };
        let givens = || parsed.cells.iter().flatten();
        let first = givens().next();
        let second = givens().find(|&given| Some(given) != first);
        if givens().any(|given| ![first, second].contains(&Some(given))) {
            // Few givens cannot clash often.
            return givens().count() > 2 * parsed.shape.rows && parsed.check_plausible().is_err();
        }
        givens().count() > 2 || parsed.has_mixed_blanks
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
        match other.parsed.and_then(|other| own.join(*other)) {
            Ok(()) => {}
            Err(cause) => *self = Self::fault(other.line, cause),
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

    pub fn map(shape: Shape, regions: Vec<usize>) -> Self {
        Self {
            is_map: true,
            regions: Some(regions),
            ..Self::new(shape, vec![None; shape.cells()])
        }
    }

    /// Rules see digits that start at 1. Fails if these start at 0, and that changes what a rule means.
    pub fn check_symbols(&self, structure: &Structure) -> Result<(), Error> {
        let mut terms = structure.terms.iter();
        if self.symbols.from_zero
            && let Some(term) = terms.find(|term| !term.ignores_shifts(&structure.target_groups))
        {
            fail!(
                "the digits of this grid start at 0, but {} counts them from 1; add 1 to every digit of the grid, \
                 and state the rule for those",
                term.name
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

    fn join(&mut self, other: Self) -> Result<(), String> {
        if other.shape != self.shape {
            return Err(format!(
                "a {} grid stands with this {} puzzle",
                other.shape, self.shape
            ));
        }
        if other.is_map && self.regions.is_some() && self.regions != other.regions {
            return Err("this puzzle has two different maps of regions".into());
        }
        self.findings.add(&other.findings);
        if other.is_map {
            self.regions = other.regions;
            return Ok(());
        }
        other.check_plausible()?;
        match other.cells.into_iter().collect() {
            Some(solution) => self.solution = Some(solution),
            None => {
                return Err(
                    "two puzzles stand together here; put each on a line of its own".into(),
                );
            }
        }
        Ok(())
    }

    /// Fails if the digits cannot be givens. A typing error makes a clash or two, but more clashes than rows mean
    /// some other kind of grid.
    pub fn check_plausible(&self) -> Result<(), String> {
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
            return Err("this is part of a candidate string; put all of it on one line".into());
        }
        if clashes <= n {
            return Ok(());
        }
        Err(format!(
            "this is no {} sudoku, as its digits repeat {clashes} times within rows and columns; \
             give a jigsaw's map with {REGIONS}, and [[cage]] tables or overlapping sudokus in a .toml file",
            self.shape
        ))
    }
}
