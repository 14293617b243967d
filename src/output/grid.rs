//! A grid as text.

use itertools::Itertools;

use crate::puzzle::family::Family;
use crate::puzzle::groups::hexagon_rows;
use crate::puzzle::{Puzzle, Shape};

/// For people: in the puzzle's shape, and in the symbols of its input.
pub fn drawn(puzzle: &Puzzle, grid: &[i64]) -> String {
    let rules = &puzzle.rules;
    let shape = rules.shape;
    let cells = grid
        .iter()
        .map(|&value| puzzle.reading.symbols.show(value))
        .collect_vec();
    let width = cells.iter().map(String::len).max().unwrap_or(0);
    let blocks = match rules.spec.family {
        Some(family @ Family::Hexagon) => return hexagon(family.side(shape), &cells, width),
        Some(Family::Cube) => Shape::square(shape.columns),
        _ => rules
            .blocks
            .filter(|blocks| blocks.rows > 1 && blocks.columns > 1)
            .unwrap_or(shape),
    };
    let part = |cells: &[String]| cells.iter().map(|cell| format!("{cell:>width$}")).join(" ");
    let row = |row: &[String]| format!("  {}\n", row.chunks(blocks.columns).map(part).join("   "));
    let band = |band: &[String]| band.chunks(shape.columns).map(row).collect::<String>();
    cells
        .chunks(blocks.rows * shape.columns)
        .map(band)
        .join("\n")
}

/// Each row is set in by half a cell for each cell that it lacks.
fn hexagon(side: usize, mut cells: &[String], width: usize) -> String {
    let pitch = (width + 2).next_multiple_of(2);
    let mut text = String::new();
    for length in hexagon_rows(side) {
        let (row, rest) = cells.split_at(length);
        text += &" ".repeat((2 * side - 1 - length) * pitch / 2);
        text += &row.iter().map(|cell| format!("{cell:>pitch$}")).join("");
        text.push('\n');
        cells = rest;
    }
    text
}

/// One character a cell for a small sudoku, otherwise numbers with spaces between.
pub fn line(puzzle: &Puzzle, grid: &[i64]) -> String {
    let rules = &puzzle.rules;
    if rules.digits && rules.shape.columns <= 9 {
        grid.iter()
            .map(|&digit| char::from(b'0' + digit as u8))
            .collect()
    } else {
        grid.iter().join(" ")
    }
}

pub fn comma_separated(puzzle: &Puzzle, grid: &[i64]) -> String {
    let rules = &puzzle.rules;
    grid.chunks(rules.shape.columns)
        .map(|row| row.iter().join(",") + "\n")
        .collect()
}
