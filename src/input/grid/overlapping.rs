//! The grid of overlapping sudoku. The cells between them may be written as blanks, or left out.

use itertools::Itertools;

use super::parsed::ParsedGrid;
use crate::input::text::line::{Cut, Kind, Line, Token};
use crate::puzzle::overlapping::{SAMURAI, SIDE};
use crate::puzzle::{Grid, Spec};

/// With fewer givens, a large sudoku may well have none above 9.
const LEAST_GIVENS: usize = 25;

/// The grid that some lines are, if they have one character for each cell. A first line may give the size.
pub fn read(lines: &[Line], spec: &Spec) -> Option<ParsedGrid> {
    let shape = spec.shape;
    let size = [shape.rows, shape.columns].map(|side| Token::Number(side as i64));
    let rows = lines.iter().filter(|line| line.kind() == Kind::Row);
    let rows = rows.skip_while(|line| line.tokens(Cut::Words) == size);
    let digit = |token: Token| match token {
        Token::Number(0) | Token::Mark(_) | Token::Letter('X') => Some(None),
        Token::Number(digit) => Some(Some(digit)),
        _ => None,
    };
    let mut cells: Grid = rows
        .flat_map(|line| line.tokens(Cut::Characters))
        .map(digit)
        .collect::<Option<_>>()?;
    let outside = spec.outside();
    if cells.len() == outside.iter().filter(|&&is_outside| !is_outside).count() {
        let mut inside = cells.into_iter();
        cells = outside
            .iter()
            .map(|&is_outside| if is_outside { None } else { inside.next()? })
            .collect_vec();
    }
    (cells.len() == shape.cells()).then(|| ParsedGrid::new(shape, cells))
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
    parsed.shape.rows == side
        && has_small_digits(parsed)
        && samurai()
            .outside()
            .iter()
            .zip(&parsed.cells)
            .all(|(&is_outside, cell)| !is_outside || cell.is_none())
}
