//! Grids for a known puzzle: its givens, or filled grids to check or to fit.

use std::io::Read;
use std::path::Path;

use itertools::Itertools;

use super::entries::Entries;
use super::{grouping, titles};
use crate::base::error::{Result, fail};
use crate::input::grid::expected::{Expected, IfAmbiguous};
use crate::input::grid::parsed::ParsedGrid;
use crate::input::grid::rows::{self, Row};
use crate::input::grid::symbols;
use crate::input::grid::table::WHAT_TO_SAVE;
use crate::input::grid::{cell_list, regions};
use crate::input::text::decode;
use crate::input::text::line::{Cut, Line, LineType};
use crate::input::text::spellings::Spellings;
use crate::input::text::token::Token;
use crate::input::unused::{Findings, classify};
use crate::puzzle::{Puzzle, Spec, Structure};

/// The text of a file. If there is no such file and the path looks like a grid of `spec`, it is that text itself.
pub fn file_or_text(path: &Path, spec: &Spec) -> Result<String> {
    text_for_path(path, spec).map_or_else(|| decode::read(path), |text| Ok(text.into()))
}

pub fn text_for_path<'p>(path: &'p Path, spec: &Spec) -> Option<&'p str> {
    let text = path.to_str().filter(|_| !path.exists())?;
    let is_label = |word: &str| {
        spec.labels
            .contains(&word.trim().trim_start_matches('\'').into())
    };
    let has_label =
        |separator: char| text.contains(separator) && text.split(separator).any(is_label);
    (has_label(',') || has_label(' ') || looks_like_grid(text)).then_some(text)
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
pub fn givens(text: &str, spec: &Spec, if_ambiguous: IfAmbiguous) -> Result<ParsedGrid> {
    let spellings = Spellings::new(spec)?;
    let expected = Expected::givens(spec, spellings.as_ref()).with_if_ambiguous(if_ambiguous);
    let mut rows = Vec::from_iter(lines(text, expected).map(|(line, _)| line));
    rows.retain(|line| line.kind() == LineType::Row);
    let parsed = match cell_list::clues(&rows, expected) {
        Some(entry) => entry.read(Ok)?,
        None => match only_grid(text, expected) {
            Err(error) => first_row(&rows, expected).ok_or(error)?,
            parsed => return parsed,
        },
    };
    Ok(ParsedGrid {
        findings: around_rows(text, expected),
        ..parsed
    })
}

/// Each line, and its raw text.
fn lines<'t>(text: &'t str, expected: Expected) -> impl Iterator<Item = (Line, &'t str)> {
    let line = move |(raw, number)| (expected.line(number, raw), raw);
    text.lines().zip(1..).map(line)
}

/// The findings on all titles, comments and borders.
fn around_rows(text: &str, expected: Expected) -> Findings {
    let unused = lines(text, expected).filter_map(|(line, raw)| titles::unused_line(&line, raw));
    classify(&unused.collect_vec())
}

/// A single row that is as long as a row of the grid, such as a date. A header may stand above it.
fn first_row(rows: &[Line], expected: Expected) -> Option<ParsedGrid> {
    let is_name =
        |word: &str| word.starts_with(char::is_alphabetic) && Token::of_word(word).is_other();
    let is_header = |row: &&Line| !row.is_empty() && row.words().all(is_name);
    let row = rows.iter().skip_while(is_header).exactly_one().ok()?;
    let has_digits = expected.spec?.has_digits();
    let mut cuts = row
        .cuts()
        .filter(|&cut| has_digits || !matches!(cut, Cut::Characters | Cut::Columns));
    cuts.find_map(|cut| symbols::first_row(row.tokens(cut), expected)?.ok())
}

/// A grid without blanks.
pub fn filled(text: &str, spec: &Spec) -> Result<ParsedGrid> {
    only_grid(text, Expected::filled(spec, Spellings::new(spec)?.as_ref()))
}

/// The same from rows.
pub fn filled_rows(rows: &[Row], spec: &Spec) -> Result<ParsedGrid> {
    rows::parsed(rows, Expected::filled(spec, Spellings::new(spec)?.as_ref()))
}

/// Any number of them. Each must keep the puzzle's givens, and hold its values.
pub fn all_filled(input: impl Read, puzzle: &Puzzle) -> Result<Vec<Vec<i64>>> {
    let spec = &puzzle.structure.spec;
    let spellings = Spellings::new(spec)?;
    let state = |parsed| {
        let grid = whole(parsed, &puzzle.structure)?;
        puzzle.check_state(&grid).map(|()| grid)
    };
    let entries = Entries::new(input, Expected::filled(spec, spellings.as_ref()), false);
    entries.map(|entry| entry?.read(state)).collect()
}

/// The cells of a filled grid that is to be scored.
pub fn whole(parsed: ParsedGrid, structure: &Structure) -> Result<Vec<i64>> {
    parsed.check_symbols(structure)?;
    cells_of(&parsed, &structure.spec)
}

/// Fails at a blank. The cells between overlapping sudoku become 0.
pub fn cells_of(parsed: &ParsedGrid, spec: &Spec) -> Result<Vec<i64>> {
    let outside = spec.outside();
    let mut blanks = parsed.cells.iter().positions(Option::is_none);
    if let Some(cell) = blanks.find(|&cell| outside.get(cell) != Some(&true)) {
        let name = parsed.shape.name(cell);
        fail!("{name} is blank; this grid must be filled");
    }
    Ok(parsed.cells.iter().map(|cell| cell.unwrap_or(0)).collect())
}

/// A jigsaw's map, also among titles and names.
pub fn map(text: &str, spec: &Spec) -> Result<ParsedGrid> {
    if !spec.has_digits() || !spec.shape.is_square() {
        fail!("only a sudoku or a Latin square has regions");
    }
    let (entries, _) = grouping::of_text(text, Expected::givens(spec, None));
    let grids = entries.into_iter().flat_map(|entry| entry.parsed);
    let map = match grids.filter_map(|parsed| parsed.regions).exactly_one() {
        Ok(map) => map,
        Err(_) => regions::parse(text, spec.shape)?,
    };
    Ok(ParsedGrid {
        findings: around_rows(text, Expected::default()),
        ..ParsedGrid::map(spec.shape, map)
    })
}

fn only_grid(text: &str, expected: Expected) -> Result<ParsedGrid> {
    let mut entries = Entries::new(text.as_bytes(), expected, false);
    let Some(first) = entries.next() else {
        fail!("no grid found; {WHAT_TO_SAVE}");
    };
    let parsed = first?.read(Ok)?;
    if let Some(second) = entries.next().transpose()? {
        let line = second.line;
        second.read(Ok)?;
        fail!("line {line}: a second grid starts here; give only one");
    }
    Ok(parsed)
}
