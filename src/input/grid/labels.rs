//! Whether a grid is written in a puzzle's labels or in its values, and which value each label names.

use itertools::Itertools;

use super::expected::{Expected, IfAmbiguous};
use super::parsed::{Misread, ParsedGrid};
use crate::base::message::option::LABELS;
use crate::input::text::spellings::Spellings;
use crate::input::text::token::{Token, has_marks, has_numbers};
use crate::puzzle::{Grid, Shape, Spec};

/// `None` for a grid of values, or of numbers that are no labels either.
pub fn parsed(
    tokens: &[Token],
    shape: Shape,
    expected: Expected,
) -> Result<Option<ParsedGrid>, Misread> {
    let Some(spellings) = expected.spellings else {
        return Ok(None);
    };
    let labels = &spellings.labels;
    // The cells between overlapping sudoku are blank even in a filled grid.
    let has_blanks = !expected.is_filled || expected.spec.is_some_and(Spec::is_overlapping);
    let may_mark_by_number = has_blanks && !has_marks(tokens);
    let read = |(cell, token)| value(spellings, cell, token);
    let as_labels = tokens.iter().enumerate().map(read).collect_vec();
    let may_be_value = |token: &Token| match *token {
        Token::Number(number) if labels.is_value(number) => true,
        Token::Number(number) => matches!(number, 0 | -1) && may_mark_by_number,
        Token::Empty | Token::Mark(_) | Token::Letter('X') => true,
        Token::Letter(_) | Token::Label(_) | Token::Other(_) => false,
    };
    let may_be_values = tokens.iter().all(may_be_value);
    if let Some(cell) = as_labels.iter().position(Option::is_none) {
        let has_label = as_labels.iter().flatten().any(Option::is_some);
        if has_numbers(tokens) && !has_label || may_be_values && tokens[cell].number().is_some() {
            return Ok(None);
        }
        let token = expected.shown(&tokens[cell]);
        let cause = format!("{token} is neither one of the {LABELS} nor a blank");
        return Err((cell, cause));
    }
    let cells: Grid = as_labels.into_iter().flatten().collect();
    let mut zeros = tokens.iter().positions(|token| *token == Token::Number(0));
    let too_many = zeros.nth(tokens.len() / labels.count() + 1);
    if let Some(cell) = too_many.filter(|&cell| cells[cell].is_some() && may_mark_by_number) {
        let cause =
            format!("0 is one of the {LABELS}, so it cannot mark blanks; write those as . or NaN");
        return Err((cell, cause));
    }
    let differing = |cell: usize| {
        let number = tokens[cell].number()?;
        (may_be_values && cells[cell]? != number).then_some((cell, number))
    };
    let doubtful_label = (0..tokens.len()).find_map(differing);
    let are_values = doubtful_label.is_some() && expected.if_ambiguous == IfAmbiguous::Values;
    Ok((!are_values).then(|| ParsedGrid {
        doubtful_label,
        ..ParsedGrid::new(shape, cells)
    }))
}

/// The value that a token names as a label, or `Some(None)` for a blank.
fn value(spellings: &Spellings, cell: usize, token: &Token) -> Option<Option<i64>> {
    let labels = &spellings.labels;
    match *token {
        Token::Empty | Token::Mark(_) => Some(None),
        Token::Label(index) => labels.value(cell, spellings.texts.get(index)?).map(Some),
        Token::Number(number) => match labels.value_of_number(cell, number as f64) {
            None => (matches!(number, 0 | -1) && !labels.is_value(number)).then_some(None),
            value => Some(value),
        },
        Token::Other(ref word) => labels
            .value_of_number(cell, word.replace(',', ".").parse().ok()?)
            .map(Some),
        // An x is a blank, unless it may be a label in the wrong case.
        Token::Letter(letter) => {
            let is_label = ["x", "X"].iter().any(|x| labels.value(cell, x).is_some());
            (letter == 'X' && !is_label).then_some(None)
        }
    }
}
