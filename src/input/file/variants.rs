//! Killer, even-odd and samurai sudoku in the forms in which they are published as text.
//!
//! A line of such a puzzle means little on its own, so these forms are looked for in many lines at once.

use std::collections::HashMap;

use itertools::Itertools;

use crate::base::error::{Result, fail, quoted};
use crate::input::grid::expected::Expected;
use crate::input::grid::overlapping;
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::grid::regions::members;
use crate::input::text::line::{Cut, Line, LineType};
use crate::input::text::rule_words;
use crate::input::text::token::Token;
use crate::input::unused::{Form, Unused};
use crate::puzzle::{Grid, Shape, StatedRule};

/// No form takes more lines, even with titles, gaps, and a line for each sum.
pub const MOST_LINES: usize = 128;
/// A longer line is no row of such a puzzle.
pub const MOST_LINE_BYTES: usize = 1000;
/// In a larger sudoku, E and O may be digits, and a cage's letter cannot be told from a digit.
const MOST_DIGITS: usize = 9;
const LEAST_DIGITS: usize = 4;
const CAGE: &str = "killer cage";

/// A puzzle, and how many rows it takes.
type Found = (Result<ParsedGrid>, usize);

/// A line of only these words is a heading that says nothing new, such as `Cage sums`.
const HEADING_WORDS: &str = "given clue puzzle grid start digit cage sum total target value letter label layout map \
    killer sudoku and the of";

/// The puzzle that some lines start with, and the number of its last line. Gaps, borders, comments and headings may
/// stand among its rows.
pub fn read(lines: &[Line], expected: Expected) -> Option<(Entry, usize)> {
    let has_text = |line: &&Line| matches!(line.kind(), LineType::Row | LineType::Title);
    let (headings, all): (Vec<_>, Vec<_>) = lines
        .iter()
        .filter(has_text)
        .partition(|line| is_heading(line));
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
    for heading in headings {
        if heading.number < last && !is_plain(&heading.text) {
            let text = heading.words().join(" ");
            entry
                .unused
                .push(Unused::new(heading.number, &text, Form::Prose));
        }
    }
    Some((entry, last))
}

/// Whether a line is a size such as `9 9`.
fn is_size(line: &Line) -> bool {
    let tokens = line.tokens(cell_cut(line));
    let is_padding = |rest: &[Token]| rest.iter().all(Token::is_empty);
    matches!(&tokens[..], [Token::Number(a), Token::Number(b), rest @ ..] if a == b && is_padding(rest))
}

fn is_heading(line: &Line) -> bool {
    let text = line.text.trim_end_matches([' ', ',', ';', '\t']);
    line.kind() == LineType::Title && (is_plain(text) || text.ends_with(':'))
}

/// Whether a text has only [`HEADING_WORDS`].
pub fn is_plain(text: &str) -> bool {
    let is_known = |word: &String| rule_words::is_among(word, HEADING_WORDS);
    let words = rule_words::words(text);
    !words.is_empty() && words.iter().all(is_known) && !text.contains(|c: char| c.is_ascii_digit())
}

/// At the delimiter of a CSV, so that empty cells are kept, or else between words.
fn cell_cut(line: &Line) -> Cut {
    let cut = [',', ';', '\t']
        .into_iter()
        .find(|&own| line.text.contains(own));
    let is_csv = |cut: &Cut| !line.tokens(*cut).iter().any(Token::is_other);
    cut.map(Cut::Fields).filter(is_csv).unwrap_or(Cut::Words)
}

/// The tokens of the square grid that some rows start with, and its shape.
fn square(rows: &[&Line], cut: Cut) -> Option<(Vec<Token>, Shape)> {
    let side = rows.first()?.tokens(cut).len();
    let mut tokens = Vec::new();
    for row in rows.get(..side).filter(|_| side >= LEAST_DIGITS)? {
        tokens.extend(Some(row.tokens(cut)).filter(|own| own.len() == side)?);
    }
    Some((tokens, Shape::square(side)))
}

/// `None` unless the token is a number or a blank.
fn number(token: &Token) -> Option<Option<i64>> {
    match *token {
        Token::Number(0) | Token::Mark(_) | Token::Empty => Some(None),
        Token::Number(number) => Some(Some(number)),
        _ => None,
    }
}

/// A grid with each cage's sum in one of its cells, and then a grid with a name for each cage.
fn numbered_killer(rows: &[&Line]) -> Option<Found> {
    let cut = cell_cut(rows.first()?);
    let (sums, shape) = square(rows, cut).or_else(|| square(rows, Cut::Words))?;
    let gap = rows[shape.rows..].iter().position(|row| !row.is_empty())?;
    let below = &rows[shape.rows + gap..];
    let is_alike = |(_, own): &(_, Shape)| *own == shape;
    let (cage_names, _) = [cut, Cut::Words]
        .into_iter()
        .find_map(|cut| square(below, cut).filter(is_alike))?;
    let sums: Grid = sums.iter().map(number).collect::<Option<_>>()?;
    let cage_name = |token: Token| (!token.is_blank()).then_some(token);
    let cage_names = cage_names.into_iter().map(cage_name).collect_vec();
    let cages = members(&cage_names);
    // A sudoku with a slip in it has few numbers that are no digits. Another sudoku after it has few names.
    let is_large = |sum: &&i64| **sum > shape.rows as i64;
    let large_sums = sums.iter().flatten().filter(is_large).count();
    let are_neighbours = |two: &[usize]| [1, shape.columns].contains(&(two[1] - two[0]));
    let is_joined = |cells: &&Vec<usize>| cells.windows(2).any(are_neighbours);
    if large_sums == 0 || cages.iter().filter(is_joined).count() < large_sums.div_ceil(2).max(2) {
        return None;
    }
    let read = || {
        let is_astray = |&cell: &usize| sums[cell].is_some() && cage_names[cell].is_none();
        if let Some(cell) = (0..shape.cells()).find(is_astray) {
            fail!("the sum at {} stands in no cage", shape.name(cell));
        }
        let mut parsed = ParsedGrid::blank(shape);
        for cells in &cages {
            let Ok(sum) = cells.iter().filter_map(|&cell| sums[cell]).at_most_one() else {
                fail!("the cage at {} has several sums", shape.name(cells[0]));
            };
            parsed.rules.push(StatedRule::cage(CAGE, cells, sum, shape));
        }
        Ok(parsed)
    };
    Some((read(), 2 * shape.rows + gap))
}

/// The sums on a line such as `a=16 b=14` or `a,16`, if it has nothing else but a heading.
fn lettered_sums(line: &Line) -> Option<Vec<(char, i64)>> {
    let text = line.text.replace(['=', ':', ',', ';'], " ");
    let words = text.split_whitespace().skip_while(|word| is_plain(word));
    let words = words.collect_vec();
    let is_letter = |word: &&str| word.starts_with(char::is_alphabetic);
    if words.is_empty()
        || !line.text.contains(['=', ':']) && !words.iter().step_by(2).all(is_letter)
    {
        return None;
    }
    let sum = |pair: &[&str]| {
        let sum = pair.get(1)?.parse::<u32>().ok()?;
        Some((pair[0].parse().ok()?, sum.into()))
    };
    words.chunks(2).map(sum).collect()
}

/// The cells of a row that has one character for each, with a dot for an empty cell of a CSV.
fn signs(row: &Line) -> Vec<char> {
    if let Cut::Fields(delimiter) = cell_cut(row) {
        let sign = |field: &str| match field.trim() {
            "" => Some('.'),
            sign => sign.parse().ok(),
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
    let last_row = rows[..first_sums].iter().rposition(|row| !row.is_empty())?;
    let mut signs = rows[..=last_row].iter().map(|row| signs(row)).collect_vec();
    let width = signs.iter().map(Vec::len).all_equal_value().ok()?;
    // An empty row of a CSV may part the two grids.
    if signs.len() == 2 * width + 1 && rows[width].is_empty() {
        signs.remove(width);
    }
    let height = signs.len();
    let side = width.min(height);
    let (givens, letters): (Vec<_>, Vec<_>) = if width == 2 * height {
        signs.iter().map(|row| row.split_at(side)).unzip()
    } else if height == 2 * width || height == width {
        let mut givens = signs.iter().map(Vec::as_slice).collect_vec();
        let letters = givens.split_off(height - side);
        (givens, letters)
    } else {
        return None;
    };
    let letters = letters.concat();
    let has_letters = letters.iter().any(|sign| sign.is_alphabetic());
    if !has_letters || !(LEAST_DIGITS..=MOST_DIGITS).contains(&side) {
        return None;
    }
    let mut parsed = ParsedGrid::blank(Shape::square(side));
    for (cell, sign) in parsed.cells.iter_mut().zip(givens.concat()) {
        *cell = number(&Token::of_character(sign))?;
    }
    let sums = rows[first_sums..].iter().copied().map_while(lettered_sums);
    let sums = sums.collect_vec();
    let rules = lettered_cages(&letters, &sums.concat(), parsed.shape);
    let parsed = rules.map(|rules| ParsedGrid { rules, ..parsed });
    Some((parsed, first_sums + sums.len()))
}

fn lettered_cages(letters: &[char], sums: &[(char, i64)], shape: Shape) -> Result<Vec<StatedRule>> {
    let mut sum_of = HashMap::new();
    for (letter, sum) in sums {
        let name = quoted(&letter.to_string());
        // The case of a letter matters only if the grid has it in both.
        let in_any_case = letters.iter().find(|own| own.eq_ignore_ascii_case(letter));
        let Some(cage_name) = letters.iter().find(|&own| own == letter).or(in_any_case) else {
            fail!("{name} has a sum, but no cage");
        };
        if sum_of.insert(cage_name, *sum).is_some() {
            fail!("the cage {name} has several sums");
        }
    }
    let cage_name = |sign: &char| sign.is_alphanumeric().then_some(*sign);
    let cages = members(&letters.iter().map(cage_name).collect_vec());
    let rule = |cells: &Vec<usize>| {
        let letter = letters[cells[0]];
        let Some(&sum) = sum_of.get(&letter) else {
            let name = quoted(&letter.to_string());
            fail!("the cage {name} at {} has no sum", shape.name(cells[0]));
        };
        Ok(StatedRule::cage(CAGE, cells, Some(sum), shape))
    };
    cages.iter().map(rule).collect()
}

/// A grid with E for an even cell and O for an odd one.
fn even_odd(rows: &[&Line], has_size: bool) -> Option<Found> {
    let (tokens, shape) =
        square(rows, Cut::Characters).filter(|(_, shape)| shape.rows <= MOST_DIGITS)?;
    let mut parsed = ParsedGrid::blank(shape);
    for (cell, token) in tokens.iter().enumerate() {
        let name = shape.name(cell);
        let rule = |parity: &str, remainder: i64| {
            let text = format!("{name} % 2 == {remainder}");
            StatedRule::named(format!("{parity} cell at {name}"), text)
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
    let rows = rows.get(..spec.shape.rows)?;
    let parsed = overlapping::read(rows, Expected::givens(&spec, expected.spellings))?;
    overlapping::is_samurai(&parsed).then_some((Ok(parsed), rows.len()))
}
