//! `pt-solve grade`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{Format, json};
use super::signals;
use super::terminal::{Screen, note_doubt, print, report_error};
use crate::base::error::Result;
use crate::commands;

#[derive(clap::Args)]
pub struct Grade {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// How to print the grades
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Grade>,
}

impl Grade {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let puzzles = command.puzzle.open(&self.puzzles)?;
        let screen = Screen::new();
        let format = self.format;
        let mut exit = Exit::Done;
        signals::catch();
        command.solver.grade_each(puzzles, &screen, |item| {
            let (record, text) = match item {
                Ok((puzzle, grade)) => {
                    puzzle.show_notes(&screen);
                    note_doubt(puzzle.name(), grade.reason());
                    exit = exit.max(grade.status().into());
                    (grade.record(puzzle), grade.text(puzzle))
                }
                Err(invalid) => {
                    exit = exit.max(report_error(invalid.error()));
                    (
                        invalid.grade_record(),
                        format!("{}: invalid\n", invalid.name()),
                    )
                }
            };
            print(if format == Format::Json {
                json(record)
            } else {
                text
            })
        })?;
        Ok(exit)
    }
}
