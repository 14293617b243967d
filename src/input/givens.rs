//! Grids for a known puzzle: its givens, or filled grids to check or to fit.

use std::io::Read;

use itertools::Itertools;

use super::line::{Cut, Kind, Line, Token};
use super::sheet::Sheet;
use super::sheets::Sheets;
use super::symbols::Expect;
use super::table::WHAT_TO_SAVE;
use super::{entries, regions};
use crate::error::{At, Error, Result, fail};
use crate::puzzle::spec::Spec;
use crate::puzzle::{Grid, Shape};

/// A grid with blanks, or CSPLib's list of clues.
pub fn givens(text: &str, spec: &Spec) -> Result<Sheet> {
    match clues(text, spec.shape) {
        Some(cells) => Ok(Sheet::new(spec.shape, cells?)),
        None => only_sheet(text, Expect::Givens(spec)),
    }
}

/// A grid without blanks.
pub fn filled(text: &str, spec: &Spec) -> Result<Vec<i64>> {
    whole(only_sheet(text, Expect::Filled(spec))?)
}

/// Any number of them, each with its first line.
pub fn all_filled(
    input: impl Read,
    spec: &Spec,
) -> impl Iterator<Item = Result<(usize, Vec<i64>)>> {
    Sheets::new(input, Expect::Filled(spec), false).map(|entry| {
        let entry = entry?;
        let grid = entry
            .sheet
            .map_err(Error::new)
            .and_then(|sheet| whole(*sheet));
        Ok((entry.line, grid.at(format_args!("line {}", entry.line))?))
    })
}

pub fn whole(sheet: Sheet) -> Result<Vec<i64>> {
    match sheet.cells.iter().position(Option::is_none) {
        Some(cell) => fail!(
            "{} is blank; only a filled grid can be checked",
            sheet.shape.name(cell)
        ),
        None => Ok(sheet.cells.into_iter().flatten().collect()),
    }
}

/// A jigsaw's map, also among titles and labels.
pub fn map(text: &str, spec: &Spec) -> Result<Vec<usize>> {
    if !spec.has_digits() {
        fail!("only a sudoku or a Latin square has regions");
    }
    let sheets = entries::of_text(text, Expect::Givens(spec))
        .into_iter()
        .flat_map(|entry| entry.sheet);
    match sheets.filter_map(|sheet| sheet.regions).exactly_one() {
        Ok(map) => Ok(map),
        Err(_) => regions::parse(text, spec.shape),
    }
}

fn only_sheet(text: &str, expect: Expect) -> Result<Sheet> {
    let read = only_entry(text, expect);
    if read.is_ok() || expect.shape().is_none_or(|shape| shape.rows > 1) {
        return read;
    }
    // A single row, such as a hexagon's, may be drawn over several lines.
    let lines = text
        .lines()
        .map(|raw| Line::new(0, raw))
        .filter(|line| line.kind() == Kind::Row);
    only_entry(&lines.map(|line| line.text).join(" "), expect).or(read)
}

fn only_entry(text: &str, expect: Expect) -> Result<Sheet> {
    let mut found = None;
    for entry in Sheets::new(text.as_bytes(), expect, false) {
        let entry = entry?;
        match entry.sheet {
            Err(cause) => fail!("line {}: {cause}", entry.line),
            Ok(_) if found.is_some() => fail!(
                "line {}: a second grid starts here; give only one",
                entry.line
            ),
            Ok(sheet) => found = Some(*sheet),
        }
    }
    match found {
        Some(sheet) => Ok(sheet),
        None => fail!("no grid found; {WHAT_TO_SAVE}"),
    }
}

/// `n k`, then k lines of `row column value`; `None` if the text does not start so.
fn clues(text: &str, shape: Shape) -> Option<Result<Grid>> {
    let lines = text
        .lines()
        .zip(1..)
        .map(|(raw, number)| Line::new(number, raw));
    let mut lines = lines
        .filter(|line| line.kind() == Kind::Row)
        .map(|line| (line.number, line.tokens(Cut::Words)));
    let (first, header) = lines.find(|(_, tokens)| !tokens.is_empty())?;
    let [Token::Number(side), Token::Number(count)] = header[..] else {
        return None;
    };
    let clues = lines.filter(|(_, tokens)| !tokens.is_empty()).collect_vec();
    // `3 3` may also head a grid of three rows, but then they are hardly all clues.
    let in_grid = |token: &Token| matches!(token, Token::Number(1..=3));
    let is_grid = shape.columns == 3
        && !clues
            .iter()
            .all(|(_, tokens)| tokens.iter().take(2).all(in_grid));
    let is_list = clues
        .first()
        .map_or(count == 0, |(_, tokens)| tokens.len() == 3);
    (is_list && !(is_grid && count == 3)).then(|| {
        if usize::try_from(side).ok().map(Shape::square) != Some(shape) {
            fail!("line {first}: these clues are for a square of side {side}, not a {shape} grid");
        }
        if usize::try_from(count) != Ok(clues.len()) {
            fail!(
                "line {first}: {count} clues are announced, but {} follow",
                clues.len()
            );
        }
        let mut grid = vec![None; shape.cells()];
        for (line, tokens) in clues {
            let [
                Token::Number(row),
                Token::Number(column),
                Token::Number(value),
            ] = tokens[..]
            else {
                fail!("line {line}: a clue is three whole numbers: row, column and value");
            };
            if ![row, column].iter().all(|place| (1..=side).contains(place)) {
                fail!("line {line}: rows and columns run from 1 to {side}");
            }
            if let Some(other) = grid[((row - 1) * side + column - 1) as usize]
                .replace(value)
                .filter(|&v| v != value)
            {
                fail!("line {line}: r{row}c{column} is given as both {other} and {value}");
            }
        }
        Ok(grid)
    })
}
