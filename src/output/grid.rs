//! A grid as text.

use itertools::Itertools;

use super::csv_cells::CsvCells;
use crate::base::error::Error;
use crate::puzzle::groups::hexagon_rows;
use crate::puzzle::{Family, Puzzle, Shape};

/// Each of these takes a grid row by row, and fails if it has another number of cells than the puzzle.
impl Puzzle {
    /// A grid for people: in the puzzle's shape, and in its labels or the symbols of its input.
    pub fn grid_text(&self, grid: &[i64]) -> Result<String, Error> {
        self.check_size(grid)?;
        Ok(drawn(self, grid.iter().copied().map(Some), &|_, text| text))
    }

    /// A grid on one line: one character a cell for a sudoku up to 9x9, and otherwise numbers between spaces.
    pub fn grid_line(&self, grid: &[i64]) -> Result<String, Error> {
        self.check_size(grid)?;
        let digit = |&value: &i64| char::from_digit(value.try_into().ok()?, 10);
        let packed = is_small_sudoku(self).then(|| grid.iter().map(digit).collect());
        Ok(packed.flatten().unwrap_or_else(|| grid.iter().join(" ")))
    }

    /// A grid as comma-separated rows, in its labels if it has any.
    pub fn grid_csv(&self, grid: &[i64]) -> Result<String, Error> {
        self.check_size(grid)?;
        Ok(csv(self, grid.iter().copied().map(Some)))
    }

    /// As [`Puzzle::grid_text`], with a dot for each `None`.
    pub fn givens_text(&self, givens: &[Option<i64>]) -> Result<String, Error> {
        self.check_cells(givens.len())?;
        Ok(drawn(self, givens.iter().copied(), &|_, text| text))
    }

    /// As [`Puzzle::grid_line`], with a dot for each `None`.
    pub fn givens_line(&self, givens: &[Option<i64>]) -> Result<String, Error> {
        self.check_cells(givens.len())?;
        let separator = if is_small_sudoku(self) { "" } else { " " };
        Ok(givens.iter().map(or_dot).join(separator))
    }

    /// As [`Puzzle::grid_csv`], with a dot for each `None`.
    pub fn givens_csv(&self, givens: &[Option<i64>]) -> Result<String, Error> {
        self.check_cells(givens.len())?;
        Ok(csv(self, givens.iter().copied()))
    }
}

fn csv(puzzle: &Puzzle, grid: impl Iterator<Item = Option<i64>>) -> String {
    let has_whole_columns = puzzle.structure.digits && puzzle.rows() >= puzzle.columns();
    let writer = CsvCells::new(puzzle, has_whole_columns);
    let field = |(cell, value): (usize, Option<i64>)| {
        value.map_or(".".into(), |value| writer.field(cell, value))
    };
    let fields = grid.enumerate().map(field).collect_vec();
    let rows = fields.chunks(puzzle.columns());
    rows.map(|row| row.join(",") + "\n").collect()
}

/// Whether one character can stand for each cell.
pub(super) fn is_small_sudoku(puzzle: &Puzzle) -> bool {
    puzzle.structure.spec.has_usual_digits() && puzzle.columns() <= 9
}

fn or_dot(given: &Option<i64>) -> String {
    given.map_or(".".into(), |value| value.to_string())
}

/// `paint` takes a cell and its padded text, and may add colours.
pub(super) fn drawn(
    puzzle: &Puzzle,
    grid: impl Iterator<Item = Option<i64>>,
    paint: &dyn Fn(usize, String) -> String,
) -> String {
    let show = |(cell, value): (usize, Option<i64>)| {
        value.map_or(".".into(), |value| puzzle.show(cell, value))
    };
    laid_out(puzzle, grid.enumerate().map(show).collect(), paint)
}

/// As [`drawn`], with any text for each cell.
pub(super) fn laid_out(
    puzzle: &Puzzle,
    mut cells: Vec<String>,
    paint: &dyn Fn(usize, String) -> String,
) -> String {
    let structure = &puzzle.structure;
    let shape = structure.shape;
    for cell in (0..cells.len()).filter(|&cell| structure.is_outside(cell)) {
        cells[cell].clear();
    }
    let width = cells
        .iter()
        .map(|cell| cell.chars().count())
        .max()
        .unwrap_or(0);
    let padded = |(cell, text)| paint(cell, format!("{text:>width$}"));
    let cells = cells.iter().enumerate().map(padded).collect_vec();
    let blocks = match structure.spec.family {
        Some(family @ Family::Hexagon) => return hexagon(family.side(shape), &cells, width),
        Some(Family::Cube | Family::Graeco) => Shape::square(shape.columns),
        _ => structure
            .blocks
            .filter(|blocks| blocks.rows > 1 && blocks.columns > 1)
            .unwrap_or(shape),
    };
    let part = |cells: &[String]| cells.join(" ");
    let row = |row: &[String]| {
        format!(
            "  {}\n",
            row.chunks(blocks.columns).map(part).join("   ").trim_end()
        )
    };
    let band = |band: &[String]| band.chunks(shape.columns).map(row).collect::<String>();
    cells
        .chunks(blocks.rows * shape.columns)
        .map(band)
        .join("\n")
}

/// Each row is set in by half a cell for each cell that it lacks. The cells are `width` wide.
fn hexagon(side: usize, mut cells: &[String], width: usize) -> String {
    let pitch = (width + 2).next_multiple_of(2);
    let mut text = String::new();
    for length in hexagon_rows(side) {
        let (row, rest) = cells.split_at(length);
        text += &" ".repeat((2 * side - 1 - length) * pitch / 2);
        text += &row
            .iter()
            .map(|cell| " ".repeat(pitch - width) + cell)
            .join("");
        text.push('\n');
        cells = rest;
    }
    text
}
