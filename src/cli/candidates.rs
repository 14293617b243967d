//! `pt-solve candidates`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{Format, json};
use super::signals;
use super::terminal::{Screen, note_doubt, print};
use crate::base::error::Result;
use crate::{Status, commands};

#[derive(clap::Args)]
pub struct Candidates {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    puzzle: String,
    /// How to print the candidates
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Grade>,
}

impl Candidates {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, &self.puzzle)?;
        signals::catch();
        let found = command.solver.candidates(&puzzle, &screen)?;
        screen.clear();
        print(match self.format {
            Format::Json => json(found.record(&puzzle)),
            Format::Text => found.text(&puzzle)?,
        })?;
        if found.status() == Status::Unsolved {
            note_doubt(puzzle.name(), found.reason());
        }
        Ok(found.status().into())
    }
}
