//! What a front end needs that has other sources of puzzles than words.

use crate::error::Error;
use crate::input::Invalid;
use crate::puzzle::names;

/// Whether a word is taken for a preset or a family, even if a file has that name.
pub fn is_name(word: &str) -> bool {
    matches!(names::spec(word), Ok(Some(_)))
}

/// An entry of a list that the front end could not read.
pub fn invalid(name: String, cause: &str) -> Invalid {
    let error = Error::new(cause).at(&name);
    Invalid { name, error }
}
