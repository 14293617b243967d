//! The rows and columns around a grid: names and padding, or else data that is not used.

use itertools::Itertools;

use super::expected::Expected;
use crate::input::text::token::Token;

/// The most lines or columns around a grid that may be names or padding, on each side.
pub const MARGIN: usize = 3;
/// A name is no longer than `column_12`, and as long only with its number.
const LONGEST_NAME: usize = 9;
/// A line before a grid may give its size and that of its boxes.
const MOST_SIZES: usize = 3;

/// Whether tokens run 0, 1, 2, ... or 1, 2, 3, ... or A, B, C, ..., along most of a side.
pub fn counts_up(tokens: &[Token], width: usize) -> bool {
    let tokens = tokens.iter().skip_while(|token| token.is_other());
    let runs_from = |start: i64, a: i64| {
        let mut places = tokens.clone().zip(start..);
        places.all(|(token, place)| match *token {
            Token::Number(number) => a > 0 && number == place,
            Token::Letter(letter) => letter as i64 - 'A' as i64 + a == place,
            _ => false,
        })
    };
    // After the digits, A stands for 10. Where it stands for 0, there are no digits.
    tokens.clone().count() >= width.saturating_sub(MARGIN).max(2)
        && (runs_from(0, 10) || runs_from(1, 10) || runs_from(0, 0))
}

/// Whether an [`edge`] only pads a grid, names its lines or gives its size.
pub fn is_harmless(tokens: &[Token], width: usize) -> bool {
    let is_name = |token: &Token| match token {
        Token::Other(word) => {
            let is_numbered = word.ends_with(|c: char| c.is_ascii_digit());
            let is_short = word.len() <= if is_numbered { LONGEST_NAME } else { 3 };
            is_short && !word.contains(['=', '<', '>'])
        }
        token => matches!(token, Token::Letter(_)),
    };
    let is_size = |token: &Token| matches!(token, Token::Number(size) if *size <= width as i64);
    counts_up(tokens, width)
        || tokens.iter().all(is_name)
            && tokens.iter().all_unique()
            && tokens.len() + MARGIN >= width
        || tokens.iter().all(is_size) && tokens.len() <= MOST_SIZES
}

/// The tokens along an edge, without the empty ones. Labels that run A, B, C or V1, V2, V3 may name rows or columns, and
/// become plain words.
pub fn edge<'a>(
    tokens: impl Iterator<Item = &'a Token>,
    width: usize,
    expected: Expected,
) -> Vec<Token> {
    let tokens = tokens.filter(|own| !own.is_empty()).cloned().collect_vec();
    if !tokens.iter().any(|token| matches!(token, Token::Label(_))) {
        return tokens;
    }
    let plain = |token: &Token| match *token {
        Token::Label(index) => Token::of_word(&expected.label(index)),
        _ => token.clone(),
    };
    let number = |token: &Token| match token {
        Token::Other(word) => Token::of_word(word.trim_start_matches(char::is_alphabetic)),
        _ => token.clone(),
    };
    let words = tokens.iter().map(plain).collect_vec();
    if counts_up(&words.iter().map(number).collect_vec(), width) {
        words
    } else {
        tokens
    }
}
