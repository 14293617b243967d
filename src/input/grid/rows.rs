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
    let expected = expected.or_if_ambiguous(if_ambiguous(expected));
    let first_row = (rows.len() == 1)
        .then(|| symbols::first_row(tokens.clone(), expected))
        .flatten();
    let shape = match expected.shape() {
        Some(shape) if first_row.is_some() => shape,
        _ => shape(rows, expected)?,
    };
    match first_row.unwrap_or_else(|| symbols::parsed(&tokens, shape, expected, false)) {
        Ok(parsed) if parsed.is_map => fail!("this is a jigsaw's map; give it as {REGIONS}"),
        Ok(parsed) => Ok(parsed),
        Err((cell, cause)) => fail!("{}: {cause}", shape.name(cell)),
    }
}

/// A program gets its grids as values, and passes them back to be checked. Givens are its own, and so are labels. But if the
/// labels are just the values in another order, no givens could show that they are not.
fn if_ambiguous(expected: Expected) -> IfAmbiguous {
    let is_reordering = |own: &Spellings| {
        own.texts
            .iter()
            .all(|text| text.parse().is_ok_and(|number| own.labels.is_value(number)))
    };
    match expected.spellings {
        _ if expected.is_filled => IfAmbiguous::Values,
        Some(spellings) if is_reordering(spellings) => IfAmbiguous::Refuse,
        _ => IfAmbiguous::Labels,
    }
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
