//! Whether a grid is written in a puzzle's labels or in its values, and which value each label names.

use itertools::Itertools;

use super::expected::{Expected, IfAmbiguous};
use super::parsed::{Misread, ParsedGrid};
use crate::base::message::option::LABELS;
use crate::input::text::line::{Token, has_marks};
use crate::input::text::spellings::Spellings;
use crate::puzzle::{Grid, Shape};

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
    let has_marks = has_marks(tokens);
    let read = |(cell, token)| value(spellings, cell, token);
    let as_labels = tokens.iter().enumerate().map(read).collect_vec();
    let may_be_value = |token: &Token| match *token {
        Token::Number(number) if labels.is_value(number) => true,
        Token::Number(number) => matches!(number, 0 | -1) && !has_marks && !expected.is_filled,
        Token::Empty | Token::Mark(_) | Token::Letter('X') => true,
        Token::Letter(_) | Token::Label(_) | Token::Other(_) => false,
    };
    let may_be_values = tokens.iter().all(may_be_value);
    if let Some(cell) = as_labels.iter().position(Option::is_none) {
        let has_label = as_labels.iter().flatten().any(Option::is_some);
        let has_number = tokens
            .iter()
            .any(|token| matches!(token, Token::Number(1..)));
        if has_number && !has_label || may_be_values && matches!(tokens[cell], Token::Number(_)) {
            return Ok(None);
        }
        let cause = format!(
            "{} is neither one of the {LABELS} nor a blank",
            expected.shown(&tokens[cell])
        );
        return Err((cell, cause));
    }
    let cells: Grid = as_labels.into_iter().flatten().collect();
    let mut zeros = tokens.iter().positions(|token| *token == Token::Number(0));
    let too_many = zeros.nth(tokens.len() / labels.count() + 1);
    if let Some(cell) =
        too_many.filter(|&cell| cells[cell].is_some() && !has_marks && !expected.is_filled)
    {
        return Err((
            cell,
            format!("0 is one of the {LABELS}, so it cannot mark blanks; write those as . or NaN"),
        ));
    }
    let differs = |(token, value): (&Token, &Option<i64>)| {
        value.is_some_and(|value| *token != Token::Number(value))
    };
    let ambiguous = tokens
        .iter()
        .zip(&cells)
        .position(differs)
        .filter(|_| may_be_values);
    match (ambiguous, expected.if_ambiguous) {
        (Some(_), IfAmbiguous::Values) => Ok(None),
        (Some(cell), IfAmbiguous::Refuse) => {
            let number = expected.shown(&tokens[cell]);
            Err((
                cell,
                format!(
                    "{number} may be a label or a value, as may all numbers of this grid; \
                 for values leave out {LABELS}, and for labels write them as text, such as '{number}"
                ),
            ))
        }
        _ => Ok(Some(ParsedGrid {
            has_doubtful_labels: ambiguous.is_some(),
            ..ParsedGrid::new(shape, cells)
        })),
    }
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
