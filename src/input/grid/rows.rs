//! A grid that a program holds as rows of numbers. Its blanks are those of a file.

use itertools::Itertools;

use super::expected::{Expected, IfAmbiguous};
use super::parsed::ParsedGrid;
use super::symbols;
use crate::base::error::{Result, fail};
use crate::base::message::option::REGIONS;
use crate::input::text::spellings::Spellings;
use crate::input::text::token::Token;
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
    let parsed = match symbols::first_row(tokens.clone(), expected) {
        Some(parsed) if rows.len() == 1 => parsed,
        _ => symbols::parsed(&tokens, shape(rows, expected)?, expected, false),
    };
    match parsed {
        Ok(parsed) if parsed.is_map => fail!("this is a jigsaw's map; give it as {REGIONS}"),
        Ok(parsed) => match parsed.doubt_of_labels() {
            Some(cause) if expected.spellings.is_some_and(are_reordered_values) => fail!("{cause}"),
            _ => Ok(parsed),
        },
        Err((_, cause)) => fail!("{cause}"),
    }
}

/// With such labels, no grid at all could show that it holds values.
fn are_reordered_values(spellings: &Spellings) -> bool {
    let is_value = |text: &String| text.parse().is_ok_and(|own| spellings.labels.is_value(own));
    spellings.texts.iter().all(is_value)
}

/// A single row may hold the whole grid.
fn shape(rows: &[Row], expected: Expected) -> Result<Shape> {
    let own = Shape::new(rows.len(), rows.first().map_or(0, Vec::len));
    if let Some(row) = rows.iter().position(|row| row.len() != own.columns) {
        fail!("row {} is not as long as row 1", row + 1);
    }
    let fitting = expected.with_cells(own.cells());
    let fitting = fitting.filter(|&shape| shape == own || own.rows == 1);
    match (fitting, expected.shape()) {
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
