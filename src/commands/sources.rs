//! What a front end needs that has other sources of puzzles than words.

use crate::base::error::{Error, Result};
use crate::base::record::Record;
use crate::input::{Invalid, PuzzleOptions};
use crate::puzzle::{ObjectiveFunction, Puzzle, names};

/// Whether a word is taken for a preset or a family, even if a file has that name.
pub fn is_name(word: &str) -> bool {
    matches!(names::spec(word), Ok(Some(_)))
}

/// An entry of a list that the front end could not read.
pub fn invalid(name: String, cause: &str) -> Invalid {
    let error = Error::new(cause).at(&name);
    Invalid { name, error }
}

/// The same options with a function as the objective.
pub fn with_function(options: PuzzleOptions, function: ObjectiveFunction) -> PuzzleOptions {
    options.with_function(function)
}

/// Whether some options can be laid over a puzzle that is open already.
pub fn suit_open_puzzle(options: &PuzzleOptions) -> bool {
    options.suit_open_puzzle()
}

/// Such a puzzle under those options.
pub fn laid_over(options: &PuzzleOptions, puzzle: Puzzle) -> Result<Puzzle> {
    options.laid_over(puzzle)
}

/// The fields that a puzzle's labels and second square add to its results.
pub fn label_fields(puzzle: &Puzzle) -> Record {
    puzzle.with_labels(Record::default())
}
