//! What the key of a field, a column or a heading says of its value.

use super::rule_words::{self, Means, is_among};
use crate::puzzle::Property;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Givens,
    Solution,
    /// A player's state, pencil marks or colours.
    Progress,
    Regions,
    /// Its value names the kind of puzzle.
    LineType,
    /// A rule, and the property for it if there is one.
    Rule(Option<Property>),
    Harmless,
    Unknown,
}

const GIVENS: &str = "puzzle given clue grid board quiz problem question start initial original mission sudoku unsolved";
const SOLUTION: &str = "solution solved answer";
const PROGRESS: &str =
    "state progress current user player pencil candidate mark note colour color history undo";
const KIND: &str = "variant type kind mode rule";
pub const HARMLESS: &str = "id name title author date time created difficulty level rating grade score source \
    size width height order number count comment description version seed status hint tag message";

/// The words of ids and ratings.
pub const ID_WORDS: &str = "id no nr number grid puzzle sudoku quiz quizze board problem game solution answer \
    clue given rating level difficulty grade score ed er se easy medium hard expert evil simple intermediate \
    diabolical fiendish extreme beginner moderate tough gentle very unknown true false classic standard normal \
    np numpy array matrix order size";
/// The words of keys for origins and statistics. Unlike those of a harmless role, such a key may hold a puzzle.
const ORIGIN_WORDS: &str = "uuid hash url link publisher setter year month day index meta metadata info \
    stat statistic data result single pair guesse backtrack intersection updated license licence unique valid";

/// This many numbers are a list, and no id with a rating.
pub const LEAST_NUMBERS_IN_A_LIST: usize = 4;
/// A longer run of digits and blanks is a grid, and no id.
pub const LONGEST_ID: usize = 24;

/// The variant that a key or its value names, if any.
pub fn variant(text: &str) -> Option<Role> {
    let letters = rule_words::letters(text);
    let is_one_diagonal =
        mentions(&letters, "main anti positive negative") || text.ends_with(['+', '-']);
    let named = rule_words::variants(if letters == "x" { "sudokux" } else { &letters });
    match named[..] {
        [] => None,
        [Means::Regions] => Some(Role::Regions),
        [Means::Property(own @ Property::Diagonal)] if !is_one_diagonal => {
            Some(Role::Rule(Some(own)))
        }
        [Means::Property(own @ Property::Windoku)] => Some(Role::Rule(Some(own))),
        _ => Some(Role::Rule(None)),
    }
}

fn mentions(letters: &str, stems: &str) -> bool {
    stems.split(' ').any(|stem| letters.contains(stem))
}

pub fn role(key: &str) -> Role {
    let letters = rule_words::letters(key);
    let starts = |stems: &str| stems.split(' ').any(|stem| letters.starts_with(stem));
    if let Some(role) = variant(key) {
        role
    } else if mentions(&letters, SOLUTION) && !starts("unsolved") {
        Role::Solution
    } else if starts(PROGRESS) {
        Role::Progress
    } else if starts(GIVENS) {
        Role::Givens
    } else if starts(KIND) {
        Role::LineType
    } else if starts(HARMLESS) || letters == "n" {
        Role::Harmless
    } else {
        Role::Unknown
    }
}

/// Whether a key is one for ids, ratings, origins or statistics.
pub fn is_harmless(key: &str) -> bool {
    let words = rule_words::words(key);
    let is_known = matches!(role(key), Role::Harmless | Role::Givens)
        || words.iter().any(|word| is_among(word, ORIGIN_WORDS))
        || words.iter().all(|word| is_among(word, ID_WORDS));
    is_known && rule_words::rules(&words).is_empty()
}

/// The parts of `key: value` or `key = value`.
pub fn key_and_value(text: &str) -> Option<(&str, &str)> {
    let (key, value) = text.split_once([':', '='])?;
    let is_key = key
        .chars()
        .all(|c| c.is_alphabetic() || " _-\"'".contains(c));
    let is_link = value.starts_with("//");
    (is_key && !is_link && !key.trim().is_empty()).then(|| (key.trim(), value.trim()))
}

/// The key of a heading such as `[State]`.
pub fn heading(text: &str) -> Option<&str> {
    text.trim().strip_prefix('[')?.strip_suffix(']')
}

pub fn is_on(value: &str) -> bool {
    ["true", "1", "yes", "on", "both"].contains(&value.to_lowercase().as_str())
}

pub fn is_off(value: &str) -> bool {
    let value = value.trim_end_matches(',').to_lowercase();
    ["", "false", "0", "no", "none", "off", "null", "na", "[]"].contains(&value.as_str())
}

/// The pieces of a value between spaces, commas and quotes.
pub fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| c.is_whitespace() || ",;\"".contains(c));
    pieces.filter(|piece| !piece.is_empty())
}

/// Whether a word is a hash, such as `9f86d081`.
pub fn is_hash(word: &str) -> bool {
    word.len() >= 8
        && word.contains(|c: char| c.is_ascii_alphabetic())
        && word.contains(|c: char| c.is_ascii_digit())
        && word.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
}

/// Whether a text is a few numbers, hashes or words such as "easy". The test is quick enough for each line of a file.
pub fn is_id_or_rating(text: &str) -> bool {
    let is_digit = |byte: u8| byte.is_ascii_digit() || byte == b'.';
    let is_number = |piece: &str| piece.len() <= LONGEST_ID && piece.bytes().all(is_digit);
    let is_harmless = |piece| is_number(piece) || is_hash(piece) || is_among(piece, ID_WORDS);
    pieces(text).count() < LEAST_NUMBERS_IN_A_LIST && pieces(text).all(is_harmless)
}
