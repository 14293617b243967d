//! The cells of a grid as fields of a CSV, in which labels stay text.

use crate::puzzle::{Labels, Puzzle};
use crate::store::fields::{as_text, quoted_field};

pub struct CsvCells<'a> {
    labels: &'a Labels,
    /// Whether each column is sure to hold a label that R can only read as text. R then reads all of it so.
    has_text_columns: bool,
}

impl<'a> CsvCells<'a> {
    /// `has_whole_columns` says whether each column of the CSV holds all values.
    pub fn new(puzzle: &'a Puzzle, has_whole_columns: bool) -> Self {
        let labels = &puzzle.structure.labels;
        let has_text = |cell| {
            labels
                .of_cell(cell)
                .any(|(label, _)| !is_constant_in_r(label) && as_text(label) == label)
        };
        Self {
            has_text_columns: has_whole_columns && has_text(0) && has_text(puzzle.givens.len() - 1),
            labels,
        }
    }

    /// A value's number, or its label. The treatment F of A to F needs no mark, but that of F and T does.
    pub fn field(&self, cell: usize, value: i64) -> String {
        match self.labels.label(cell, value) {
            None => value.to_string(),
            // R converts neither, though a puzzle of this name gets a mark.
            Some(label @ ("f" | "t")) => label.into(),
            Some(label) if !is_constant_in_r(label) => quoted_field(as_text(label)),
            Some(label) if self.has_text_columns => label.into(),
            Some(label) => format!("'{label}"),
        }
    }
}

/// Whether R alone takes a label for a truth value or a number, as it does `F`, `2i` and `1E`.
fn is_constant_in_r(label: &str) -> bool {
    let is_number = |text: &str| text.parse::<f64>().is_ok();
    // R lets an exponent lack its digits.
    let is_real =
        |text: &str| is_number(text) || !text.is_empty() && is_number(&format!("{text}0"));
    let is_complex = label
        .strip_suffix('i')
        .is_some_and(|rest| is_real(rest) || rest.split(['+', '-']).all(is_real));
    ["T", "F"].contains(&label)
        || (is_complex || is_real(label)) && !is_number(label) && !label.starts_with(['+', '-'])
}
