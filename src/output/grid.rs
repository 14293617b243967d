//! A grid as text.

use itertools::Itertools;

use crate::puzzle::Puzzle;

/// Aligned columns, with a gap between blocks.
pub fn drawn(puzzle: &Puzzle, grid: &[i64]) -> String {
    let rules = &puzzle.rules;
    let width = grid
        .iter()
        .map(|value| value.to_string().len())
        .max()
        .unwrap_or(0);
    let blocks = rules
        .blocks
        .filter(|blocks| blocks.rows > 1 && blocks.columns > 1)
        .unwrap_or(rules.shape);
    let part = |values: &[i64]| {
        values
            .iter()
            .map(|value| format!("{value:width$}"))
            .join(" ")
    };
    let row = |row: &[i64]| format!("  {}\n", row.chunks(blocks.columns).map(part).join("   "));
    let band = |band: &[i64]| {
        band.chunks(rules.shape.columns)
            .map(row)
            .collect::<String>()
    };
    grid.chunks(blocks.rows * rules.shape.columns)
        .map(band)
        .join("\n")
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
