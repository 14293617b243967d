//! Text beside a puzzle: which of it is harmless, which may name a rule, and which states one.

use itertools::Itertools;

use super::rule_words::{has_cell_name, without_sizes};
use crate::puzzle::Property;

/// What a label says of the text or grid that goes with it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Givens,
    Solution,
    /// A player's state, pencil marks or colours.
    Progress,
    Regions,
    /// Its value names the kind of puzzle.
    Kind,
    /// A rule, and the property for it if there is one.
    Rule(Option<Property>),
    Harmless,
    Unknown,
}

const GIVENS: &str =
    "puzzle given clue grid board quiz problem question start initial original mission sudoku";
const SOLUTION: &str = "solution solved answer";
const PROGRESS: &str =
    "state progress current user player pencil candidate mark note colour color history undo";
const KIND: &str = "variant type kind mode rule";
const HARMLESS: &str = "id name title author date time created difficulty level rating grade score source \
    size width height order number count comment description version seed status hint tag message";
/// Rules under which the usual boxes do not hold.
const BOXLESS: &str = "region jigsaw irregular squiggl nonomino toroid latin";
const DIAGONAL: &str = "diagonal sudokux xsudoku";
const WINDOKU: &str = "windoku hyper";
const OTHER_RULES: &str = "killer cage thermo arrow knight antiking kropki sandwich consecutive renban \
    whisper palindrom disjoint evenodd oddeven parity greaterthan inequalit futoshiki asterisk girandola \
    argyle samurai constraint";

/// What to do about a rule that a file of sudoku cannot state.
pub const HOW_TO_STATE: &str = "state cages, sums and rules such as 'r1c1 < r1c2' in a .toml file";

/// Text that is not part of any grid, but may matter.
#[derive(Debug, Clone, PartialEq)]
pub struct Remark {
    pub line: usize,
    pub text: String,
    pub concern: Concern,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Concern {
    /// A link, an unknown key or a rule's name in passing.
    MayNameRule,
    /// The same, for a rule that would replace the boxes.
    MayReplaceBoxes,
    /// The heading of a part of a saved game that is not the puzzle.
    Section,
    /// Borders that draw no boxes, and so perhaps a jigsaw's regions.
    OddBorders,
    /// The heading of a map.
    MapFollows,
    /// The puzzle must not be solved without this rule.
    StatesRule(Option<Property>),
    /// The same for a key of an f-puzzle, whatever other rules are stated.
    UnknownConstraint,
}

/// Only the letters, in lower case.
fn letters(text: &str) -> String {
    without_sizes(text)
        .chars()
        .filter(char::is_ascii_alphabetic)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

fn mentions(letters: &str, stems: &str) -> bool {
    stems.split(' ').any(|stem| letters.contains(stem))
}

/// The rule that a text names, if any.
pub fn rule(text: &str) -> Option<Role> {
    let letters = letters(text);
    let is_diagonal = letters == "x" || mentions(&letters, DIAGONAL);
    // One diagonal alone is another rule.
    let is_part = is_diagonal && mentions(&letters, "main anti positive negative")
        || text.ends_with(['+', '-']);
    match (is_diagonal, mentions(&letters, WINDOKU)) {
        _ if mentions(&letters, OTHER_RULES) => Some(Role::Rule(None)),
        (false, false) => mentions(&letters, BOXLESS).then_some(Role::Regions),
        (true, false) if !is_part && !mentions(&letters, BOXLESS) => {
            Some(Role::Rule(Some(Property::Diagonal)))
        }
        (false, true) if !mentions(&letters, BOXLESS) => Some(Role::Rule(Some(Property::Windoku))),
        _ => Some(Role::Rule(None)),
    }
}

pub fn role(label: &str) -> Role {
    let letters = letters(label);
    let starts = |stems: &str| stems.split(' ').any(|stem| letters.starts_with(stem));
    if let Some(rule) = rule(label) {
        rule
    } else if mentions(&letters, SOLUTION) && !letters.starts_with("unsolved") {
        Role::Solution
    } else if starts(PROGRESS) {
        Role::Progress
    } else if starts(GIVENS) || letters.starts_with("unsolved") {
        Role::Givens
    } else if starts(KIND) {
        Role::Kind
    } else if starts(HARMLESS) || letters == "n" {
        Role::Harmless
    } else {
        Role::Unknown
    }
}

/// The label and the value of `label: value` or `label = value`.
pub fn labelled(text: &str) -> Option<(&str, &str)> {
    let (label, value) = text.split_once([':', '='])?;
    let is_label = label
        .chars()
        .all(|c| c.is_alphabetic() || " _-\"'".contains(c));
    let is_link = value.starts_with("//");
    (is_label && !is_link && !label.trim().is_empty()).then(|| (label.trim(), value.trim()))
}

/// Whether a line is a report on a puzzle, such as `Difficulty: Easy` or a whole sentence.
pub fn is_report(text: &str) -> bool {
    labelled(text).is_some()
        || text.trim_end().ends_with('.') && text.split_whitespace().count() >= 4
}

impl Remark {
    pub fn new(line: usize, text: &str, concern: Concern) -> Self {
        Self {
            line,
            text: text.trim().into(),
            concern,
        }
    }

    /// Of a title, which may be a heading or a `label: value`.
    pub fn of_title(line: usize, text: &str) -> Option<Self> {
        let heading = text
            .trim()
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let Some((label, value)) = heading.map(|label| (label, "")).or(labelled(text)) else {
            return Self::of_aside(line, text);
        };

        let stated = |role: Role| match role {
            Role::Rule(property) => Concern::StatesRule(property),
            _ => Concern::MayReplaceBoxes,
        };
        let concern = match role(label) {
            Role::Rule(_) | Role::Regions if !value.is_empty() && is_off(value) => return None,
            Role::Regions if value.is_empty() => Concern::MapFollows,
            role @ (Role::Rule(_) | Role::Regions) => stated(role),
            Role::Kind => stated(rule(value)?),
            Role::Solution | Role::Progress if heading.is_some() => Concern::Section,
            Role::Unknown if !value.is_empty() && rule(value).is_none() => Concern::MayNameRule,
            _ => return Self::of_aside(line, text),
        };
        Some(Self::new(line, text, concern))
    }

    /// Of a comment, or the words beside a one-line puzzle.
    pub fn of_aside(line: usize, text: &str) -> Option<Self> {
        let is_comment = text.trim_start().starts_with(['#', '%', '/']);
        if let Some(concern) = stated_in_passing(text).filter(|_| !is_comment) {
            return Some(Self::new(line, text, concern));
        }
        if text.split_whitespace().any(looks_like_map) {
            return Some(Self::new(line, text, Concern::MayReplaceBoxes));
        }
        let concern = match rule(text) {
            Some(Role::Rule(_)) if !is_comment && has_cell_name(text) => Concern::StatesRule(None),
            Some(_) if mentions(&letters(text), BOXLESS) => Concern::MayReplaceBoxes,
            Some(_) => Concern::MayNameRule,
            None if text.contains("://") || text.contains("www.") || has_cell_name(text) => {
                Concern::MayNameRule
            }
            None => return None,
        };
        Some(Self::new(line, text, concern))
    }
}

/// A rule that a line switches on among other things, as in `diagonal=1` or `"variant": "killer"`.
fn stated_in_passing(text: &str) -> Option<Concern> {
    let is_gap = |c: char| !c.is_alphanumeric() && !"_-".contains(c);
    text.split([':', '='])
        .tuple_windows()
        .find_map(|(before, after)| {
            let label = before.rsplit(is_gap).find(|word| !word.is_empty())?;
            let value = after.split(is_gap).find(|word| !word.is_empty())?;
            let stated = match role(label) {
                Role::Kind => rule(value)?,
                role => is_on(value).then_some(role)?,
            };
            match stated {
                Role::Rule(property) => Some(Concern::StatesRule(property)),
                _ => None,
            }
        })
}

pub fn is_on(value: &str) -> bool {
    ["true", "1", "yes", "on", "both"].contains(&value.to_lowercase().as_str())
}

pub fn is_off(value: &str) -> bool {
    let value = value.trim_end_matches(',').to_lowercase();
    ["", "false", "0", "no", "none", "off", "null", "na", "[]"].contains(&value.as_str())
}

/// Whether a long word has runs of one digit or letter all through.
fn looks_like_map(word: &str) -> bool {
    let is_run = |two: &&[u8]| two[0] == two[1] && two[0].is_ascii_alphanumeric() && two[0] != b'0';
    word.len() >= 16 && 3 * word.as_bytes().windows(2).filter(is_run).count() > word.len()
}
