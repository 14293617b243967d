//! Words that name a rule, and text that names cells.

use std::borrow::Cow;

use itertools::{Itertools, chain, iproduct};

use crate::puzzle::Property;

/// A rule that some text names.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RuleWord {
    pub word: &'static str,
    pub means: Means,
}

/// The means by which a user states a rule.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Means {
    Property(Property),
    Regions,
    /// Cages or sums in a puzzle file.
    Sums,
    /// Distinct groups in a puzzle file.
    Groups,
    /// A family of magic squares.
    Family,
    /// Overlapping sudoku.
    Sudokus,
    /// Only a rule can state it.
    Rule,
}

/// For each means, the names of variants, and then everyday words that may name a rule.
/// An entry matches a whole word or its plural. One that ends in `-` matches the start of a word.
#[rustfmt::skip]
const WORDS: [(Means, &str, &str); 17] = [
    (Means::Property(Property::Diagonal), "diagonal- sudokux xsudoku", ""),
    (Means::Property(Property::Windoku), "windoku hyper", "hypersudoku nrc"),
    (Means::Property(Property::Pandiagonal), "", "pandiagonal panmagic diabolic nasik"),
    (Means::Property(Property::Associative), "", "associative associated"),
    (Means::Property(Property::MostPerfect), "", "mostperfect"),
    (Means::Property(Property::Bimagic), "", "bimagic"),
    (Means::Regions, "region jigsaw- irregular- squiggl- nonomino- toroid- latin", ""),
    (Means::Sums, "killer- cage", "sum sumdoku kakuro samunamupure"),
    (Means::Property(Property::AntiKnight), "knight-", ""),
    (Means::Property(Property::AntiKing), "antiking", "king"),
    (Means::Property(Property::NonConsecutive), "consecutive", ""),
    (Means::Property(Property::Disjoint), "disjoint-", ""),
    (Means::Property(Property::Concentric), "", "concentric bordered"),
    (Means::Sudokus, "samurai", "twodoku gattai"),
    (Means::Groups, "asterisk girandola argyle", "queen chess centredot centerdot extragroup"),
    (Means::Family, "", "magicsquare franklin"),
    (
        Means::Rule,
        "evenodd- oddeven- parity thermo- arrow kropki sandwich- renban whisper- palindrom- greaterthan \
         inequalit- futoshiki constraint-",
        "even odd prime greater- lessthan comparison xv skyscraper quadruple clone fortress entrop- modular ratio \
         difference product multipl- kenken calcudoku mathdoku miracle zipper lockout rossini shaded grey gray \
         coloured colored circle circled marked adjacent neighbo- orthogonal- touch- increas- decreas- trimagic",
    ),
];

/// These may be written before a rule's name without a space.
const PREFIXES: [&str; 3] = ["anti", "non", "sudoku"];

/// The runs of letters, in lower case. A capital after a small letter starts a new one, and the x of `9x9` is none.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    let mut before = ' ';
    for c in without_sizes(text).chars() {
        if before.is_lowercase() && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
        before = c;
    }
    let runs = spaced.split(|c: char| !c.is_alphabetic());
    let words = runs.filter(|run| !run.is_empty());
    words.map(String::from).collect()
}

/// The same letters in one run.
pub fn letters(text: &str) -> String {
    let mut letters = without_sizes(text).to_ascii_lowercase();
    letters.retain(|c| c.is_ascii_alphabetic());
    letters
}

/// Drops each x that stands between two numbers.
fn without_sizes(text: &str) -> Cow<'_, str> {
    if !text.contains(['x', 'X']) {
        return text.into();
    }
    let is_digit = |c: char| c.is_ascii_digit();
    let is_times = |at: usize| {
        text[..at].trim_end().ends_with(is_digit)
            && text[at + 1..].trim_start().starts_with(is_digit)
    };
    let kept = text
        .char_indices()
        .filter(|&(at, c)| !("xX".contains(c) && is_times(at)));
    kept.map(|(_, c)| c).collect()
}

/// `list` has spaces between its words.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|own| is_same_word(word, own))
}

fn is_same_word(word: &str, singular: &str) -> bool {
    word.strip_prefix(singular)
        .is_some_and(|rest| ["", "s"].contains(&rest))
}

fn is_match(word: &str, entry: &str) -> bool {
    match entry.strip_suffix('-') {
        Some(stem) => word.starts_with(stem),
        None => is_same_word(word, entry),
    }
}

/// The rules that some words name. Two neighbours also count as one, as in `sudoku X`.
pub fn rules(words: &[String]) -> Vec<RuleWord> {
    let joined = words.windows(2).map(<[String]>::concat).collect_vec();
    let unprefixed = iproduct!(words, PREFIXES).filter_map(|(word, own)| word.strip_prefix(own));
    let single = chain(words.iter().map(String::as_str), unprefixed).collect_vec();
    let mut rules = Vec::new();
    for (means, variants, others) in WORDS {
        for entry in variants.split_whitespace().chain(others.split_whitespace()) {
            let word = entry.trim_end_matches('-');
            // A join must not find `even` in `Eve N`, so it needs a longer entry.
            let is_joined = word.len() > 5 && joined.iter().any(|own| is_same_word(own, word));
            if is_joined || single.iter().any(|own| is_match(own, entry)) {
                rules.push(RuleWord { word, means });
            }
        }
    }
    rules
}

/// The means of each variant whose name is a part of `letters`. A key may run its words together.
pub fn variants(letters: &str) -> Vec<Means> {
    let is_part = |name: &str| letters.contains(name.trim_end_matches('-'));
    let named = WORDS
        .iter()
        .filter(|(_, names, _)| names.split_whitespace().any(is_part));
    named.map(|&(means, ..)| means).collect()
}

/// Whether a text holds a name such as `r2c3`.
pub fn has_cell_name(text: &str) -> bool {
    let is_name =
        |word: &[u8]| matches!(word, [b'r' | b'R', b'1'..=b'9', b'c' | b'C', b'1'..=b'9']);
    text.as_bytes().windows(4).any(is_name)
}

/// The row and column of a name such as `r2c3`.
pub fn place_of_cell(name: &str) -> Option<(i64, i64)> {
    let (row, column) = name.strip_prefix(['r', 'R'])?.split_once(['c', 'C'])?;
    let number = |text: &str| text.parse::<u32>().ok().map(i64::from);
    number(row).zip(number(column))
}

/// Whether a text points at cells in any usual way: `r12c3`, `A1 B2`, `(3, 4)` or `row 3`.
pub fn points_at_cells(text: &str) -> bool {
    let pattern = with_numbers_as_zero(text);
    let words = pattern.split(|c: char| !c.is_alphanumeric()).collect_vec();
    let is_square = |word: &&&str| matches!(word.as_bytes(), [b'a'..=b'i', b'0']);
    let squares = words.iter().filter(is_square).count();
    let is_numbered = |(&name, &next): (&&str, &&str)| {
        ["row", "column", "col", "cell", "box"].contains(&name) && next == "0"
    };
    let tight = pattern.replace(' ', "");
    pattern.contains("r0c0")
        || squares >= 2
        || squares == 1 && text.contains(['=', '<', '>'])
        || words.iter().tuple_windows().any(is_numbered)
        || tight.contains("(0,0)")
        || tight.contains("[0,0]")
}

/// In lower case, with a 0 for each number of one or two digits, and a 9 for each longer one.
fn with_numbers_as_zero(text: &str) -> String {
    let mut pattern = String::new();
    for (is_number, run) in &text.chars().chunk_by(char::is_ascii_digit) {
        if is_number {
            pattern.push(if run.count() <= 2 { '0' } else { '9' });
        } else {
            pattern.extend(run.map(|c| c.to_ascii_lowercase()));
        }
    }
    pattern
}

/// Whether a text gives numbers to letters, as in `a=16 b=14`.
pub fn lists_cage_sums(text: &str) -> bool {
    let pattern = with_numbers_as_zero(text)
        .replace(" = ", "=")
        .replace(": ", ":");
    let is_sum = |word: &&str| matches!(word.as_bytes(), [b'a'..=b'z', b'=' | b':', b'0']);
    pattern.split([' ', ',', ';', '\t']).filter(is_sum).count() >= 2
}

/// Whether the text holds a web address.
pub fn has_link(text: &str) -> bool {
    text.contains("://") || text.contains("www.")
}
