//! `pt-solve check`.

use std::path::PathBuf;

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{Format, json};
use super::terminal::{Screen, print};
use crate::base::error::{At, Result};
use crate::commands;

#[derive(clap::Args)]
#[command(mut_arg("paper", |paper| paper.conflicts_with("energy")))]
pub struct Check {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// The filled grid; - for standard input
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    grid: PathBuf,
    /// How to print the verdict
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Check>,
}

impl Check {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, &self.name)?;
        let grid = puzzle.read_grid(&self.grid)?;
        let verdict = puzzle
            .check(&grid, command.energy)
            .at(self.grid.display())?;
        command.confirm(&puzzle, &verdict, &screen)?;
        screen.clear();
        print(match self.format {
            Format::Json => json(verdict.record(&puzzle)),
            Format::Text => verdict.text(&puzzle),
        })?;
        Ok(Exit::found(verdict.solved()))
    }
}
