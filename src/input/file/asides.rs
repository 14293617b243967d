//! What lines hold besides a puzzle: comments, marked cells, and rows that make no grid.

use std::ops::RangeInclusive;

use itertools::Itertools;

use crate::input::grid::parsed::Entry;
use crate::input::text::line::{Cut, Kind, Line, Token};
use crate::input::text::remarks::HOW_TO_STATE;
use crate::input::text::unused::{Content, Unused};

/// A mistyped sudoku has at most this many characters that are no digits or blanks.
const MOST_TYPOS: usize = 3;
/// It has at least this many different digits.
const LEAST_DIGITS: usize = 3;

pub fn unused_in_comment(number: usize, raw: &str) -> Unused {
    if raw.trim_start().starts_with(['\\', '$']) {
        // A line of LaTeX commands.
        Unused::default()
    } else if raw.contains(char::is_alphanumeric) {
        Unused::of_text(number, raw)
    } else {
        Unused::of_drawing(number, raw)
    }
}

/// That of all titles and comments.
pub fn unused_in_titles(text: &str) -> Unused {
    let mut unused = Unused::default();
    for (raw, number) in text.lines().zip(1..) {
        let line = Line::new(number, raw);
        if line.is_comment() {
            unused.add(&unused_in_comment(number, raw));
        } else if line.kind() == Kind::Title {
            unused.add(&Unused::of_text(number, raw));
        }
    }
    unused
}

/// The brackets or colours that set some cells of a row apart.
pub fn marked_cells(line: &Line, raw: &str) -> Unused {
    if raw.contains(r"\cellcolor") || line.has_bracketed_cells(raw) {
        Unused::data(line.number, "the marking of some cells")
    } else {
        Unused::default()
    }
}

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
    let cell_rows = rows.iter().filter(|row| row.border_mark().is_none());
    let tokens = cell_rows
        .flat_map(|row| row.tokens(Cut::Characters))
        .collect_vec();
    let digits = tokens
        .iter()
        .filter(|token| matches!(token, Token::Number(1..)));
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

/// Adds to a fault the data that its file holds too, as both may be parts of one form that is not read.
pub fn mention_data(entry: &mut Entry, unused: &Unused) {
    if let Err(cause) = &mut entry.parsed
        && !cause.contains(HOW_TO_STATE)
        && let Some(item) = unused
            .items()
            .iter()
            .find(|item| item.content == Content::Data)
    {
        *cause += &format!(
            "; {} on line {} may state a rule; {HOW_TO_STATE}",
            item.name, item.line
        );
    }
}

/// An entry that may be no sudoku of its own, but a part of one beside it.
pub struct OddEntry {
    unused: Unused,
    mistyped_cells: Option<RangeInclusive<usize>>,
}

impl OddEntry {
    pub fn new(entry: &Entry) -> Option<Self> {
        let name = match entry.parsed {
            Err(_) => "the entry that cannot be read",
            Ok(_) if entry.is_layer() => "a further grid",
            Ok(_) => return None,
        };
        Some(Self {
            unused: Unused::data(entry.line, name),
            mistyped_cells: entry.mistyped_cells.clone(),
        })
    }

    /// What a puzzle beside it leaves unused. That is nothing if this entry is just another puzzle, mistyped.
    pub fn unused_by(&self, puzzle: &Entry) -> Unused {
        match (&puzzle.parsed, &self.mistyped_cells) {
            (Ok(parsed), Some(cells)) if cells.contains(&parsed.cells.len()) => Unused::default(),
            _ => self.unused.clone(),
        }
    }
}
