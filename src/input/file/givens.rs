//! Grids for a known puzzle: its givens, or filled grids to check or to fit.

use std::io::Read;
use std::path::Path;

use itertools::Itertools;

use super::entries::Entries;
use super::grouping;
use crate::base::error::{At, Error, Result, fail};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::grid::symbols::{self, Expected};
use crate::input::grid::table::WHAT_TO_SAVE;
use crate::input::grid::{overlapping, regions};
use crate::input::text::line::{Cut, Kind, Line, Token};
use crate::input::text::{decode, labelled};
use crate::input::unused::{Findings, classify};
use crate::puzzle::{Grid, Labels, Shape, Spec, Structure};

/// The text of a file. If there is no such file and the path looks like a grid, it is that text itself.
pub fn file_or_text(path: &Path) -> Result<String> {
    match path
        .to_str()
        .filter(|text| looks_like_grid(text) && !path.exists())
    {
        Some(text) => Ok(text.into()),
        None => decode::read(path),
    }
}

/// The same for a grid of `spec`, whose text may also be a list of its labels.
pub fn labelled_file_or_text(path: &Path, spec: &Spec) -> Result<String> {
    let text = path.to_string_lossy();
    let is_label = |word: &str| spec.labels.iter().any(|label| label == word.trim());
    let has_label =
        |separator: char| text.contains(separator) && text.split(separator).any(is_label);
    if (has_label(',') || has_label(' ')) && !path.exists() {
        return Ok(text.into());
    }
    file_or_text(path)
}

fn looks_like_grid(text: &str) -> bool {
    let is_list = !text.contains(|c: char| c.is_alphabetic() || "/\\".contains(c));
    let is_word = text.len() >= 16
        && text.len().isqrt().pow(2) == text.len()
        && !text.contains(['/', '\\'])
        && !(text.contains('.') && text.contains(|c: char| c.is_lowercase() && c != 'x'));
    text.contains('\n') || is_list && (text.len() >= 9 || text.contains([' ', ','])) || is_word
}

/// A grid with blanks, or CSPLib's list of clues.
pub fn givens(text: &str, spec: &Spec) -> Result<ParsedGrid> {
    let text = &labelled::in_numbers(text, &Labels::new(spec)?)?;
    match clues(text, spec.shape) {
        Some(cells) => Ok(ParsedGrid {
            findings: around_rows(text),
            ..ParsedGrid::new(spec.shape, cells?)
        }),
        None => only_grid(text, Expected::Givens(spec))
            .or_else(|error| first_row(text, spec).ok_or(error)),
    }
}

/// The findings on all titles, comments and borders.
fn around_rows(text: &str) -> Findings {
    let unused = |(raw, number)| grouping::unused_line(&Line::new(number, raw), raw);
    classify(&text.lines().zip(1..).filter_map(unused).collect_vec())
}

/// A text whose only row is as long as a row of the grid, such as a date.
fn first_row(text: &str, spec: &Spec) -> Option<ParsedGrid> {
    let lines = text.lines().map(|raw| Line::new(0, raw));
    let row = lines
        .filter(|line| line.kind() == Kind::Row)
        .exactly_one()
        .ok()?;
    let cuts = row
        .cuts()
        .filter(|&cut| spec.has_digits() || !matches!(cut, Cut::Characters | Cut::Columns));
    let parsed = cuts
        .map(|cut| row.tokens(cut))
        .find_map(|tokens| symbols::first_row(tokens, spec)?.ok())?;
    Some(ParsedGrid {
        findings: around_rows(text),
        ..parsed
    })
}

/// A grid without blanks.
pub fn filled(text: &str, structure: &Structure) -> Result<Vec<i64>> {
    let text = &labelled::in_numbers(text, &structure.labels)?;
    whole(
        only_grid(text, Expected::Filled(&structure.spec))?,
        structure,
    )
}

/// Any number of them, each with its first line.
pub fn all_filled(
    input: impl Read,
    structure: &Structure,
) -> impl Iterator<Item = Result<(usize, Vec<i64>)>> {
    Entries::new(input, Expected::Filled(&structure.spec), false).map(|entry| {
        let entry = entry?;
        let grid = entry
            .parsed
            .map_err(Error::new)
            .and_then(|parsed| whole(*parsed, structure));
        Ok((entry.line, grid.at(format_args!("line {}", entry.line))?))
    })
}

/// The cells between overlapping sudoku become 0.
pub fn whole(parsed: ParsedGrid, structure: &Structure) -> Result<Vec<i64>> {
    parsed.check_symbols(structure)?;
    match parsed
        .cells
        .iter()
        .positions(Option::is_none)
        .find(|&cell| !structure.is_outside(cell))
    {
        Some(cell) => fail!(
            "{} is blank; only a filled grid can be checked",
            parsed.shape.name(cell)
        ),
        None => Ok(parsed
            .cells
            .into_iter()
            .map(|value| value.unwrap_or(0))
            .collect()),
    }
}

/// A jigsaw's map, also among titles and labels.
pub fn map(text: &str, spec: &Spec) -> Result<ParsedGrid> {
    if !spec.has_digits() || !spec.shape.is_square() {
        fail!("only a sudoku or a Latin square has regions");
    }
    let grids = grouping::of_text(text, Expected::Givens(spec))
        .0
        .into_iter()
        .flat_map(|entry| entry.parsed);
    let map = match grids.filter_map(|parsed| parsed.regions).exactly_one() {
        Ok(map) => map,
        Err(_) => regions::parse(text, spec.shape)?,
    };
    Ok(ParsedGrid {
        findings: around_rows(text),
        ..ParsedGrid::map(spec.shape, map)
    })
}

fn only_grid(text: &str, expected: Expected) -> Result<ParsedGrid> {
    if let Some(spec) = expected.spec().filter(|spec| spec.is_overlapping()) {
        let lines = text.lines().map(|raw| Line::new(0, raw)).collect_vec();
        if let Some(parsed) = overlapping::read(&lines, spec) {
            return Ok(ParsedGrid {
                findings: around_rows(text),
                ..parsed
            });
        }
    }
    let read = only_entry(text, expected);
    if read.is_ok() || expected.shape().is_none_or(|shape| shape.rows > 1) {
        return read;
    }
    // A single row, such as a hexagon's, may be drawn over several lines.
    let lines = text
        .lines()
        .map(|raw| Line::new(0, raw))
        .filter(|line| line.kind() == Kind::Row);
    let joined = only_entry(&lines.map(|line| line.text).join(" "), expected);
    joined
        .map(|parsed| ParsedGrid {
            findings: around_rows(text),
            ..parsed
        })
        .or(read)
}

fn only_entry(text: &str, expected: Expected) -> Result<ParsedGrid> {
    let mut found = None;
    for entry in Entries::new(text.as_bytes(), expected, false) {
        let entry = entry?;
        match entry.parsed {
            Err(cause) => fail!("line {}: {cause}", entry.line),
            Ok(_) if found.is_some() => fail!(
                "line {}: a second grid starts here; give only one",
                entry.line
            ),
            Ok(parsed) => found = Some(*parsed),
        }
    }
    match found {
        Some(parsed) => Ok(parsed),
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
