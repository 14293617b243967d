//! One line of a grid file: what kind it is, and the ways to cut it into cells.

use itertools::Itertools;

use super::keys::{self, Role};
use super::token::{FIRST_PLACEHOLDER, Token, is_blank_word, is_cell};
use super::{latex, rule_words};

/// A way to cut a line into cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cut {
    /// At each of these characters, so that a cell can be empty.
    Fields(char),
    /// At any run of separators.
    Words,
    /// One character a cell, separators aside.
    Characters,
    /// One character a cell, and a space is a blank.
    Columns,
    /// Into equal slots between bars that stand in line. An empty slot is a blank.
    Slots(Slots),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slots {
    /// The slots between two bars, and the characters that they take together.
    pub cells: usize,
    pub width: usize,
    pub has_frame: bool,
}

const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];
/// The text of every comment.
const COMMENT: &str = "#";
const HEAVY_BARS: [char; 3] = ['┃', '║', '‖'];

#[derive(Debug, Clone)]
pub struct Line {
    pub number: usize,
    /// Without quotes, brackets and comments, and with one spelling of bars, dashes and spaces.
    pub text: String,
    /// Which of its bars, counted from 0, were heavy or double.
    pub heavy_bars: Vec<usize>,
}

#[derive(PartialEq)]
pub enum LineType {
    Gap,
    /// A comment or a border, which may stand anywhere.
    Ignored,
    Title,
    Row,
}

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || DELIMITERS.contains(&c) || c == ':'
}

/// Those that a text has.
pub fn delimiters(text: &str) -> impl Iterator<Item = char> {
    DELIMITERS.into_iter().filter(|&own| text.contains(own))
}

impl Line {
    pub fn new(number: usize, raw: &str) -> Self {
        if raw.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.')) {
            return Self::plain(number, raw);
        }
        let start = raw.trim_start_matches(|c: char| c.is_whitespace() || "\"\u{feff}".contains(c));
        if ["#", "//", "%"].iter().any(|sign| start.starts_with(sign)) && !start.starts_with("#N/A")
        {
            return Self::plain(number, COMMENT);
        }
        let mut raw = raw.find(" # ").map_or(raw, |comment| &raw[..comment]);
        let unmarked;
        if latex::is_latex(raw) {
            let Some(plain) = latex::plain(raw) else {
                return Self::plain(number, COMMENT);
            };
            unmarked = plain;
            raw = &unmarked;
        }
        // LaTeX's sudoku package ends each row with a dot.
        if raw.trim_start().starts_with('|') && raw.trim_end().ends_with("|.") {
            raw = raw.trim_end().trim_end_matches('.');
        }
        if let (Some(open), Some(close)) = (raw.find("[["), raw.rfind("]]")) {
            raw = raw.get(open..close).unwrap_or(raw);
        }
        raw = after_assignment(raw).unwrap_or(raw);
        // The comma after a row of a nested list separates rows, not cells.
        let before_comma = raw.trim_end().strip_suffix(',');
        let nested_row = before_comma.filter(|row| row.ends_with([']', ')', '}']));
        let raw = nested_row.unwrap_or(raw);
        let plain = |c: char| match c {
            '\u{feff}' | '\u{200b}' | '\u{1a}' => None,
            '"' | '\'' | '“' | '”' | '‘' | '’' | '`' | '[' | ']' | '(' | ')' | '{' | '}'
            | '\u{a0}' | '\u{3000}' => Some(' '),
            '│' | '¦' | '!' | '┆' | '┊' => Some('|'),
            '−' | '–' | '—' => Some('-'),
            '！'..='～' => char::from_u32(c as u32 - 0xfee0),
            _ => Some(c),
        };
        let mut text: String = raw.chars().filter_map(plain).collect();
        // Between spaced cells a double bar is the edge of a box, not an empty cell.
        if text.contains("| ") {
            text = text.replace("||", "‖");
        }
        let bars = text.chars().filter(|c| *c == '|' || HEAVY_BARS.contains(c));
        let heavy_bars = bars.positions(|bar| bar != '|').collect();
        Self {
            number,
            text: text.replace(HEAVY_BARS, "|"),
            heavy_bars,
        }
    }

    /// A line whose text is taken as it is.
    pub fn plain(number: usize, text: &str) -> Self {
        Self {
            number,
            text: text.into(),
            heavy_bars: Vec::new(),
        }
    }

    /// Whether some cells of a row stand in brackets of their own, and others do not. R's `[1]` is no cell.
    pub fn has_bracketed_cells(&self, raw: &str) -> bool {
        if !raw.contains(['(', '[']) {
            return false;
        }
        let is_bracketed = |three: &&[u8]| matches!(three, [b'(', _, b')'] | [b'[', _, b']']);
        let row = raw.trim_start();
        let row = row.strip_prefix("[1] ").unwrap_or(row);
        let bracketed = row.as_bytes().windows(3).filter(is_bracketed).count();
        bracketed > 0 && bracketed < self.tokens(Cut::Characters).len()
    }

    pub fn is_comment(&self) -> bool {
        self.text == COMMENT
    }

    pub fn kind(&self) -> LineType {
        let text = self.text.trim_matches(' ');
        if text.is_empty() {
            return LineType::Gap;
        }
        if !text.contains(|c: char| c.is_alphanumeric() || c >= FIRST_PLACEHOLDER) {
            let drawn = text.contains(|c| !is_cell(c) && !is_separator(c));
            let cornered = text.contains("--") && text.contains(['.', '*', ':']);
            return match drawn || cornered {
                true => LineType::Ignored,
                false => LineType::Row,
            };
        }
        if is_assignment(text) {
            return LineType::Title;
        }
        let prose = self.words().filter(|word| is_prose(word)).count();
        if prose > 0 && self.words().count() <= 4 * prose && !self.is_mostly_labels() {
            LineType::Title
        } else {
            LineType::Row
        }
    }

    /// Whether it is a row of labels and dots, though some may be mistyped. `Plan A` is none.
    fn is_mostly_labels(&self) -> bool {
        let is_surely_cell = |word: &str| word == "." || word.contains(|c| c >= FIRST_PLACEHOLDER);
        let is_cell =
            |word: &&str| matches!(Token::of_word(word), Token::Label(_) | Token::Mark('.'));
        self.words().any(is_surely_cell)
            && 2 * self.words().filter(is_cell).count() >= self.words().count().max(3)
    }

    /// If it is a header above named rows, such as `,Mon,Tue`, the cut between its names and their number.
    pub fn as_header(&self) -> Option<(Cut, usize)> {
        self.cuts().find_map(|cut| {
            let tokens = self.tokens(cut);
            let has_empty_corner = tokens.iter().positions(Token::is_empty).eq([0]);
            has_empty_corner.then(|| (cut, tokens.len() - 1))
        })
    }

    /// The mark of a line that holds only dashes or underscores. Such a line is a border, unless that mark means a
    /// blank.
    pub fn border_mark(&self) -> Option<char> {
        let only = |mark: char| {
            self.text.contains(mark) && self.text.chars().all(|c| c == mark || is_separator(c))
        };
        ['-', '_'].into_iter().find(|&mark| only(mark))
    }

    pub fn is_border(&self) -> bool {
        self.border_mark().is_some()
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.text.split(is_separator).filter(|own| !own.is_empty())
    }

    /// Whether it has only separators, as a row of empty cells in a CSV does.
    pub fn is_empty(&self) -> bool {
        self.words().next().is_none()
    }

    /// The cuts that could apply.
    pub fn cuts(&self) -> impl Iterator<Item = Cut> + '_ {
        let fields = delimiters(&self.text).map(Cut::Fields);
        fields.chain([Cut::Words, Cut::Characters, Cut::Columns])
    }

    /// The parts between bars, without what lies outside a frame.
    pub fn segments(&self, has_frame: bool) -> Vec<&str> {
        let framed = self.text.trim().strip_prefix('|').filter(|_| has_frame);
        let inside = framed.map(|rest| rest.strip_suffix('|').unwrap_or(rest));
        inside.unwrap_or(&self.text).split('|').collect()
    }

    /// Each word goes to the slot that holds its middle; `None` if two meet in one.
    fn slots(&self, cut: Slots) -> Option<Vec<Token>> {
        let Slots { cells, width, .. } = cut;
        let mut tokens = Vec::new();
        for (index, segment) in self.segments(cut.has_frame).into_iter().enumerate() {
            // Without a frame the outer parts lack a margin, or have lost their spaces.
            let padded = match index {
                0 => format!("{segment:>width$}"),
                _ => format!("{segment:width$}"),
            };
            let pieces = padded.split_inclusive(|c| c == ' ' || width == cells);
            let mut slots = vec![Token::Empty; cells];
            let mut start = 0;
            for piece in pieces {
                let word = piece.trim();
                let slot = (2 * start + word.chars().count()) * cells / (2 * width);
                if !word.is_empty() {
                    *slots.get_mut(slot).filter(|slot| slot.is_empty())? = Token::of_word(word);
                }
                start += piece.chars().count();
            }
            tokens.extend(slots);
        }
        Some(tokens)
    }

    pub fn tokens(&self, cut: Cut) -> Vec<Token> {
        let text = &self.text;
        let of_field = |field: &str| Token::of_word(field.trim());
        let of_character = |c| (!is_separator(c)).then(|| Token::of_character(c));
        let of_column = |c| match c {
            ' ' => Token::Mark(c),
            _ => Token::of_character(c),
        };
        match cut {
            Cut::Fields(delimiter) => text.split(delimiter).map(of_field).collect(),
            Cut::Slots(slots) => self.slots(slots).unwrap_or_default(),
            Cut::Words => self.words().map(Token::of_word).collect(),
            Cut::Characters => text.chars().filter_map(of_character).collect(),
            Cut::Columns => text.chars().map(of_column).collect(),
        }
    }
}

/// Whether a line is a statement such as `N = 6;`.
fn is_assignment(text: &str) -> bool {
    let is_field = text
        .strip_suffix(';')
        .and_then(keys::key_and_value)
        .is_some();
    is_field && text.matches('=').count() == 1 && !rule_words::lists_cage_sums(text)
}

/// The cells on a line such as `start = [| 2, 5, 0 |` or `x = array2d(1..3, 1..3, [2, 5, 0,`, unless its name says that
/// they are no givens.
fn after_assignment(raw: &str) -> Option<&str> {
    let (name, value) = raw.split_once('=')?;
    let value = value.trim_start();
    let is_array = value.starts_with("[|") || value.starts_with("array2d");
    let cells = value.split_once('[').filter(|_| is_array)?.1;
    let is_givens =
        name.trim().len() == 1 || matches!(keys::role(name), Role::Givens | Role::Unknown);
    (is_givens && cells.contains(',')).then_some(cells)
}

/// Whether a word is language, rather than a cell or a run of cells such as `--A-3F-B`.
fn is_prose(word: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() && !"xX".contains(c);
    let runs = word.split(|c| !is_letter(c));
    let longest = runs.map(|run| run.chars().count()).max().unwrap_or(0);
    let lower = word.contains(|c: char| is_letter(c) && c.is_lowercase());
    let one_case = !(lower && word.contains(|c: char| is_letter(c) && c.is_uppercase()));
    let cells = one_case
        && word.chars().all(is_cell)
        && (word.len() >= 16 || longest < word.len() && !(lower && longest >= 4));
    let is_map = one_case && is_row_of_map(word);
    longest >= 2 && !(cells || is_map || is_blank_word(word))
}

/// Whether a word is a row of a jigsaw's map in letters, such as `AABBBBCCC`.
fn is_row_of_map(word: &str) -> bool {
    let letters = word.to_ascii_lowercase().into_bytes();
    let repeats = letters.windows(2).filter(|two| two[0] == two[1]).count();
    let is_among_first = |letter: &u8| usize::from(letter.wrapping_sub(b'a')) < letters.len();
    let least = if letters.iter().all(is_among_first) {
        1
    } else {
        3
    };
    letters.len() >= 4 && letters.iter().all(u8::is_ascii_lowercase) && repeats >= least
}

/// The tokens of all lines, as words or else as characters, if their number `fits`.
pub fn all_tokens(lines: &[&Line], fits: impl Fn(usize) -> bool) -> Option<Vec<Token>> {
    let cut_all = |cut| lines.iter().flat_map(|line| line.tokens(cut)).collect_vec();
    let mut cuts = [Cut::Words, Cut::Characters].into_iter().map(cut_all);
    cuts.find(|tokens| fits(tokens.len()))
}
