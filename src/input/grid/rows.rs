//! A grid that a program holds as rows of numbers. Its blanks are those of a file.

use itertools::Itertools;

use super::expected::{Expected, IfAmbiguous};
use super::parsed::ParsedGrid;
use super::symbols;
use crate::base::error::{Result, fail};
use crate::base::message::option::REGIONS;
use crate::input::text::line::Token;
use crate::input::text::spellings::Spellings;
use crate::math::seed::Hash;
use crate::puzzle::Shape;

/// `None` is a blank.
pub type Row = Vec<Option<i64>>;

pub fn parsed(rows: &[Row], expected: Expected) -> Result<ParsedGrid> {
    let token = |cell: &Option<i64>| cell.map_or(Token::Empty, Token::Number);
    let tokens = rows.iter().flatten().map(token).collect_vec();
    // A program gets its grids as values, and passes them back to be checked.
    let expected = if expected.is_filled {
        expected.with_if_ambiguous(IfAmbiguous::Values)
    } else {
        expected
    };
    let first_row = (rows.len() == 1)
        .then(|| symbols::first_row(tokens.clone(), expected))
        .flatten();
    let shape = match expected.shape() {
        Some(shape) if first_row.is_some() => shape,
        _ => shape(rows, expected)?,
    };
    match first_row.unwrap_or_else(|| symbols::parsed(&tokens, shape, expected, false)) {
        Ok(parsed) if parsed.is_map => fail!("this is a jigsaw's map; give it as {REGIONS}"),
        Ok(parsed) => match parsed.doubt_of_labels() {
            Some(cause) if expected.spellings.is_some_and(are_reordered_values) => fail!("{cause}"),
            _ => Ok(parsed),
        },
        Err((cell, cause)) => fail!("{}: {cause}", shape.name(cell)),
    }
}

/// With such labels, no grid at all could show that it holds values.
fn are_reordered_values(spellings: &Spellings) -> bool {
    let is_value = |text: &String| {
        text.parse()
            .is_ok_and(|number| spellings.labels.is_value(number))
    };
    spellings.texts.iter().all(is_value)
}

/// A single row may hold the whole grid.
fn shape(rows: &[Row], expected: Expected) -> Result<Shape> {
    let own = Shape {
        rows: rows.len(),
        columns: rows.first().map_or(0, Vec::len),
    };
    if let Some(row) = rows.iter().position(|row| row.len() != own.columns) {
        fail!("row {} is not as long as row 1", row + 1);
    }
    let fitting = expected.with_cells(own.cells());
    match (
        fitting.filter(|&shape| shape == own || own.rows == 1),
        expected.shape(),
    ) {
        (Some(shape), _) => Ok(shape),
        (None, Some(shape)) => fail!("this is a {own} grid, and the puzzle's is {shape}"),
        (None, None) => fail!("this is a {own} grid, and a sudoku is a square from 4x4 up"),
    }
}

/// Stands for cells in a puzzle's name.
pub fn name(cells: &[Option<i64>]) -> String {
    let mut hash = Hash::default();
    hash.list(cells.iter().map(|cell| cell.unwrap_or(i64::MIN) as u64));
    format!("grid-{:08x}", hash.finish() as u32)
}
