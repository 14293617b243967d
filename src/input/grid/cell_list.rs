//! A grid that is written as a list of its cells, each with its row and column.

use itertools::Itertools;

use super::expected::Expected;
use super::parsed::Entry;
use super::table;
use crate::input::text::line::{Cut, Line};
use crate::input::text::token::Token;
use crate::puzzle::Shape;

pub struct ListedCell {
    pub line: usize,
    /// Its row and column, from 1.
    pub place: (i64, i64),
    pub token: Token,
}

/// The grid of a list that starts on `line`. A cell that is not listed is blank.
pub fn entry(line: usize, cells: Vec<ListedCell>, shape: Shape, expected: Expected) -> Entry {
    let mut tokens = vec![Token::Empty; shape.cells()];
    let mut lines = vec![line; shape.cells()];
    for ListedCell { line, place, token } in cells {
        let fault = |cause| Entry::fault(line, format!("r{}c{} {cause}", place.0, place.1));
        let Some(cell) = shape.cell_at(place) else {
            return fault(format!(
                "lies outside the {shape} grid, which starts at r1c1"
            ));
        };
        if !tokens[cell].is_empty() && tokens[cell] != token {
            let [old, new] = [&tokens[cell], &token].map(|token| expected.shown(token));
            return fault(format!("is given as both {old} and {new}"));
        }
        (tokens[cell], lines[cell]) = (token, line);
    }
    match table::entry(&tokens, shape, expected, false, |cell| lines[cell]) {
        entry if entry.is_good() => Entry { line, ..entry },
        fault => fault,
    }
}

/// CSPLib's form: `n k`, and then k rows of `row column value`. `None` if the rows do not start so.
pub fn clues(rows: &[Line], expected: Expected) -> Option<Entry> {
    let shape = expected.shape()?;
    let rows = rows.iter().map(|row| (row.number, row.tokens(Cut::Words)));
    let rows = rows.filter(|(_, tokens)| !tokens.is_empty()).collect_vec();
    let (&(first, ref header), clues) = rows.split_first()?;
    let [Token::Number(side), Token::Number(count)] = header[..] else {
        return None;
    };
    let clue = |&(line, ref tokens): &(usize, Vec<Token>)| match tokens[..] {
        [Token::Number(row), Token::Number(column), ref token] => {
            let (place, token) = ((row, column), token.clone());
            Ok(ListedCell { line, place, token })
        }
        _ => Err(line),
    };
    let cells: Result<Vec<_>, _> = clues.iter().map(clue).collect();
    // `3 3` may also head a grid of three rows, but then they are hardly all clues.
    let is_inside = |cell: &ListedCell| shape.cell_at(cell.place).is_some();
    let are_clues = matches!(&cells, Ok(cells) if cells.iter().all(is_inside));
    let is_list = clues.first().map_or(count == 0, |clue| clue.1.len() == 3);
    if !is_list || shape.columns == 3 && count == 3 && !are_clues {
        return None;
    }
    let listed = clues.len();
    Some(if usize::try_from(side).map(Shape::square) != Ok(shape) {
        let cause = format!("these clues are for side {side}, not a {shape} grid");
        Entry::fault(first, cause)
    } else if usize::try_from(count) != Ok(listed) {
        let cause = format!("{count} clues are announced, but {listed} follow");
        Entry::fault(first, cause)
    } else {
        let fault = |line| Entry::fault(line, "a clue is a row, a column and a value");
        cells.map_or_else(fault, |cells| entry(first, cells, shape, expected))
    })
}
