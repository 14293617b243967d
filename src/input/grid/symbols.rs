//! What the tokens of a grid stand for: which are blanks, and which number a letter is.

use itertools::Itertools;

use super::expected::Expected;
use super::parsed::{Misread, ParsedGrid};
use super::{labels, marks, regions};
use crate::input::text::token::{Token, has_marks, has_numbers};
use crate::puzzle::values::scaling;
use crate::puzzle::{Family, Grid, Shape, Spec, Symbols, Values};

/// `lower` is whether letters were written in lower case. The cause of an error starts with its cell.
pub fn parsed(
    tokens: &[Token],
    shape: Shape,
    expected: Expected,
    lower: bool,
) -> Result<ParsedGrid, Misread> {
    if expected.is_sudoku()
        && let Some(map) = regions::recognise(tokens, shape.columns)
    {
        return Ok(ParsedGrid::map(shape, map));
    }
    let at_cell = |(cell, cause)| (cell, format!("{}: {cause}", shape.name(cell)));
    let mut parsed =
        if let Some(parsed) = labels::parsed(tokens, shape, expected).map_err(at_cell)? {
            parsed
        } else if expected.allows_pencil_marks()
            && let Some(parsed) = marks::of_cells(tokens, shape)
        {
            return Ok(parsed);
        } else {
            of_numbers(tokens, shape, expected, lower).map_err(at_cell)?
        };
    parsed.has_mixed_blanks = has_mixed_blanks(tokens, &parsed.cells, expected);
    Ok(parsed)
}

fn of_numbers(
    tokens: &[Token],
    shape: Shape,
    expected: Expected,
    lower: bool,
) -> Result<ParsedGrid, Misread> {
    let notation = match expected.spec.filter(|_| !expected.has_digits()) {
        Some(spec) => Notation::of_values(tokens, spec, expected.is_filled)?,
        None => Notation::of_digits(tokens, shape.columns, expected),
    };
    let value = |(cell, token)| {
        notation
            .value(token, shape, expected)
            .map_err(|cause| (cell, cause))
    };
    let cells: Grid = tokens.iter().enumerate().map(value).try_collect()?;
    let is_letter = |cell: usize| matches!(tokens[cell], Token::Letter(_)) && cells[cell].is_some();
    let a = notation.a.filter(|_| (0..cells.len()).any(is_letter));
    let symbols = Symbols {
        from_zero: notation.shift == 1,
        letters: a.map(|a| (if lower { 'a' } else { 'A' }, a)),
    };
    Ok(ParsedGrid {
        symbols,
        doubtful_blank: notation.doubtful_blank(tokens, expected),
        has_doubtful_zero: symbols.from_zero && shape.columns <= 9 && has_marks(tokens),
        ..ParsedGrid::new(shape, cells)
    })
}

/// The givens of which `tokens` are the first row; `None` if they are not as long as a row.
pub fn first_row(
    mut tokens: Vec<Token>,
    expected: Expected,
) -> Option<Result<ParsedGrid, Misread>> {
    let shape = expected
        .shape()
        .filter(|shape| shape.columns == tokens.len() && shape.rows > 1 && !expected.is_filled)?;
    tokens.resize(shape.cells(), Token::Empty);
    let parsed = parsed(&tokens, shape, expected, false);
    Some(parsed.map(|parsed| ParsedGrid {
        is_first_row: true,
        ..parsed
    }))
}

/// Outside a sudoku, a 0 beside other blanks gets a note of its own.
fn has_mixed_blanks(tokens: &[Token], cells: &Grid, expected: Expected) -> bool {
    let is_written = |token: &&Token| match token {
        Token::Empty | Token::Mark(' ') => false,
        Token::Number(_) => expected.has_digits(),
        _ => true,
    };
    let blanks = tokens.iter().zip(cells).filter(|(_, cell)| cell.is_none());
    let written = blanks.map(|(token, _)| token);
    !written.filter(is_written).all_equal()
}

/// Whether 0 is a digit, and no blank. Then it stands at most once in a row, and the top digit of a grid from 1 is
/// missing. A small grid may be so by chance, and needs more evidence.
fn starts_at_zero(tokens: &[Token], side: usize, expected: Expected) -> bool {
    let zero = Token::Number(0);
    let top = [
        Token::Number(side as i64),
        Token::Letter((b'A' + side.saturating_sub(10).min(26) as u8) as char),
    ];
    let has_one_zero_at_most = |row: &[Token]| row.iter().filter(|&own| *own == zero).count() <= 1;
    let fits = tokens.contains(&zero)
        && tokens.chunks(side).all(has_one_zero_at_most)
        && !tokens.iter().any(|token| top.contains(token));
    let is_sudoku = expected
        .spec
        .is_none_or(|spec| spec.family == Some(Family::Sudoku));
    // The usual sudoku never starts at 0.
    let has_other_blanks =
        || tokens.contains(&Token::Number(-1)) || has_marks(tokens) && !(is_sudoku && side == 9);
    fits && (side > 9 || expected.is_filled || has_other_blanks())
}

/// How a grid writes its numbers.
struct Notation {
    /// The numbers that mean a blank.
    blanks: [Option<i64>; 2],
    /// What the letter A is written for, if letters are digits.
    a: Option<i64>,
    /// 1 if the digits start from 0.
    shift: i64,
}

impl Notation {
    /// Digits run from 1 (then on through A, B, ...), from A, or from 0.
    fn of_digits(tokens: &[Token], side: usize, expected: Expected) -> Self {
        let from_zero = starts_at_zero(tokens, side, expected);
        Self {
            blanks: [Some(-1), (!from_zero).then_some(0)],
            a: match has_numbers(tokens) {
                true => (side > 9).then_some(10),
                false => Some(1),
            },
            shift: from_zero.into(),
        }
    }

    /// 0 and −1 are blanks unless they are among the values. With any values, they are blanks only where
    /// nothing else marks one.
    fn of_values(tokens: &[Token], spec: &Spec, is_filled: bool) -> Result<Self, Misread> {
        let has_marks = has_marks(tokens);
        let mut blanks = [None; 2];
        for (blank, number) in blanks.iter_mut().zip([0, -1]) {
            let mut places = tokens.iter().positions(|own| own.number() == Some(number));
            let available = match &spec.values {
                Values::List(list) if spec.has_digits() && list.contains(&number) => {
                    tokens.len() / list.len()
                }
                Values::List(list) => {
                    spec.pool_count() * list.iter().filter(|&&value| value == number).count()
                }
                Values::Any if has_marks || is_filled => tokens.len(),
                Values::Any => usize::from(places.clone().count() == 1),
                Values::Usual => 0,
            };
            if available == 0 {
                *blank = Some(number);
            } else if !has_marks && let Some(index) = places.nth(available + 1) {
                let cause = format!(
                    "{number} is one of the values, so it cannot mark blanks; write those as . or NaN"
                );
                return Err((index, cause));
            }
        }
        Ok(Self {
            blanks,
            a: None,
            shift: 0,
        })
    }

    /// `None` for a blank.
    fn value(
        &self,
        token: &Token,
        shape: Shape,
        expected: Expected,
    ) -> Result<Option<i64>, String> {
        let side = shape.columns as i64;
        let of_letter = |letter| Some(self.a? + (letter as i64 - 'A' as i64) + self.shift);
        let value = match *token {
            Token::Empty | Token::Mark(_) => return Ok(None),
            Token::Number(number) if self.blanks.contains(&Some(number)) => return Ok(None),
            Token::Letter('X') if of_letter('X').is_none_or(|x| x > side) => return Ok(None),
            Token::Number(number) => Some(number.saturating_add(self.shift)),
            Token::Letter(letter) => of_letter(letter),
            Token::Label(_) | Token::Other(_) => None,
        };
        let cause = match (value, token) {
            (Some(own), _) if expected.spec.is_some() || (1..=side).contains(&own) => {
                return Ok(value);
            }
            (Some(_), _) => format!("not a digit of a {shape} sudoku"),
            (None, Token::Other(word)) if !expected.has_digits() => {
                format!("neither a whole number nor a blank{}", scaling(word))
            }
            (None, _) => "neither a whole number nor a blank".into(),
        };
        Err(format!("{} is {cause}", expected.shown(token)))
    }

    /// A number that was taken for a blank although the blanks have another sign, or any value is allowed.
    fn doubtful_blank(&self, tokens: &[Token], expected: Expected) -> Option<(usize, i64)> {
        let first = |&number: &i64| {
            let cell = tokens.iter().position(|own| own.number() == Some(number))?;
            Some((cell, number))
        };
        let mut found = self.blanks.iter().flatten().filter_map(first);
        let takes_any = expected.spec.is_some_and(|spec| spec.values == Values::Any);
        if has_marks(tokens) || takes_any {
            found.next()
        } else {
            found.nth(1)
        }
    }
}
