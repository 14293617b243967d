//! What a puzzle remembers of the text that it was read from.

use serde::{Deserialize, Serialize};

use super::Shape;
use crate::base::message::Message;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Origin {
    pub symbols: Symbols,
    /// What the user should know of how the text was read.
    pub notes: Vec<Message>,
    pub other_boxes: Option<OtherBoxes>,
    #[serde(rename = "leftover")]
    pub unused_part: Option<UnusedPart>,
    /// Whether it is taken for a sudoku with the usual boxes, though nothing says that it has any.
    #[serde(default)]
    pub assumed_boxes: bool,
    /// Whether a 0 is taken for a digit, though it may be a second kind of blank.
    #[serde(default)]
    pub assumed_zero: bool,
}

impl Origin {
    pub fn may_lack_a_rule(&self) -> bool {
        self.unused_part
            .as_ref()
            .is_some_and(|unused_part| unused_part.remedy.is_some())
    }
}

/// The most telling part of a puzzle's file that was not used. It matters if the puzzle has several solutions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct UnusedPart {
    /// What it is and where, such as `"Monday" on line 1`.
    pub name: String,
    /// How to state the rule that it may be. `None` for text that names no rule.
    pub remedy: Option<Message>,
}

/// The boxes that a sudoku may have been meant to have, in place of those that were assumed.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct OtherBoxes {
    /// `None` for boxes of unknown shape.
    pub shape: Option<Shape>,
    /// Why, and what to do.
    pub cause: Message,
}

/// How a sudoku writes its digits.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Symbols {
    pub from_zero: bool,
    /// The letter A in its case, and the number that it is written for.
    pub letters: Option<(char, i64)>,
}

impl Symbols {
    pub fn show(self, value: i64) -> String {
        let number = value - i64::from(self.from_zero);
        match self.letters {
            Some((a, first)) if (first..first + 26).contains(&number) => {
                char::from(a as u8 + (number - first) as u8).into()
            }
            _ => number.to_string(),
        }
    }
}
