//! `pt-solve check`.

use std::path::PathBuf;

use super::choices::Format;
use super::exit::Exit;
use super::options::{PUZZLE_HELP, PuzzleFlags};
use super::terminal::print;
use crate::Energy;
use crate::error::{At, Result};
use crate::output::{json, text};

#[derive(clap::Args)]
pub struct Check {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// The filled grid; - for standard input
    #[arg(long, value_name = "FILE")]
    grid: PathBuf,
    /// The Q of a sudoku
    #[arg(long, default_value = "missing")]
    energy: Energy,
    /// Short for --energy sorted
    #[arg(long, conflicts_with = "energy")]
    paper: bool,
    /// How to print the verdict
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    puzzle: PuzzleFlags,
}

impl Check {
    pub fn run(self) -> Result<Exit> {
        let puzzle = self.puzzle.open_one(&self.name)?;
        let grid = puzzle.read_grid(&self.grid)?;
        let energy = if self.paper {
            Energy::Sorted
        } else {
            self.energy
        };
        let verdict = puzzle.check(&grid, energy).at(self.grid.display())?;
        print(match self.format {
            Format::Json => format!("{}\n", json::verdict(&puzzle, &verdict)),
            Format::Text => text::verdict(&puzzle, &verdict),
        })?;
        Ok(if verdict.solved() {
            Exit::Done
        } else {
            Exit::NotFound
        })
    }
}
