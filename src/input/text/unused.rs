//! What a file holds that becomes no part of a puzzle, and how likely that is to state a rule.
//!
//! Ids, ratings and solutions are harmless, and are not recorded. The rest matters only if the puzzle turns out to
//! have several solutions.

use std::sync::Arc;

use itertools::Itertools;

use super::remarks::{self, Role};
use super::rule_words::{self, RuleWord};

#[derive(Debug, Clone, PartialEq)]
pub struct Item {
    pub line: usize,
    /// As a message names it, such as `"Monday"` or `a further grid`.
    pub name: String,
    pub content: Content,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    /// A key, a column, a further grid, a list of numbers, or text that points at cells.
    Data,
    /// Text that names a rule, which the user may have stated in another way.
    Rule(RuleWord),
    /// Any other text.
    Text,
}

/// At most one item of each content, so that it stays small however long a file is.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Unused(Option<Arc<Vec<Item>>>);

/// The words of ids and ratings.
const HARMLESS_WORDS: &str = "id no nr number grid puzzle sudoku quiz quizze board problem game solution answer \
    clue given rating level difficulty grade score ed er se easy medium hard expert evil simple intermediate \
    diabolical fiendish extreme beginner moderate tough gentle very unknown true false classic standard normal \
    np numpy array matrix order size";
/// Labels of free text.
const TEXT_LABELS: &str = "title name comment description message note remark caption";
/// Labels of origins and statistics, beside those whose [`Role`] is harmless.
const HARMLESS_LABELS: &str = "uuid hash url link publisher setter year month day index meta metadata info \
    stat statistic data result single pair guesse backtrack intersection updated license licence unique valid";

/// This many numbers are a list, and no id with a rating.
const LEAST_NUMBERS_IN_A_LIST: usize = 4;
/// A longer run of digits and blanks is a grid, and no id.
const LONGEST_ID: usize = 24;

impl Unused {
    pub fn items(&self) -> &[Item] {
        self.0.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Adds the items of `other` whose content is not here yet.
    pub fn add(&mut self, other: &Self) {
        let Some(own) = &mut self.0 else {
            return self.clone_from(other);
        };
        for item in other.items() {
            if own.iter().all(|known| known.content != item.content) {
                Arc::make_mut(own).push(item.clone());
            }
        }
    }

    pub fn and(mut self, other: &Self) -> Self {
        self.add(other);
        self
    }

    /// The same items, all on one line.
    pub fn on_line(&self, line: usize) -> Self {
        let moved = |item: &Item| Item {
            line,
            ..item.clone()
        };
        Self::of_items(self.items().iter().map(moved).collect())
    }

    fn of_items(items: Vec<Item>) -> Self {
        Self((!items.is_empty()).then(|| items.into()))
    }

    fn new(line: usize, name: &str, contents: impl IntoIterator<Item = Content>) -> Self {
        let item = |content| Item {
            line,
            name: name.into(),
            content,
        };
        Self::of_items(contents.into_iter().map(item).collect())
    }

    pub fn data(line: usize, name: &str) -> Self {
        Self::new(line, name, [Content::Data])
    }

    /// Of a title, a comment, or the words beside a puzzle.
    pub fn of_text(line: usize, text: &str) -> Self {
        let text = text.trim_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        let contents = match remarks::labelled(text.trim_start_matches(['#', '%', '/'])) {
            Some((label, value)) if !rule_words::lists_cage_sums(text) => {
                // In free text, an unknown label may be the first word of a title.
                let is_title = numbers(value) < 2 && !remarks::is_on(value);
                contents_of_field(
                    label,
                    value,
                    if is_title {
                        Content::Text
                    } else {
                        Content::Data
                    },
                )
            }
            _ => contents_of_text(text),
        };
        Self::quoting(line, text, contents)
    }

    /// Of a key or a column, with its value.
    pub fn of_field(line: usize, label: &str, value: &str) -> Self {
        let contents = contents_of_field(label, value, Content::Data);
        if contents.contains(&Content::Data) {
            return Self::quoting(line, label, vec![Content::Data]);
        }
        Self::quoting(line, &format!("{label}: {value}"), contents)
    }

    /// Of the rules that a label names.
    pub fn of_label(line: usize, label: &str) -> Self {
        if is_id_or_rating(label) {
            return Self::default();
        }
        Self::quoting(line, label, rules(&rule_words::words(label)))
    }

    /// Of a line without letters or digits, which is harmless if it is a border.
    pub fn of_drawing(line: usize, text: &str) -> Self {
        let is_border = |c: char| {
            c.is_whitespace() || "+-=_|~*.:,;/\\#%".contains(c) || ('─'..='╿').contains(&c)
        };
        let shades_cells = text.contains('#') && text.contains('.');
        let is_data = shades_cells || !text.chars().all(is_border);
        Self::quoting(
            line,
            text.trim(),
            Vec::from_iter(is_data.then_some(Content::Data)),
        )
    }

    fn quoting(line: usize, text: &str, contents: Vec<Content>) -> Self {
        if contents.is_empty() {
            return Self::default();
        }
        Self::new(line, &crate::base::error::quoted(text), contents)
    }
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ')
        .any(|own| rule_words::is_same_word(word, own))
}

fn rules(words: &[String]) -> Vec<Content> {
    rule_words::rules(words)
        .into_iter()
        .map(Content::Rule)
        .collect()
}

/// How many whole numbers stand alone in a text. The parts of a date or a rating do not.
fn numbers(text: &str) -> usize {
    let words = text.split(|c: char| c.is_whitespace() || ",;|()[]{}\"'".contains(c));
    words.filter(|word| word.parse::<u16>().is_ok()).count()
}

fn holds_grid(text: &str) -> bool {
    let mut runs = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    runs.any(|run| run.len() > LONGEST_ID && run.contains(|c: char| c.is_ascii_digit()))
}

/// Whether a word is a hash, such as `9f86d081`.
fn is_hash(word: &str) -> bool {
    word.len() >= 8
        && word.contains(|c: char| c.is_ascii_alphabetic())
        && word.contains(|c: char| c.is_ascii_digit())
        && word.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
}

fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(|c: char| c.is_whitespace() || ",;\"".contains(c));
    pieces.filter(|piece| !piece.is_empty())
}

/// Whether a text is a few numbers, hashes or words such as "easy". This quick test spares the commonest texts the
/// full one.
pub fn is_id_or_rating(text: &str) -> bool {
    let is_number = |piece: &str| {
        piece.len() <= LONGEST_ID
            && piece
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'.')
    };
    let is_harmless = |piece| is_number(piece) || is_hash(piece) || is_among(piece, HARMLESS_WORDS);
    pieces(text).count() < LEAST_NUMBERS_IN_A_LIST && pieces(text).all(is_harmless)
}

fn contents_of_text(text: &str) -> Vec<Content> {
    if is_id_or_rating(text) {
        return Vec::new();
    }
    let text_without_hashes = pieces(text).filter(|piece| !is_hash(piece)).join(" ");
    let words = rule_words::words(&text_without_hashes);
    let long_words = words.iter().filter(|word| word.len() > 1).collect_vec();
    let is_list = numbers(text) >= LEAST_NUMBERS_IN_A_LIST.max(2 * long_words.len());
    if is_list
        || holds_grid(text)
        || rule_words::points_at_cells(text)
        || rule_words::lists_cage_sums(text)
    {
        return vec![Content::Data];
    }
    // The X of `Sudoku X` is no harmless word.
    let is_harmless =
        |word: &String| word.len() == 1 && word != "x" || is_among(word, HARMLESS_WORDS);
    if words.iter().all(is_harmless) {
        return Vec::new();
    }
    [rules(&words), vec![Content::Text]].concat()
}

/// `unknown` is the content of a field whose label says nothing.
fn contents_of_field(label: &str, value: &str, unknown: Content) -> Vec<Content> {
    if remarks::is_off(value) {
        return Vec::new();
    }
    let words = rule_words::words(label);
    let has_word = |list| words.iter().any(|word| is_among(word, list));
    let named = rules(&words);
    let mut contents = contents_of_text(value);
    match remarks::role(label) {
        _ if !named.is_empty() => contents = [named, contents, vec![Content::Text]].concat(),
        Role::Solution => contents.clear(),
        _ if has_word(TEXT_LABELS) => {}
        Role::Kind if contents == [Content::Text] && !is_classic(value) => {
            contents = vec![Content::Data]
        }
        Role::Kind => {}
        Role::Harmless | Role::Givens => contents.retain(|&content| content != Content::Text),
        _ if has_word(HARMLESS_LABELS)
            || words.iter().all(|word| is_among(word, HARMLESS_WORDS)) =>
        {
            contents.retain(|&content| content != Content::Text)
        }
        _ => contents.push(unknown),
    }
    contents.dedup();
    contents
}

fn is_classic(text: &str) -> bool {
    let is_usual = |word: &String| {
        is_among(
            word,
            "classic standard normal regular usual plain traditional",
        )
    };
    rule_words::words(text).iter().any(is_usual)
}
