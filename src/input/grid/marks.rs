//! Pencil marks: the digits that each cell of a sudoku may hold. A cell with only one is a given.

use super::parsed::ParsedGrid;
use crate::input::text::token::Token;
use crate::puzzle::Shape;

/// A single cell with several digits is more likely a slip.
const LEAST_MARKED_CELLS: usize = 2;

/// Cells such as `5` and `1358`, up to 9x9. A blank may hold any digit.
pub fn of_cells(tokens: &[Token], shape: Shape) -> Option<ParsedGrid> {
    let side = shape.columns;
    let is_marked = |token: &&Token| matches!(token, Token::Number(10..));
    if side > 9 || tokens.iter().filter(is_marked).count() < LEAST_MARKED_CELLS {
        return None;
    }
    let set = |token: &Token| match *token {
        Token::Empty | Token::Mark(_) | Token::Number(0) => Some((1 << side) - 1),
        Token::Number(number) => digits(number, side),
        Token::Letter(_) | Token::Label(_) | Token::Other(_) => None,
    };
    let sets = tokens.iter().map(set).collect::<Option<_>>()?;
    Some(parsed(shape, sets))
}

/// The decimal digits of a number, if they are different digits of a sudoku.
fn digits(number: i64, side: usize) -> Option<u64> {
    let mut set = 0;
    for symbol in number.to_string().chars() {
        let rank = symbol.to_digit(10)?.checked_sub(1)? as usize;
        if rank >= side || set >> rank & 1 == 1 {
            return None;
        }
        set |= 1 << rank;
    }
    Some(set)
}

/// A candidate string: for each cell a place for each digit, which holds that digit (or 1) or a blank.
pub fn of_places(tokens: &[Token]) -> Option<ParsedGrid> {
    let side = (4..=35).find(|side| side * side * side == tokens.len())?;
    let is_binary = tokens
        .iter()
        .all(|token| matches!(token, Token::Number(0 | 1)));
    let mut sets = vec![0; side * side];
    for (place, token) in tokens.iter().enumerate() {
        let rank = place % side;
        let digit = match *token {
            Token::Mark(_) | Token::Number(0) => continue,
            Token::Number(number) => number,
            Token::Letter(letter) => letter as i64 - 'A' as i64 + 10,
            Token::Empty | Token::Label(_) | Token::Other(_) => return None,
        };
        if !is_binary && digit != rank as i64 + 1 {
            return None;
        }
        sets[place / side] |= 1 << rank;
    }
    // A sparse sudoku of the same length may have each digit in its own place by chance.
    let marked = sets.iter().filter(|&&set| set != 0).count();
    (marked > sets.len() / 2).then(|| parsed(Shape::square(side), sets))
}

fn parsed(shape: Shape, sets: Vec<u64>) -> ParsedGrid {
    let given = |set: &u64| set.is_power_of_two().then(|| i64::from(set.ilog2()) + 1);
    let cells = sets.iter().map(given).collect();
    ParsedGrid {
        marks: Some(sets),
        ..ParsedGrid::new(shape, cells)
    }
}
