//! Killer, even-odd and samurai sudoku in the forms in which they are published as text.
//!
//! A line of such a puzzle means little on its own, so these forms are looked for in many lines at once.

use std::collections::HashMap;

use itertools::Itertools;

use crate::error::{Result, fail, quoted};
use crate::input::grid::overlapping;
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::text::line::{Cut, Kind, Line, Token};
use crate::puzzle::{Grid, Shape, StatedRule};

/// No form takes more lines, even with titles, gaps, and a line for each sum.
pub const MOST_LINES: usize = 128;
/// A longer line is no row of such a puzzle.
pub const MOST_LINE_BYTES: usize = 1000;
/// In a larger sudoku, E and O may be digits, and a cage's letter cannot be told from a digit.
const MOST_DIGITS: usize = 9;
const LEAST_DIGITS: usize = 4;

/// A puzzle, and how many rows it takes.
type Found = (Result<ParsedGrid>, usize);

/// The puzzle that some lines start with, and the number of its last line. Gaps, borders and comments may stand
/// among its rows.
pub fn read(lines: &[Line]) -> Option<(Entry, usize)> {
    let all = lines
        .iter()
        .filter(|line| matches!(line.kind(), Kind::Row | Kind::Title))
        .collect_vec();
    let has_size = matches!(all.first()?.tokens(Cut::Words)[..], [Token::Number(a), Token::Number(b)] if a == b);
    let rows = &all[usize::from(has_size)..];
    let (parsed, count) = lettered_killer(rows)
        .or_else(|| numbered_killer(rows))
        .or_else(|| even_odd(rows, has_size))
        .or_else(|| samurai(rows))?;
    let entry = match parsed {
        Ok(parsed) => Entry::new(all[0].number, parsed),
        Err(error) => Entry::fault(all[0].number, error.message().marked()),
    };
    Some((entry, rows[count - 1].number))
}

/// The tokens of the first `grids` square grids, and their shape.
fn square(rows: &[&Line], cut: Cut, grids: usize) -> Option<(Vec<Token>, Shape)> {
    let side = rows.first()?.tokens(cut).len();
    let rows = rows.get(..grids * side).filter(|_| side >= LEAST_DIGITS)?;
    let rows = rows
        .iter()
        .map(|row| Some(row.tokens(cut)).filter(|tokens| tokens.len() == side));
    Some((
        rows.collect::<Option<Vec<_>>>()?.concat(),
        Shape::square(side),
    ))
}

/// `None` unless the token is a number or a blank.
fn number(token: &Token) -> Option<Option<i64>> {
    match *token {
        Token::Number(0) | Token::Mark(_) => Some(None),
        Token::Number(number) => Some(Some(number)),
        _ => None,
    }
}

/// The cells of each label, in reading order.
fn cages<L: Eq + std::hash::Hash>(labels: &[Option<L>]) -> Vec<(&L, Vec<usize>)> {
    let cells = |label| {
        (
            label,
            labels
                .iter()
                .positions(|own| own.as_ref() == Some(label))
                .collect(),
        )
    };
    labels.iter().flatten().unique().map(cells).collect()
}

/// A grid with each cage's sum in one of its cells, and then a grid with a label for each cage.
fn numbered_killer(rows: &[&Line]) -> Option<Found> {
    let (tokens, shape) = square(rows, Cut::Words, 2)?;
    let (sums, labels) = tokens.split_at(shape.cells());
    let sums: Grid = sums.iter().map(number).collect::<Option<_>>()?;
    let labels = labels
        .iter()
        .map(|token| Some(token).filter(|token| !matches!(token, Token::Mark(_))))
        .collect_vec();
    let cages = cages(&labels);
    // A sudoku with a slip in it has few numbers that are no digits. Another sudoku after it has few labels.
    let large_sums = sums
        .iter()
        .flatten()
        .filter(|&&sum| sum > shape.rows as i64)
        .count();
    let is_joined = |(_, cells): &&(_, Vec<usize>)| {
        cells
            .iter()
            .tuple_windows()
            .any(|(a, b)| [1, shape.columns].contains(&(b - a)))
    };
    if large_sums == 0 || cages.iter().filter(is_joined).count() < large_sums.div_ceil(2).max(2) {
        return None;
    }
    let read = || {
        if let Some(cell) =
            (0..shape.cells()).find(|&cell| sums[cell].is_some() && labels[cell].is_none())
        {
            fail!("the sum at {} stands in no cage", shape.name(cell));
        }
        let mut parsed = ParsedGrid::new(shape, vec![None; shape.cells()]);
        for (_, cells) in &cages {
            let Ok(sum) = cells.iter().filter_map(|&cell| sums[cell]).at_most_one() else {
                fail!("the cage at {} has several sums", shape.name(cells[0]));
            };
            parsed
                .rules
                .push(StatedRule::cage("killer cage", cells, sum, shape));
        }
        Ok(parsed)
    };
    Some((read(), 2 * shape.rows))
}

/// The sums on a line such as `a=16 b=14`, if it has nothing else.
fn lettered_sums(line: &Line) -> Option<Vec<(char, i64)>> {
    if !line.text.contains(['=', ':']) {
        return None;
    }
    let text = line.text.replace(['=', ':', ',', ';'], " ");
    let words = text.split_whitespace().collect_vec();
    let sum = |pair: &[&str]| {
        Some((
            pair[0].chars().exactly_one().ok()?,
            pair.get(1)?.parse::<u32>().ok()?.into(),
        ))
    };
    words.chunks(2).map(sum).collect()
}

/// A grid with a letter for each cage, perhaps below or beside a grid of givens, and then the sum of each letter.
fn lettered_killer(rows: &[&Line]) -> Option<Found> {
    let height = rows.iter().position(|row| lettered_sums(row).is_some())?;
    let signs = rows[..height]
        .iter()
        .map(|row| row.words().flat_map(str::chars).collect_vec())
        .collect_vec();
    let width = signs.iter().map(Vec::len).all_equal_value().ok()?;
    let side = width.min(height);
    let (givens, letters) = if width == 2 * height {
        let halves = signs.iter().map(|row| row.split_at(side));
        let (left, right): (Vec<_>, Vec<_>) = halves.unzip();
        (left.concat(), right.concat())
    } else if height == 2 * width || height == width {
        (
            signs[..height - side].concat(),
            signs[height - side..].concat(),
        )
    } else {
        return None;
    };
    if !(LEAST_DIGITS..=MOST_DIGITS).contains(&side)
        || !letters.iter().any(|sign| sign.is_alphabetic())
    {
        return None;
    }
    let shape = Shape::square(side);
    let givens = givens
        .into_iter()
        .map(|sign| number(&Token::of_character(sign)));
    let givens = givens
        .pad_using(shape.cells(), |_| Some(None))
        .collect::<Option<_>>()?;
    let sums = rows[height..]
        .iter()
        .map_while(|row| lettered_sums(row))
        .collect_vec();
    let rules = lettered_cages(&letters, &sums.concat(), shape);
    let parsed = rules.map(|rules| ParsedGrid {
        rules,
        ..ParsedGrid::new(shape, givens)
    });
    Some((parsed, height + sums.len()))
}

fn lettered_cages(letters: &[char], sums: &[(char, i64)], shape: Shape) -> Result<Vec<StatedRule>> {
    // The case of a letter matters only if the grid has it in both.
    let label = |&letter: &char| {
        let other_case = letters.iter().find(|own| own.eq_ignore_ascii_case(&letter));
        other_case
            .filter(|_| !letters.contains(&letter))
            .map_or(letter, |&own| own)
    };
    let mut sum_of = HashMap::new();
    for (letter, sum) in sums {
        let name = quoted(&letter.to_string());
        if !letters.contains(&label(letter)) {
            fail!("{name} has a sum, but no cage");
        }
        if sum_of.insert(label(letter), *sum).is_some() {
            fail!("the cage {name} has several sums");
        }
    }
    let labels = letters
        .iter()
        .map(|sign| Some(*sign).filter(|sign| sign.is_alphanumeric()))
        .collect_vec();
    let rule = |(letter, cells): (&char, Vec<usize>)| match sum_of.get(letter) {
        Some(&sum) => Ok(StatedRule::cage("killer cage", &cells, Some(sum), shape)),
        None => fail!(
            "the cage {} at {} has no sum",
            quoted(&letter.to_string()),
            shape.name(cells[0])
        ),
    };
    cages(&labels).into_iter().map(rule).collect()
}

/// A grid with E for an even cell and O for an odd one.
fn even_odd(rows: &[&Line], has_size: bool) -> Option<Found> {
    let (tokens, shape) =
        square(rows, Cut::Characters, 1).filter(|(_, shape)| shape.rows <= MOST_DIGITS)?;
    let mut parsed = ParsedGrid::new(shape, vec![None; shape.cells()]);
    for (cell, token) in tokens.iter().enumerate() {
        let name = shape.name(cell);
        let rule = |parity: &str, remainder: i64| {
            StatedRule::named(
                format!("{parity} cell at {name}"),
                format!("{name} % 2 == {remainder}"),
            )
        };
        match token {
            Token::Letter('E') => parsed.rules.push(rule("even", 0)),
            Token::Letter('O') => parsed.rules.push(rule("odd", 1)),
            _ => parsed.cells[cell] = number(token)?,
        }
    }
    // Without its size, a grid with no E may have O for a zero, and one with no digit may mark another grid's cells.
    let is_clear = tokens.contains(&Token::Letter('E')) && parsed.cells.iter().any(Option::is_some);
    (!parsed.rules.is_empty() && (has_size || is_clear)).then_some((Ok(parsed), shape.rows))
}

fn samurai(rows: &[&Line]) -> Option<Found> {
    let spec = overlapping::samurai();
    let rows = rows
        .get(..spec.shape.rows)?
        .iter()
        .copied()
        .cloned()
        .collect_vec();
    let parsed = overlapping::read(&rows, &spec).filter(overlapping::is_samurai)?;
    Some((Ok(parsed), rows.len()))
}
