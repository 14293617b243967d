//! What rows that make no grid may have been meant to be.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::input::grid::parsed::Entry;
use crate::input::text::line::{Cut, Line};
use crate::input::text::token::Token;
use crate::input::unused::HOW_TO_STATE;

/// A mistyped sudoku has at most this many characters that are no digits or blanks.
const MOST_TYPOS: usize = 3;
/// It has at least this many different digits.
const LEAST_DIGITS: usize = 3;

/// The cells that some rows may have been meant to have, if they look like a sudoku with a slip in it.
pub fn mistyped_cells(rows: &[Line]) -> Option<RangeInclusive<usize>> {
    let is_typo = |token: &&Token| matches!(token, Token::Letter(_) | Token::Other(_));
    let has_few_typos = |tokens: &[Token]| tokens.iter().filter(is_typo).count() <= MOST_TYPOS;
    let slack = |cells: usize| cells.isqrt().max(4);
    // A puzzle on one line may be cut off anywhere, and may stand beside an id.
    if let [row] = rows
        && let Some(word) = row.words().max_by_key(|word| word.len())
        && (word.len() > 9 || row.words().count() == 1)
    {
        let tokens = word.chars().map(Token::of_character).collect_vec();
        let least = tokens.len().saturating_sub(slack(tokens.len()));
        return has_few_typos(&tokens).then_some(least..=usize::MAX);
    }
    let rows = rows.iter().filter(|row| !row.is_border());
    let tokens = Vec::from_iter(rows.flat_map(|row| row.tokens(Cut::Characters)));
    let digits = tokens
        .iter()
        .filter_map(Token::number)
        .filter(|&own| own > 0);
    let cells = tokens.len();
    (has_few_typos(&tokens) && digits.unique().count() >= LEAST_DIGITS)
        .then(|| cells.saturating_sub(slack(cells))..=cells + slack(cells) + 1)
}

/// Adds to a fault what its rows seem to be.
pub fn explained(entry: Entry, rows: &[Line]) -> Entry {
    if entry.is_good() {
        return entry;
    }
    let has_signs = |row: &&Line| row.words().any(|word| ["<", ">"].contains(&word));
    if let Some(row) = rows.iter().find(has_signs) {
        let cause = format!(
            "the signs between cells state a rule that is not read from here; {HOW_TO_STATE}"
        );
        return Entry::fault(row.number, cause);
    }
    Entry {
        mistyped_cells: mistyped_cells(rows),
        ..entry
    }
}
