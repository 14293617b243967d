//! A grid that is written as a list of its cells, each with its row and column.

use itertools::Itertools;

use super::expected::Expected;
use super::parsed::Entry;
use super::table;
use crate::input::text::line::{Cut, Line, Token};
use crate::puzzle::Shape;

pub struct ListedCell {
    pub line: usize,
    /// Both count from 1.
    pub row: i64,
    pub column: i64,
    pub token: Token,
}

/// The grid of a list that starts on `line`. A cell that it lacks is blank.
pub fn entry(line: usize, cells: Vec<ListedCell>, shape: Shape, expected: Expected) -> Entry {
    let mut tokens = vec![Token::Empty; shape.cells()];
    let mut lines = vec![line; shape.cells()];
    for ListedCell {
        line,
        row,
        column,
        token,
    } in cells
    {
        if !(1..=shape.rows as i64).contains(&row) || !(1..=shape.columns as i64).contains(&column)
        {
            return Entry::fault(
                line,
                format!(
                    "r{row}c{column} lies outside the {shape} grid, whose rows and columns count from 1"
                ),
            );
        }
        let cell = (row as usize - 1) * shape.columns + column as usize - 1;
        if tokens[cell] != Token::Empty && tokens[cell] != token {
            let [old, new] = [&tokens[cell], &token].map(|token| expected.shown(token));
            return Entry::fault(
                line,
                format!("r{row}c{column} is given as both {old} and {new}"),
            );
        }
        (tokens[cell], lines[cell]) = (token, line);
    }
    let entry = table::entry(&tokens, shape, expected, false, |cell| lines[cell]);
    if entry.is_good() {
        Entry { line, ..entry }
    } else {
        entry
    }
}

/// CSPLib's form: `n k`, and then k rows of `row column value`. `None` if the rows do not start so.
pub fn clues(rows: &[Line], expected: Expected) -> Option<Entry> {
    let shape = expected.shape()?;
    let rows = rows.iter().map(|row| (row.number, row.tokens(Cut::Words)));
    let rows = rows.filter(|(_, tokens)| !tokens.is_empty()).collect_vec();
    let ((first, header), clues) = rows.split_first()?;
    let [Token::Number(side), Token::Number(count)] = header[..] else {
        return None;
    };
    // `3 3` may also head a grid of three rows, but then they are hardly all clues.
    let is_clue = |tokens: &[Token]| {
        tokens
            .iter()
            .take(2)
            .all(|token| matches!(token, Token::Number(1..=3)))
    };
    let is_grid =
        shape.columns == 3 && count == 3 && !clues.iter().all(|(_, tokens)| is_clue(tokens));
    if is_grid
        || !clues
            .first()
            .map_or(count == 0, |(_, tokens)| tokens.len() == 3)
    {
        return None;
    }
    let fault = |line, cause: String| Some(Entry::fault(line, cause));
    if usize::try_from(side).ok().map(Shape::square) != Some(shape) {
        return fault(
            *first,
            format!("these clues are for a square of side {side}, not a {shape} grid"),
        );
    }
    if usize::try_from(count) != Ok(clues.len()) {
        return fault(
            *first,
            format!("{count} clues are announced, but {} follow", clues.len()),
        );
    }
    let mut cells = Vec::new();
    for &(line, ref tokens) in clues {
        let [Token::Number(row), Token::Number(column), ref token] = tokens[..] else {
            return fault(
                line,
                "a clue is three whole numbers: row, column and value".into(),
            );
        };
        cells.push(ListedCell {
            line,
            row,
            column,
            token: token.clone(),
        });
    }
    Some(entry(*first, cells, shape, expected))
}
