//! What a file holds that becomes no part of a puzzle.
//!
//! The parsers only pass such a part on, as an [`Unused`]. It is then classified once, into [`Findings`].

mod classify;

use std::fmt;
use std::sync::Arc;

use super::text::rule_words::RuleWord;
use crate::puzzle::Property;
pub use classify::classify;

/// What to do about a rule that a file of sudoku cannot state.
pub const HOW_TO_STATE: &str = "state cages, sums and rules such as 'r1c1 < r1c2' in a .toml file";

#[derive(Debug, Clone, PartialEq)]
pub struct Unused {
    pub line: usize,
    pub text: String,
    pub form: Form,
}

/// How a text stands in its file.
#[derive(Debug, Clone, PartialEq)]
pub enum Form {
    /// On a line of its own.
    Title,
    /// As a comment, or beside a puzzle.
    Aside,
    /// As the description of an f-puzzle, which mostly repeats what its keys state.
    Prose,
    /// As the key or the column of this value.
    Field(String),
    /// As the key of a value that was used.
    Key,
    /// On a line without letters or digits.
    Drawing,
    /// The parser knows what it is. The text is its name, such as `a further grid`.
    Known(Meaning),
}

/// Ids, ratings and solutions are harmless, and have none of these.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Meaning {
    // These matter only if the puzzle has several solutions.
    /// A key, a column, a further grid, a list of numbers, or text that points at cells.
    Data,
    /// Text that names a rule, which the user may have stated in another way.
    NamesRule(RuleWord),
    /// Any other text.
    Text,

    // These get a note.
    /// A link, an unknown key, or the name of a variant in passing.
    MayNameRule,
    /// The same, for a variant without the usual boxes.
    MayReplaceBoxes,
    /// The heading of a part of a saved game that is not the puzzle.
    Section,

    // The puzzle is refused, unless the user has stated what these do.
    StatesRule(Option<Property>),
    /// The heading of a map.
    StatesRegions,
    /// Borders that draw no boxes, and so perhaps a jigsaw's regions.
    OddBorders,
    /// A key of an f-puzzle. It is refused whatever else is stated.
    UnknownConstraint,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    pub line: usize,
    /// As a message names it, such as `"Monday"` or `a further grid`.
    pub name: String,
    pub meaning: Meaning,
}

/// At most one finding of each meaning, so that it stays small however long a file is.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Findings(Option<Arc<Vec<Finding>>>);

impl Unused {
    pub fn new(line: usize, text: &str, form: Form) -> Self {
        let text = text.into();
        Self { line, text, form }
    }

    pub fn known(line: usize, name: &str, meaning: Meaning) -> Self {
        Self::new(line, name, Form::Known(meaning))
    }

    pub fn data(line: usize, name: &str) -> Self {
        Self::known(line, name, Meaning::Data)
    }
}

impl Findings {
    pub fn iter(&self) -> impl Iterator<Item = &Finding> {
        self.0.iter().flat_map(|all| all.iter())
    }

    /// Adds those of `other` whose meaning is not here yet.
    pub fn add(&mut self, other: &Self) {
        match self.0 {
            None => self.clone_from(other),
            Some(_) => other.iter().for_each(|finding| self.push(finding)),
        }
    }

    fn push(&mut self, finding: &Finding) {
        if self.iter().all(|known| known.meaning != finding.meaning) {
            Arc::make_mut(self.0.get_or_insert_default()).push(finding.clone());
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} on line {}", self.name, self.line)
    }
}
