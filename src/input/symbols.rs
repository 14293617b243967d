//! What the tokens of a grid stand for: which are blanks, and which number a letter is.

use super::line::Token;
use crate::error::quoted;
use crate::puzzle::{Grid, Rules, Shape};

/// What a grid is read as.
#[derive(Clone, Copy)]
pub enum Expect<'a> {
    /// A sudoku of any side.
    Sudoku,
    /// A grid for a known puzzle. Numbers that are not its values are left for the caller to judge.
    Grid {
        shape: Shape,
        digits: bool,
        values: Option<&'a [i64]>,
    },
}

impl<'a> Expect<'a> {
    pub fn grid_of(rules: &'a Rules) -> Self {
        Self::Grid {
            shape: rules.shape,
            digits: rules.digits,
            values: Some(&rules.alphabet),
        }
    }

    /// The shape of a grid with this many cells, if one is expected.
    pub fn with_cells(self, cells: usize) -> Option<Shape> {
        self.with_columns(cells.isqrt())
            .into_iter()
            .chain(self.shape())
            .find(|shape| shape.cells() == cells)
    }

    pub fn with_columns(self, columns: usize) -> Option<Shape> {
        self.shape()
            .or((columns >= 4).then_some(Shape::square(columns)))
            .filter(|shape| shape.columns == columns)
    }

    pub fn shape(self) -> Option<Shape> {
        if let Self::Grid { shape, .. } = self {
            Some(shape)
        } else {
            None
        }
    }
}

/// The index of a token that cannot be read, and why.
pub type Misread = (usize, String);

pub fn numbers(tokens: &[Token], shape: Shape, expect: Expect) -> Result<Grid, Misread> {
    let meaning = match expect {
        Expect::Grid {
            digits: false,
            values,
            ..
        } => Meaning::of_values(tokens, values.unwrap_or_default())?,
        _ => Meaning::of_digits(tokens, shape.columns),
    };
    let most = if expect.shape().is_some() {
        i64::MAX
    } else {
        shape.columns as i64
    };
    let number = |(index, token): (usize, &Token)| {
        let value = match *token {
            Token::Empty | Token::Mark(_) => return Ok(None),
            Token::Number(number) if meaning.blanks.contains(&Some(number)) => return Ok(None),
            Token::Letter('X')
                if meaning
                    .a
                    .is_none_or(|a| a + 23 + meaning.shift > shape.columns as i64) =>
            {
                return Ok(None);
            }
            Token::Number(number) => Some(number.saturating_add(meaning.shift)),
            Token::Letter(letter) => meaning
                .a
                .map(|a| a + (letter as i64 - 'A' as i64) + meaning.shift),
            Token::Other(_) => None,
        };
        match value {
            Some(value) if expect.shape().is_some() || (1..=most).contains(&value) => {
                Ok(Some(value))
            }
            Some(_) => Err((
                index,
                format!("{} is not a digit of a {shape} sudoku", shown(token)),
            )),
            None => Err((
                index,
                format!("{} is neither a whole number nor a blank", shown(token)),
            )),
        }
    };
    tokens.iter().enumerate().map(number).collect()
}

fn shown(token: &Token) -> String {
    match token {
        Token::Number(number) => number.to_string(),
        Token::Letter(letter) => quoted(&letter.to_string()),
        Token::Other(word) => quoted(word),
        Token::Empty | Token::Mark(_) => "a blank".into(),
    }
}

struct Meaning {
    /// The numbers that mean a blank.
    blanks: [Option<i64>; 2],
    /// What the letter A is written for, if letters are digits.
    a: Option<i64>,
    /// 1 if the digits start from 0.
    shift: i64,
}

impl Meaning {
    /// Digits run from 1 (then on through A, B, ...), from A, or in large grids from 0.
    fn of_digits(tokens: &[Token], side: usize) -> Self {
        let zero = Token::Number(0);
        let zero_once_a_row = tokens
            .chunks(side)
            .all(|row| row.iter().filter(|&token| *token == zero).count() <= 1);
        let top = [
            Token::Number(side as i64),
            Token::Letter((b'A' + side.saturating_sub(10).min(26) as u8) as char),
        ];
        let from_zero = side > 9
            && tokens.contains(&zero)
            && zero_once_a_row
            && !tokens.iter().any(|t| top.contains(t));
        let has_numbers = tokens
            .iter()
            .any(|token| matches!(token, Token::Number(1..)));
        Self {
            blanks: [Some(-1), (!from_zero).then_some(0)],
            a: if has_numbers {
                (side > 9).then_some(10)
            } else {
                Some(1)
            },
            shift: from_zero.into(),
        }
    }

    /// 0 and −1 are blanks unless they are among the values.
    fn of_values(tokens: &[Token], values: &[i64]) -> Result<Self, Misread> {
        let has_marks = tokens
            .iter()
            .any(|token| matches!(token, Token::Empty | Token::Mark(_)));
        let mut blanks = [None; 2];
        for (blank, number) in blanks.iter_mut().zip([0, -1]) {
            let stock = values.iter().filter(|&&value| value == number).count();
            let surplus = tokens
                .iter()
                .enumerate()
                .filter(|(_, token)| **token == Token::Number(number))
                .nth(stock + 1);
            match surplus {
                _ if stock == 0 => *blank = Some(number),
                Some((index, _)) if !has_marks => {
                    return Err((
                        index,
                        format!(
                            "{number} is one of the values, so it cannot mark blanks; write those as ."
                        ),
                    ));
                }
                _ => {}
            }
        }
        Ok(Self {
            blanks,
            a: None,
            shift: 0,
        })
    }
}
