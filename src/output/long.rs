//! Grids in the long format: one CSV with a row for each cell, as statistical programs want it.

use super::csv_cells::CsvCells;
use crate::base::error::{Result, fail};
use crate::puzzle::Puzzle;
use crate::store::fields::{as_text, quoted_field};

const HEADERS: [&str; 2] = [
    "puzzle,grid,row,column,value\n",
    "puzzle,grid,row,column,value,second\n",
];

/// What has been written of one such table.
#[derive(Default)]
pub struct LongTable {
    /// That of the rows so far.
    header: Option<&'static str>,
    /// The name of the last puzzle, and how many of its grids have had their rows.
    puzzle: String,
    grids: u64,
}

impl LongTable {
    /// The rows of a further grid, after the header if it is the first. A blank has an empty field.
    pub fn rows(
        &mut self,
        puzzle: &Puzzle,
        grid: &[impl Into<Option<i64>> + Copy],
    ) -> Result<String> {
        let structure = &puzzle.structure;
        let squares = structure.spec.squares();
        let header = HEADERS[squares - 1];
        let mut text = match self.header.replace(header) {
            None => header.to_owned(),
            Some(earlier) if earlier == header => String::new(),
            Some(_) => fail!(
                "{}: a pair of squares has a further column, and cannot share a long table with other puzzles",
                puzzle.name()
            ),
        };
        if self.puzzle != puzzle.name() {
            self.puzzle = puzzle.name().into();
            self.grids = 0;
        }
        self.grids += 1;

        let name = quoted_field(as_text(puzzle.name()));
        let has_spares = structure.pools[0].values.len() > structure.pools[0].cells.len();
        let has_blanks = grid.iter().any(|&cell| cell.into().is_none());
        let writer = CsvCells::new(puzzle, !has_spares && !has_blanks);
        let cells = grid.len() / squares;
        for first in (0..cells).filter(|&cell| !structure.is_outside(cell)) {
            let (row, column) = (first / puzzle.columns() + 1, first % puzzle.columns() + 1);
            text += &format!("{name},{},{row},{column}", self.grids);
            for cell in (first..grid.len()).step_by(cells) {
                text.push(',');
                text.extend(grid[cell].into().map(|value| writer.field(cell, value)));
            }
            text.push('\n');
        }
        Ok(text)
    }
}
