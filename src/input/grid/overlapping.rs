//! The grid of overlapping sudoku. The cells between them may be written as blanks, or left out.

use itertools::Itertools;

use super::parsed::ParsedGrid;
use crate::input::text::line::{Cut, Kind, Line, Token};
use crate::puzzle::overlapping::{SAMURAI, SIDE};
use crate::puzzle::{Grid, Spec};

/// A grid of 21x21 with fewer givens may as well be one large sudoku.
const LEAST_SAMURAI_GIVENS: usize = 25;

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

/// Whether a grid has the size of a samurai, digits up to 9, and blanks between the five sudoku.
pub fn is_samurai(parsed: &ParsedGrid) -> bool {
    let side = SAMURAI[SAMURAI.len() - 1].0 + SIDE;
    let givens = || parsed.cells.iter().flatten();
    parsed.cells.len() == side * side
        && givens().count() >= LEAST_SAMURAI_GIVENS
        && givens().all(|&digit| digit <= SIDE as i64)
        && samurai()
            .outside()
            .iter()
            .zip(&parsed.cells)
            .all(|(&is_outside, cell)| !is_outside || cell.is_none())
}
