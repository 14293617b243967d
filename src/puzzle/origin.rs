//! What a puzzle remembers of the text that it was read from.

use super::Shape;
use crate::message::Message;

#[derive(Debug, Clone, Default)]
pub struct Origin {
    pub symbols: Symbols,
    /// What the user should know of how the text was read.
    pub notes: Vec<Message>,
    pub other_boxes: Option<OtherBoxes>,
}

/// The boxes that a sudoku may have been meant to have, in place of those that were assumed.
#[derive(Debug, Clone)]
pub struct OtherBoxes {
    /// `None` for boxes of unknown shape.
    pub shape: Option<Shape>,
    /// Why, and what to do.
    pub cause: Message,
}

/// How a sudoku writes its digits.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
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
