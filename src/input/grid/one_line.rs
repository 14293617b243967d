//! The puzzle that one line holds whole, beside any names, ratings, its map or its solution.

use itertools::Itertools;

use super::expected::{Expected, IfAmbiguous};
use super::parsed::{Entry, ParsedGrid};
use super::{marks, table};
use crate::base::limits;
use crate::input::text::line::{Cut, Line, LineType, is_separator};
use crate::input::text::spellings::Spellings;
use crate::input::text::token::Token;
use crate::puzzle::{Shape, Spec, Values};

/// The fewest cells in a grid that is written as one word, unless that word stands alone and has just the puzzle's cells.
const SHORTEST_WORD: usize = 9;
/// A larger sudoku has more values than there are characters for them.
const LONGEST_ROW_IN_A_WORD: usize = 64;
/// More digits than this beside a puzzle are no id, rating or statistics.
const MOST_DIGITS_BESIDE: usize = 70;

/// Reads a line that holds a whole grid. A short line could also be one row of a larger grid. It counts as a grid
/// only if a repeated digit rules that out, or if `short` is set.
pub fn read(line: &Line, expected: Expected, short: bool) -> Option<Entry> {
    let entry = whole_grid(line, expected, short)?;
    let doubt = entry.grid().and_then(ParsedGrid::doubt_of_labels);
    let refusal = doubt.filter(|_| expected.if_ambiguous == IfAmbiguous::ByLayout);
    Some(refusal.map_or(entry, |cause| Entry::fault(line.number, cause)))
}

fn whole_grid(line: &Line, expected: Expected, short: bool) -> Option<Entry> {
    let reader = Reader {
        line,
        expected,
        short,
    };
    let words = line.text.split(|c| is_separator(c) || "=<>/&".contains(c));
    let words = words.filter(|word| !word.is_empty()).collect_vec();
    let longest = words.iter().map(|word| length(word)).max()?;
    if words.len() > 1 {
        let mut entries = reader.spread_out(&words, longest);
        let good = entries.iter().position(Entry::is_good);
        let has_no_grid_as_word =
            longest < SHORTEST_WORD || longest <= reader.longest_row(LONGEST_ROW_IN_A_WORD);
        if good.is_some() || !entries.is_empty() && has_no_grid_as_word {
            let counts = good.is_some() || line.kind() == LineType::Row;
            return counts.then(|| entries.swap_remove(good.unwrap_or(0)));
        }
    }
    let is_list = !expected.has_digits() && words.len() > 1;
    let has_all_cells = expected.shape().map(Shape::cells) == Some(longest);
    let is_whole = expected.has_digits() && has_all_cells && words.len() == 1;
    if longest < SHORTEST_WORD && !is_whole || is_list || line.is_border() {
        return None;
    }
    reader.among_words(&words, longest)
}

/// A fast path for the commonest line: a 9x9 sudoku, with dots or zeros for more than nine blanks.
pub fn read_plain(number: usize, raw: &str) -> Option<Entry> {
    let shape = Shape::square(9);
    if raw.len() != shape.cells() {
        return None;
    }
    let is_digit = |byte: u8| matches!(byte, b'1'..=b'9');
    let count = |is: &dyn Fn(u8) -> bool| raw.bytes().filter(|&byte| is(byte)).count();
    let blanks = count(&|byte| byte == b'.').max(count(&|byte| byte == b'0'));
    if blanks <= shape.rows || blanks + count(&is_digit) != shape.cells() {
        return None;
    }
    let cells = raw
        .bytes()
        .map(|byte| is_digit(byte).then_some(i64::from(byte) - i64::from(b'0')));
    let parsed = ParsedGrid::new(shape, cells.collect());
    Some(Entry::new(number, Ok(parsed)))
}

/// What is left of a line without its grids, which have `cells` cells each.
pub fn beside(raw: &str, cells: usize) -> String {
    let is_grid = |piece: &&str| is_grid(piece.trim_end_matches(is_no_cell), cells);
    let (grids, others): (Vec<_>, Vec<_>) = raw.split_inclusive(is_no_cell).partition(is_grid);
    if !grids.is_empty() {
        return others.concat();
    }
    // The cells are spread over the whole line, but for a comment and what stands outside a nested list.
    match (raw.find("[["), raw.rfind("]]")) {
        (Some(open), Some(close)) if open < close => {
            format!("{} {}", &raw[..open], &raw[close + 2..])
        }
        _ => raw.find(" # ").map_or("", |comment| &raw[comment..]).into(),
    }
}

fn is_no_cell(c: char) -> bool {
    !c.is_ascii_digit() && c != '.' && (is_separator(c) || "=<>/&\"'`()[]{}".contains(c))
}

/// Whether a word is as long as a grid or as its candidate string.
pub fn is_grid(word: &str, cells: usize) -> bool {
    word.len() >= cells && [cells, cells * cells.isqrt()].contains(&length(word))
}

fn length(word: &str) -> usize {
    word.chars().count()
}

fn characters(text: &str) -> Vec<Token> {
    text.chars().map(Token::of_character).collect()
}

/// Whether the tokens cannot be one row of a large sudoku, because they have few different numbers and several
/// repeat.
fn is_too_plain_for_a_row(tokens: &[Token]) -> bool {
    let is_given = |token: &&Token| {
        matches!(
            token,
            Token::Number(1..) | Token::Letter(_) | Token::Label(_)
        )
    };
    let counts = tokens.iter().filter(is_given).counts();
    counts.len() <= tokens.len().isqrt() + 1
        && counts.values().filter(|&&count| count > 1).count() > 1
}

struct Reader<'a> {
    line: &'a Line,
    expected: Expected<'a>,
    short: bool,
}

impl Reader<'_> {
    /// `most` is that of a sudoku of any side.
    fn longest_row(&self, most: usize) -> usize {
        self.expected.shape().map_or(most, |shape| shape.columns)
    }

    fn entry(&self, tokens: &[Token], text: &str) -> Option<Entry> {
        let (line, expected) = (self.line.number, self.expected);
        if expected.allows_pencil_marks()
            && let Some(parsed) = marks::of_places(tokens)
            && expected.shape().is_none_or(|shape| shape == parsed.shape)
        {
            return Some(Entry::new(line, Ok(parsed)));
        }
        let shape = expected.with_cells(tokens.len())?;
        let lower = table::is_lower(text);
        Some(table::entry(tokens, shape, expected, lower, |_| line))
    }

    /// Whether a line that is short enough to be a row is surely a whole grid.
    fn is_no_row(&self, entry: &Entry) -> bool {
        entry.grid().is_some_and(|parsed| {
            let repeats = || parsed.marks.is_none() && !parsed.cells.iter().flatten().all_unique();
            self.short || self.expected.shape().is_some() || repeats()
        })
    }

    /// Whether a word is surely no row of cells, as `null`, `2.0` or one of the puzzle's large numbers is not.
    fn is_one_cell(&self, word: &str) -> bool {
        let Token::Number(number) = Token::of_word(word) else {
            return Token::of_word(word) == Token::Mark('.') && word.contains(char::is_alphabetic);
        };
        let is_value = |spec: &Spec| match &spec.values {
            Values::List(list) => word == number.to_string() && list.contains(&number),
            Values::Usual | Values::Any => false,
        };
        let is_label = |own: &Spellings| own.labels.value(0, word).is_some();
        word.contains('.') && word.ends_with('0')
            || self.expected.spec.is_some_and(is_value)
            || self.expected.spellings.is_some_and(is_label)
    }

    /// The ways to read a grid whose cells, or whose rows, are separate words.
    fn spread_out(&self, words: &[&str], longest: usize) -> Vec<Entry> {
        let is_between_words = |cut: &Cut| matches!(cut, Cut::Fields(_) | Cut::Words);
        let cuts = self.line.cuts().filter(is_between_words);
        let mut readings = cuts.map(|cut| self.line.tokens(cut)).collect_vec();
        let are_rows = longest >= 3 && words.iter().all(|word| length(word) == longest);
        if are_rows && !self.line.is_border() && !words.iter().any(|word| self.is_one_cell(word)) {
            readings.push(characters(&words.concat()));
        }
        let as_grid = |tokens: &Vec<Token>| {
            let entry = self.entry(tokens, &self.line.text)?;
            let is_long = tokens.len() > self.longest_row(limits::SUDOKU_SIDE)
                || tokens.len() > LONGEST_ROW_IN_A_WORD && is_too_plain_for_a_row(tokens);
            (is_long || self.is_no_row(&entry)).then_some(entry)
        };
        readings.iter().filter_map(as_grid).collect()
    }

    /// The puzzle as one word, perhaps beside others of about its length.
    fn among_words(&self, words: &[&str], longest: usize) -> Option<Entry> {
        let fault = |cause: &str| Some(Entry::fault(self.line.number, cause));
        let mut entries = Vec::new();
        let mut digits_beside = 0;
        let mut has_unreadable_word = false;
        let mut is_whole = false;
        for word in words {
            if 4 * length(word) <= 3 * longest {
                digits_beside += word.bytes().filter(u8::is_ascii_digit).count();
                continue;
            }
            let tokens = characters(word);
            let cells = tokens.iter().filter(|token| {
                matches!(token, Token::Number(_) | Token::Label(_) | Token::Mark(_))
            });
            let is_mostly_cells = 2 * cells.count() > tokens.len();
            let is_long = tokens.len() > self.longest_row(LONGEST_ROW_IN_A_WORD);
            let entry = self.entry(&tokens, word);
            let entry = entry.filter(|entry| is_long || entry.is_good());
            is_whole |= entry.iter().any(|entry| is_long || self.is_no_row(entry));
            match entry {
                Some(entry) if entry.is_good() || is_mostly_cells => entries.push(entry),
                None if is_mostly_cells
                    && longest > LONGEST_ROW_IN_A_WORD
                    && self.expected.shape().is_none() =>
                {
                    let cause = table::wrong_length(tokens.len());
                    return fault(&format!("{cause}; {}", table::WHAT_TO_SAVE));
                }
                Some(_) => has_unreadable_word = true,
                None => {}
            }
        }
        if !is_whole {
            return None;
        }
        if entries.iter().filter(|entry| entry.is_puzzle()).count() > 1 {
            return fault("this line holds two puzzles; put each on a line of its own");
        }
        let main = entries
            .iter()
            .position_min_by_key(|entry| (entry.is_good(), !entry.is_puzzle(), entry.is_map()))?;
        let mut entry = entries.remove(main);
        if !self.expected.is_sudoku() {
            return Some(entry);
        }
        if entry.is_good() && (has_unreadable_word || digits_beside > MOST_DIGITS_BESIDE) {
            return fault(
                "a second grid, which is no solution and no map of regions, stands beside this puzzle; \
                 remove it, or state a killer's cages as [[cage]] tables in a .toml file",
            );
        }
        for other in entries {
            entry.join(other);
        }
        Some(entry)
    }
}
