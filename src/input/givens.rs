//! One grid for a known puzzle: its givens, or a filled grid to check.

use itertools::Itertools;

use super::entries::Entries;
use super::line::{Cut, Kind, Line, Token};
use super::symbols::Expect;
use crate::error::{Result, fail};

use crate::puzzle::spec::Spec;
use crate::puzzle::{Grid, Rules, Shape};

/// A grid with blanks, or CSPLib's list of clues.
pub fn givens(text: &str, spec: &Spec) -> Result<Grid> {
    let expect = Expect::Grid {
        shape: spec.shape,
        digits: spec.has_digits(),
        values: spec.values.as_deref(),
    };
    clues(text, spec.shape).unwrap_or_else(|| only_grid(text, expect))
}

/// A grid without blanks.
pub fn filled(text: &str, rules: &Rules) -> Result<Vec<i64>> {
    let grid = only_grid(text, Expect::grid_of(rules))?;
    match grid.iter().position(Option::is_none) {
        Some(cell) => fail!(
            "{} is blank; only a filled grid can be checked",
            rules.shape.name(cell)
        ),
        None => Ok(grid.into_iter().flatten().collect()),
    }
}

/// Lays `more` over `givens`, with which they must agree.
pub fn add(givens: &mut Grid, more: &[Option<i64>], shape: Shape) -> Result<()> {
    for (cell, (given, &new)) in givens.iter_mut().zip(more).enumerate() {
        if let (Some(old), Some(new)) = (*given, new)
            && old != new
        {
            fail!("{} is given as both {old} and {new}", shape.name(cell));
        }
        *given = given.or(new);
    }
    Ok(())
}

fn only_grid(text: &str, expect: Expect) -> Result<Grid> {
    let mut found = None;
    for entry in Entries::new(text.as_bytes(), expect) {
        let entry = entry?;
        match entry.grid {
            Err(cause) => fail!("line {}: {cause}", entry.line),
            Ok(_) if found.is_some() => {
                fail!(
                    "line {}: a second grid starts here; give only one",
                    entry.line
                )
            }
            Ok((_, grid)) => found = Some(grid),
        }
    }
    found.map_or_else(|| fail!("no grid found"), Ok)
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
