//! A grid that is written as a list of its cells, each with its row and column.

use itertools::Itertools;

use super::expected::Expected;
use super::parsed::Entry;
use super::table;
use crate::input::text::line::{Cut, Line, Token};
use crate::puzzle::Shape;

pub struct ListedCell {
    pub line: usize,
    /// Its row and column, from 1.
    pub place: (i64, i64),
    pub token: Token,
}

/// The grid of a list that starts on `line`. A cell that it lacks is blank.
pub fn entry(line: usize, cells: Vec<ListedCell>, shape: Shape, expected: Expected) -> Entry {
    let mut tokens = vec![Token::Empty; shape.cells()];
    let mut lines = vec![line; shape.cells()];
    for ListedCell { line, place, token } in cells {
        let name = || format!("r{}c{}", place.0, place.1);
        let Some(cell) = shape.cell_at(place) else {
            let cause = format!(
                "{} lies outside the {shape} grid, which starts at r1c1",
                name()
            );
            return Entry::fault(line, cause);
        };
        if tokens[cell] != Token::Empty && tokens[cell] != token {
            let [old, new] = [&tokens[cell], &token].map(|token| expected.shown(token));
            return Entry::fault(line, format!("{} is given as both {old} and {new}", name()));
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
    let are_clues = cells
        .as_ref()
        .is_ok_and(|cells| cells.iter().all(is_inside));
    let is_list = clues.first().map_or(count == 0, |clue| clue.1.len() == 3);
    if !is_list || shape.columns == 3 && count == 3 && !are_clues {
        return None;
    }
    let (line, cause) = match cells {
        _ if usize::try_from(side).ok().map(Shape::square) != Some(shape) => (
            first,
            format!("these clues are for side {side}, not a {shape} grid"),
        ),
        _ if usize::try_from(count) != Ok(clues.len()) => (
            first,
            format!("{count} clues are announced, but {} follow", clues.len()),
        ),
        Err(line) => (line, "a clue is a row, a column and a value".into()),
        Ok(cells) => return Some(entry(first, cells, shape, expected)),
    };
    Some(Entry::fault(line, cause))
}
