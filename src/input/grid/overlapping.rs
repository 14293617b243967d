//! The grid of overlapping sudoku. The cells between them may be written as blanks, or left out.

use itertools::Itertools;

use super::expected::Expected;
use super::parsed::ParsedGrid;
use super::symbols;
use crate::input::text::line::{Cut, Line, LineType, all_tokens};
use crate::input::text::token::Token;
use crate::puzzle::Spec;
use crate::puzzle::overlapping::{SAMURAI, SIDE};

/// With fewer givens, a large sudoku may well have none above 9.
const LEAST_GIVENS: usize = 25;

/// The grid that some lines are, if they have one word or character for each cell. A first line may give the size.
pub fn read(lines: &[&Line], expected: Expected) -> Option<ParsedGrid> {
    let spec = expected.spec.filter(|spec| spec.is_overlapping())?;
    let size = [spec.shape.rows, spec.shape.columns].map(|side| Token::Number(side as i64));
    let rows = lines
        .iter()
        .copied()
        .filter(|own| own.kind() == LineType::Row);
    let rows = rows.skip_while(|line| line.tokens(Cut::Words) == size);
    let outside = spec.outside();
    let inside = outside.iter().filter(|&&is_outside| !is_outside).count();
    let fits = |count| count == inside || count == outside.len();
    let tokens = all_tokens(&rows.collect_vec(), fits)?;
    let is_left_out = tokens.len() < outside.len();
    let has_no_zero = spec.has_usual_digits() && expected.spellings.is_none();
    let mut tokens = tokens.into_iter().peekable();
    let token = |is_outside: bool| match tokens.next_if(|_| !(is_outside && is_left_out)) {
        None | Some(Token::Mark(_) | Token::Letter('X')) => Token::Empty,
        Some(Token::Number(0)) if is_outside || has_no_zero => Token::Empty,
        Some(token) => token,
    };
    let tokens = outside.into_iter().map(token).collect_vec();
    symbols::parsed(&tokens, spec.shape, expected, false).ok()
}

pub fn samurai() -> Spec {
    Spec::of_sudokus(&SAMURAI).expect("a samurai overlaps in whole boxes")
}

/// Whether a grid is larger than 9x9, and has many givens, all of which are digits of a 9x9 sudoku.
fn has_small_digits(parsed: &ParsedGrid) -> bool {
    let givens = || parsed.cells.iter().flatten();
    parsed.shape.rows > SIDE
        && givens().all(|&digit| digit <= SIDE as i64)
        && givens().count() >= LEAST_GIVENS
}

/// Whether a grid cannot be one sudoku, but may be several.
pub fn may_be_several(parsed: &ParsedGrid) -> bool {
    let has_repeat = |row: &[Option<i64>]| !row.iter().flatten().all_unique();
    has_small_digits(parsed) && parsed.cells.chunks(parsed.shape.columns).any(has_repeat)
}

/// Whether a grid has the size and the digits of a samurai, and blanks between its five sudoku.
pub fn is_samurai(parsed: &ParsedGrid) -> bool {
    let side = SAMURAI[SAMURAI.len() - 1].0 + SIDE;
    let is_blank = |cell: usize| parsed.cells[cell].is_none();
    parsed.shape.rows == side
        && has_small_digits(parsed)
        && samurai().outside().iter().positions(|&is| is).all(is_blank)
}
