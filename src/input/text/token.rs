//! One cell as it is written.

use crate::base::limits;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Token {
    /// Nothing between two separators.
    Empty,
    /// A blank mark; words such as `NA` count as a dot.
    Mark(char),
    Number(i64),
    /// In upper case.
    Letter(char),
    /// One of the puzzle's labels, by its index in [`Spellings`](super::spellings::Spellings).
    Label(usize),
    Other(String),
}

const MARKS: &str = "._-*?·•□○∙";
const BLANK_WORDS: [&str; 7] = ["na", "n/a", "#n/a", "nan", "null", "none", "<na>"];
/// Unicode has no letters or signs from here on.
pub const FIRST_PLACEHOLDER: char = '\u{40000}';

/// The character that stands for the label with this index.
pub fn placeholder(index: usize) -> char {
    char::from_u32(FIRST_PLACEHOLDER as u32 + index as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub fn is_cell(c: char) -> bool {
    c.is_ascii_alphanumeric() || MARKS.contains(c) || c >= FIRST_PLACEHOLDER
}

pub fn is_blank_word(word: &str) -> bool {
    BLANK_WORDS.iter().any(|own| own.eq_ignore_ascii_case(word))
}

impl Token {
    pub fn of_character(c: char) -> Self {
        match c {
            '0'..='9' => Self::Number(c as i64 - '0' as i64),
            FIRST_PLACEHOLDER.. => Self::Label(c as usize - FIRST_PLACEHOLDER as usize),
            _ if c.is_ascii_alphabetic() => Self::Letter(c.to_ascii_uppercase()),
            _ if MARKS.contains(c) => Self::Mark(c),
            _ => Self::Other(c.into()),
        }
    }

    pub fn of_word(word: &str) -> Self {
        let Some(first) = word.chars().next() else {
            return Self::Empty;
        };
        if word.len() == first.len_utf8()
            || MARKS.contains(first) && word.len() <= 3 && word.chars().all(|c| c == first)
        {
            return Self::of_character(first);
        }
        if is_blank_word(word) {
            return Self::Mark('.');
        }
        whole_number(word).map_or_else(|| Self::Other(word.into()), Self::Number)
    }

    pub fn number(&self) -> Option<i64> {
        match *self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Empty | Self::Mark(_))
    }

    pub fn is_other(&self) -> bool {
        matches!(self, Self::Other(_))
    }
}

/// Whether any blank is written in another way than by a number.
pub fn has_marks(tokens: &[Token]) -> bool {
    tokens.iter().any(Token::is_blank) || tokens.contains(&Token::Letter('X'))
}

/// Whether any token is a number above 0.
pub fn has_numbers(tokens: &[Token]) -> bool {
    tokens
        .iter()
        .any(|token| matches!(token, Token::Number(1..)))
}

/// `5`, `5.`, `5.0`, `5,0` or `5.0e+00`; but not `5,000`, which may be five thousand.
fn whole_number(word: &str) -> Option<i64> {
    if let Ok(number) = word.parse() {
        return Some(number);
    }
    let number: f64 = word.replace(',', ".").parse().ok()?;
    let is_whole = number.fract() == 0.0 && number.abs() <= limits::VALUE as f64;
    (is_whole && !word.ends_with(",000")).then_some(number as i64)
}
