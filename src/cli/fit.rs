//! `pt-solve fit`.

use std::path::PathBuf;

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{Format, json};
use super::terminal::{Screen, is_stdout, note_doubt, print_unless};
use crate::base::error::Result;
use crate::commands;

#[derive(clap::Args)]
pub struct Fit {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// The filled grids, as `sample` writes them; - for standard input
    #[arg(long, value_name = "FILE")]
    grids: PathBuf,
    /// How to print the estimates; JSON has one object for each
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Fit>,
}

impl Fit {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, &self.name)?;
        let grids = puzzle.read_grids(&self.grids)?;
        command.run(&puzzle, &grids, &screen, |fit| {
            screen.clear();
            print_unless(
                is_stdout(command.plot.as_ref()),
                match self.format {
                    Format::Json => fit.records().into_iter().map(json).collect(),
                    Format::Text => fit.text(),
                },
            )?;
            note_doubt("not reliable", fit.doubt());
            Ok(Exit::found(fit.has_estimate()))
        })
    }
}
