//! What a grid is read as.

use std::borrow::Cow;

use crate::base::error::quoted;
use crate::input::text::line::Line;
use crate::input::text::spellings::Spellings;
use crate::input::text::token::{Token, placeholder};
use crate::puzzle::{Shape, Spec};

/// The default is a sudoku of any side.
#[derive(Clone, Copy, Default)]
pub struct Expected<'a> {
    /// The puzzle whose givens it is, or `None` for a sudoku of any side. Numbers that are not its values are left for the
    /// caller to judge.
    pub spec: Option<&'a Spec>,
    /// Whether it should have no blanks. It may then be as wrong as it likes.
    pub is_filled: bool,
    pub spellings: Option<&'a Spellings>,
    pub if_ambiguous: IfAmbiguous,
}

/// How to read a grid whose numbers are all labels, and all values too.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum IfAmbiguous {
    Labels,
    Values,
    /// Labels in a table, and refused on one line, as the format `line` holds values.
    #[default]
    ByLayout,
}

impl<'a> Expected<'a> {
    pub fn givens(spec: &'a Spec, spellings: Option<&'a Spellings>) -> Self {
        Self {
            spec: Some(spec),
            spellings,
            ..Self::default()
        }
    }

    pub fn filled(spec: &'a Spec, spellings: Option<&'a Spellings>) -> Self {
        Self {
            is_filled: true,
            ..Self::givens(spec, spellings)
        }
    }

    /// Sets what becomes of a grid that could be labels or values.
    pub fn with_if_ambiguous(self, if_ambiguous: IfAmbiguous) -> Self {
        Self {
            if_ambiguous,
            ..self
        }
    }

    /// A line of text with a placeholder for each label.
    pub fn replace_labels(self, raw: &str) -> Cow<'_, str> {
        self.spellings
            .map_or(raw.into(), |spellings| spellings.replace(raw).into())
    }

    pub fn restore_labels(self, text: &str) -> Cow<'_, str> {
        self.spellings
            .map_or(text.into(), |spellings| spellings.restore(text).into())
    }

    pub fn line(self, number: usize, raw: &str) -> Line {
        Line::new(number, &self.replace_labels(raw))
    }

    /// The text of a [`Token::Label`].
    pub fn label(self, index: usize) -> String {
        self.restore_labels(&placeholder(index).to_string()).into()
    }

    /// A token as a message names it.
    pub fn shown(self, token: &Token) -> String {
        match *token {
            Token::Number(number) => number.to_string(),
            Token::Letter(letter) => quoted(&letter.to_string()),
            Token::Label(index) => quoted(&self.label(index)),
            Token::Other(ref word) => quoted(&self.restore_labels(word)),
            Token::Empty | Token::Mark(_) => "a blank".into(),
        }
    }

    /// Whether the digits run from 1 up to the length of a row.
    pub fn has_digits(self) -> bool {
        self.spec
            .is_none_or(|spec| spec.has_usual_digits() && !spec.is_overlapping())
    }

    /// Whether the grid may come with a map, pencil marks, boxes or a solution.
    pub fn is_sudoku(self) -> bool {
        let is_square_of_digits =
            |spec: &Spec| spec.has_digits() && spec.shape.is_square() && !spec.is_overlapping();
        !self.is_filled && self.spec.is_none_or(is_square_of_digits)
    }

    /// Whether a cell with several digits may be pencil marks.
    pub fn allows_pencil_marks(self) -> bool {
        self.is_sudoku() && self.has_digits()
    }

    /// The shape of a grid with this many cells, if one is expected.
    pub fn with_cells(self, cells: usize) -> Option<Shape> {
        self.with_columns(cells.isqrt())
            .into_iter()
            .chain(self.shape())
            .find(|shape| shape.cells() == cells)
    }

    pub fn with_columns(self, columns: usize) -> Option<Shape> {
        self.shape()
            .or((columns >= 4).then_some(Shape::square(columns)))
            .filter(|shape| shape.columns == columns)
    }

    pub fn shape(self) -> Option<Shape> {
        self.spec.map(|spec| spec.shape)
    }
}
