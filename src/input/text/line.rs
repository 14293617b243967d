//! One line of a grid file: what kind it is, and the ways to cut it into cells.

use itertools::Itertools;

use super::keys::{self, Role};
use super::{latex, rule_words};

/// One cell as written.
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

/// A way to cut a line into cells.
#[derive(Debug, Clone, Copy, PartialEq)]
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

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slots {
    /// The slots between two bars, and the characters that they take together.
    pub cells: usize,
    pub width: usize,
    pub has_frame: bool,
}

const MARKS: &str = "._-*?·•□○∙";
const BLANK_WORDS: [&str; 7] = ["na", "n/a", "#n/a", "nan", "null", "none", "<na>"];
pub const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];

/// Unicode has no letters or signs from here on.
const FIRST_PLACEHOLDER: char = '\u{40000}';

const HEAVY_BARS: [char; 3] = ['┃', '║', '‖'];

#[derive(Debug, Clone, Default)]
pub struct Line {
    pub number: usize,
    /// Without quotes, brackets and comments, and with one spelling of bars, dashes and spaces.
    pub text: String,
    /// Which of its bars, counted from 0, were heavy or double.
    pub heavy_bars: Vec<usize>,
}

#[derive(PartialEq)]
pub enum Kind {
    Gap,
    /// A comment or a border, which may stand anywhere.
    Ignored,
    Title,
    Row,
}

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || DELIMITERS.contains(&c) || c == ':'
}

fn is_cell(c: char) -> bool {
    c.is_ascii_alphanumeric() || MARKS.contains(c) || c >= FIRST_PLACEHOLDER
}

/// The character that stands for the label with this index.
pub fn placeholder(index: usize) -> char {
    char::from_u32(FIRST_PLACEHOLDER as u32 + index as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Line {
    pub fn new(number: usize, raw: &str) -> Self {
        if raw
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.')
        {
            return Self {
                number,
                text: raw.into(),
                heavy_bars: Vec::new(),
            };
        }
        let start = raw.trim_start_matches(|c: char| c.is_whitespace() || "\"\u{feff}".contains(c));
        if ["#", "//", "%"].iter().any(|sign| start.starts_with(sign)) && !start.starts_with("#N/A")
        {
            return Self::comment(number);
        }
        let mut raw = raw.find(" # ").map_or(raw, |comment| &raw[..comment]);
        let unmarked;
        if latex::is_latex(raw) {
            let Some(plain) = latex::plain(raw) else {
                return Self::comment(number);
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
        if let Some(cells) = after_assignment(raw) {
            raw = cells;
        }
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
        let text: String = raw.chars().filter_map(plain).collect();
        // Between spaced cells a double bar is the edge of a box, not an empty cell.
        let text = if text.contains("| ") {
            text.replace("||", "‖")
        } else {
            text
        };
        let bars = text.chars().filter(|c| *c == '|' || HEAVY_BARS.contains(c));
        let heavy_bars = bars.positions(|bar| bar != '|').collect();
        Self {
            number,
            text: text.replace(HEAVY_BARS, "|"),
            heavy_bars,
        }
    }

    fn comment(number: usize) -> Self {
        Self {
            number,
            text: "#".into(),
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
        self.text == "#"
    }

    pub fn kind(&self) -> Kind {
        let text = self.text.trim_matches(' ');
        if text.is_empty() {
            return Kind::Gap;
        }
        if !text
            .chars()
            .any(|c| c.is_alphanumeric() || c >= FIRST_PLACEHOLDER)
        {
            let drawn = text.chars().any(|c| !is_cell(c) && !is_separator(c));
            let cornered = text.contains("--") && text.contains(['.', '*', ':']);
            return if drawn || cornered {
                Kind::Ignored
            } else {
                Kind::Row
            };
        }
        if is_assignment(text) {
            return Kind::Title;
        }
        let prose = self.words().filter(|word| is_prose(word)).count();
        if prose > 0 && self.words().count() <= 4 * prose && !self.is_mostly_labels() {
            Kind::Title
        } else {
            Kind::Row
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
            let has_empty_corner = tokens
                .iter()
                .positions(|token| *token == Token::Empty)
                .eq([0]);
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

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.text
            .split(is_separator)
            .filter(|word| !word.is_empty())
    }

    /// The cuts that could apply.
    pub fn cuts(&self) -> impl Iterator<Item = Cut> + '_ {
        let fields = DELIMITERS
            .into_iter()
            .filter(|&delimiter| self.text.contains(delimiter))
            .map(Cut::Fields);
        fields.chain([Cut::Words, Cut::Characters, Cut::Columns])
    }

    /// The parts between bars, without what lies outside a frame.
    pub fn segments(&self, has_frame: bool) -> Vec<&str> {
        let framed = self.text.trim().strip_prefix('|').filter(|_| has_frame);
        let inside = framed.map(|rest| rest.strip_suffix('|').unwrap_or(rest));
        inside.unwrap_or(&self.text).split('|').collect()
    }

    /// Each word goes to the slot that holds its middle; `None` if two meet in one.
    fn slots(
        &self,
        Slots {
            cells,
            width,
            has_frame,
        }: Slots,
    ) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        for (index, segment) in self.segments(has_frame).into_iter().enumerate() {
            // Without a frame the outer parts lack a margin, or have lost their spaces.
            let padded = if index == 0 {
                format!("{segment:>width$}")
            } else {
                format!("{segment:width$}")
            };
            let pieces = if width == cells {
                padded.chars().map(String::from).collect_vec()
            } else {
                padded.split_inclusive(' ').map(String::from).collect_vec()
            };
            let mut slots = vec![Token::Empty; cells];
            let mut start = 0;
            for piece in pieces {
                let word = piece.trim();
                let slot = (2 * start + word.chars().count()) * cells / (2 * width);
                if !word.is_empty() {
                    *slots.get_mut(slot).filter(|slot| **slot == Token::Empty)? =
                        Token::of_word(word);
                }
                start += piece.chars().count();
            }
            tokens.extend(slots);
        }
        Some(tokens)
    }

    pub fn tokens(&self, cut: Cut) -> Vec<Token> {
        match cut {
            Cut::Fields(delimiter) => self
                .text
                .split(delimiter)
                .map(|field| Token::of_word(field.trim()))
                .collect(),
            Cut::Slots(slots) => self.slots(slots).unwrap_or_default(),
            Cut::Words => self.words().map(Token::of_word).collect(),
            Cut::Characters => self
                .text
                .chars()
                .filter(|&c| !is_separator(c))
                .map(Token::of_character)
                .collect(),
            Cut::Columns => self
                .text
                .chars()
                .map(|c| {
                    if c == ' ' {
                        Token::Mark(c)
                    } else {
                        Token::of_character(c)
                    }
                })
                .collect(),
        }
    }
}

/// Whether a line is a statement such as `N = 6;`.
fn is_assignment(text: &str) -> bool {
    let statement = text
        .strip_suffix(';')
        .filter(|own| own.matches('=').count() == 1);
    statement.and_then(keys::key_and_value).is_some() && !rule_words::lists_cage_sums(text)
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
    let is_blank = BLANK_WORDS
        .iter()
        .any(|blank| blank.eq_ignore_ascii_case(word));
    let is_map = one_case && is_row_of_map(word);
    longest >= 2 && !(cells || is_map || is_blank)
}

/// Whether a word is a row of a jigsaw's map in letters, such as `AABBBBCCC`.
fn is_row_of_map(word: &str) -> bool {
    let letters = word.to_ascii_lowercase().into_bytes();
    let repeats = letters.windows(2).filter(|two| two[0] == two[1]).count();
    let are_first = letters
        .iter()
        .all(|letter| usize::from(letter.wrapping_sub(b'a')) < letters.len());
    letters.len() >= 4
        && letters.iter().all(u8::is_ascii_lowercase)
        && repeats >= if are_first { 1 } else { 3 }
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
        if BLANK_WORDS
            .iter()
            .any(|blank| blank.eq_ignore_ascii_case(word))
        {
            return Self::Mark('.');
        }
        whole_number(word).map_or_else(|| Self::Other(word.into()), Self::Number)
    }
}

/// The tokens of all lines, as words or else as characters, if their number `fits`.
pub fn all_tokens<'a>(
    lines: impl IntoIterator<Item = &'a Line> + Clone,
    fits: impl Fn(usize) -> bool,
) -> Option<Vec<Token>> {
    let cut_all = |cut| {
        lines
            .clone()
            .into_iter()
            .flat_map(|line| line.tokens(cut))
            .collect_vec()
    };
    let mut cuts = [Cut::Words, Cut::Characters].into_iter().map(cut_all);
    cuts.find(|tokens| fits(tokens.len()))
}

/// Whether any blank is written in another way than by a number.
pub fn has_marks(tokens: &[Token]) -> bool {
    tokens
        .iter()
        .any(|token| matches!(token, Token::Empty | Token::Mark(_) | Token::Letter('X')))
}

/// `5`, `5.`, `5.0`, `5,0` or `5.0e+00`; but not `5,000`, which may be five thousand.
fn whole_number(word: &str) -> Option<i64> {
    if let Ok(number) = word.parse() {
        return Some(number);
    }
    let number: f64 = word.replace(',', ".").parse().ok()?;
    let number = Some(number).filter(|_| !word.ends_with(",000"))?;
    (number.fract() == 0.0 && number.abs() <= crate::base::limits::VALUE as f64)
        .then_some(number as i64)
}
