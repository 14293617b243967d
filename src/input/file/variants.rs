//! Killer, even-odd and samurai sudoku in the forms in which they are published as text.
//!
//! A line of such a puzzle means little on its own, so these forms are looked for in many lines at once.

use std::collections::HashMap;

use itertools::Itertools;

use crate::base::error::{Result, fail, quoted};
use crate::input::grid::expected::Expected;
use crate::input::grid::overlapping;
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::text::line::{Cut, Kind, Line, Token};
use crate::input::text::rule_words;
use crate::input::unused::{Form, Unused};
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

/// A line of only these words is a heading that says nothing new, such as `Cage sums`.
const HEADING_WORDS: &str = "given clue puzzle grid start digit cage sum total target value letter label layout map \
    killer sudoku and the of";

/// The puzzle that some lines start with, and the number of its last line. Gaps, borders, comments and headings may
/// stand among its rows.
pub fn read(lines: &[Line], expected: Expected) -> Option<(Entry, usize)> {
    let with_text = lines
        .iter()
        .filter(|line| matches!(line.kind(), Kind::Row | Kind::Title));
    let (headings, all): (Vec<_>, Vec<_>) = with_text.partition(|line| is_heading(line));
    let first = all.first()?;
    let read_rows = |has_size: bool| {
        let rows = &all[usize::from(has_size)..];
        let (parsed, count) = lettered_killer(rows)
            .or_else(|| numbered_killer(rows))
            .or_else(|| even_odd(rows, has_size))
            .or_else(|| samurai(rows, expected))?;
        Some((parsed, rows[count - 1].number))
    };
    // In a CSV, the first row of sums may look like a size.
    let with_size = is_size(first).then(|| read_rows(true)).flatten();
    let (parsed, last) = with_size.or_else(|| read_rows(false))?;
    let mut entry = Entry::new(first.number, parsed);
    for heading in headings
        .iter()
        .filter(|own| own.number < last && !is_plain(&own.text))
    {
        entry.unused.push(Unused::new(
            heading.number,
            &heading.words().join(" "),
            Form::Prose,
        ));
    }
    Some((entry, last))
}

/// Whether a line is a size such as `9 9`.
fn is_size(line: &Line) -> bool {
    let tokens = line.tokens(cell_cut(line));
    let is_padding = |rest: &[Token]| rest.iter().all(|token| *token == Token::Empty);
    matches!(&tokens[..], [Token::Number(a), Token::Number(b), rest @ ..] if a == b && is_padding(rest))
}

fn is_heading(line: &Line) -> bool {
    let text = line.text.trim_end_matches([' ', ',', ';', '\t']);
    line.kind() == Kind::Title && (is_plain(text) || text.ends_with(':'))
}

/// Whether a text has only [`HEADING_WORDS`].
pub fn is_plain(text: &str) -> bool {
    let is_known = |word: &String| rule_words::is_among(word, HEADING_WORDS);
    let words = rule_words::words(text);
    !words.is_empty() && words.iter().all(is_known) && !text.contains(|c: char| c.is_ascii_digit())
}

/// At the delimiter of a CSV, so that empty cells are kept, or else between words.
fn cell_cut(line: &Line) -> Cut {
    let delimiter = [',', ';', '\t']
        .into_iter()
        .find(|&own| line.text.contains(own));
    let is_csv = |cut: &Cut| {
        !line
            .tokens(*cut)
            .iter()
            .any(|token| matches!(token, Token::Other(_)))
    };
    delimiter
        .map(Cut::Fields)
        .filter(is_csv)
        .unwrap_or(Cut::Words)
}

/// Whether a row of a CSV has only empty cells.
fn is_empty(line: &Line) -> bool {
    line.words().next().is_none()
}

/// The tokens of the square grid that some rows start with, and its shape.
fn square(rows: &[&Line], cut: Cut) -> Option<(Vec<Token>, Shape)> {
    let side = rows.first()?.tokens(cut).len();
    let rows = rows.get(..side).filter(|_| side >= LEAST_DIGITS)?;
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
        Token::Number(0) | Token::Mark(_) | Token::Empty => Some(None),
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
    let cut = cell_cut(rows.first()?);
    let (sums, shape) = square(rows, cut).or_else(|| square(rows, Cut::Words))?;
    let gap = rows[shape.rows..]
        .iter()
        .take_while(|row| is_empty(row))
        .count();
    let below = &rows[shape.rows + gap..];
    let is_alike = |(_, own): &(_, Shape)| *own == shape;
    let (labels, _) = [cut, Cut::Words]
        .into_iter()
        .find_map(|cut| square(below, cut).filter(is_alike))?;
    let sums: Grid = sums.iter().map(number).collect::<Option<_>>()?;
    let labels = labels
        .iter()
        .map(|token| Some(token).filter(|token| !matches!(token, Token::Mark(_) | Token::Empty)))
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
    Some((read(), 2 * shape.rows + gap))
}

/// The sums on a line such as `a=16 b=14` or `a,16`, if it has nothing else but a heading.
fn lettered_sums(line: &Line) -> Option<Vec<(char, i64)>> {
    let text = line.text.replace(['=', ':', ',', ';'], " ");
    let words = text
        .split_whitespace()
        .skip_while(|word| is_plain(word))
        .collect_vec();
    let is_letter = |word: &&str| word.starts_with(char::is_alphabetic);
    if words.is_empty()
        || !line.text.contains(['=', ':']) && !words.iter().step_by(2).all(is_letter)
    {
        return None;
    }
    let sum = |pair: &[&str]| {
        Some((
            pair[0].chars().exactly_one().ok()?,
            pair.get(1)?.parse::<u32>().ok()?.into(),
        ))
    };
    words.chunks(2).map(sum).collect()
}

/// The cells of a row that has one character for each, with a dot for an empty cell of a CSV.
fn signs(row: &Line) -> Vec<char> {
    if let Cut::Fields(delimiter) = cell_cut(row) {
        let sign = |field: &str| {
            field
                .trim()
                .chars()
                .at_most_one()
                .ok()
                .map(|sign| sign.unwrap_or('.'))
        };
        if let Some(signs) = row.text.split(delimiter).map(sign).collect() {
            return signs;
        }
    }
    row.words().flat_map(str::chars).collect()
}

/// A grid with a letter for each cage, perhaps below or beside a grid of givens, and then the sum of each letter.
fn lettered_killer(rows: &[&Line]) -> Option<Found> {
    let first_sums = rows.iter().position(|row| lettered_sums(row).is_some())?;
    let last_row = rows[..first_sums].iter().rposition(|row| !is_empty(row))?;
    let mut signs = rows[..=last_row].iter().map(|row| signs(row)).collect_vec();
    let width = signs.iter().map(Vec::len).all_equal_value().ok()?;
    // An empty row of a CSV may part the two grids.
    if signs.len() == 2 * width + 1 && is_empty(rows[width]) {
        signs.remove(width);
    }
    let height = signs.len();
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
    let sums = rows[first_sums..]
        .iter()
        .map_while(|row| lettered_sums(row))
        .collect_vec();
    let rules = lettered_cages(&letters, &sums.concat(), shape);
    let parsed = rules.map(|rules| ParsedGrid {
        rules,
        ..ParsedGrid::new(shape, givens)
    });
    Some((parsed, first_sums + sums.len()))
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
        square(rows, Cut::Characters).filter(|(_, shape)| shape.rows <= MOST_DIGITS)?;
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

fn samurai(rows: &[&Line], expected: Expected) -> Option<Found> {
    let spec = overlapping::samurai();
    let rows = rows
        .get(..spec.shape.rows)?
        .iter()
        .copied()
        .cloned()
        .collect_vec();
    let parsed = overlapping::read(&rows, Expected::givens(&spec, expected.spellings))
        .filter(overlapping::is_samurai)?;
    Some((Ok(parsed), rows.len()))
}
