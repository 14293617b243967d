//! `pt-solve count`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{Format, json, show_diagnostics};
use super::signals;
use super::terminal::{Screen, note, note_doubt, print, report_error};
use crate::error::{Result, fail};
use crate::{Puzzle, commands};

#[derive(clap::Args)]
pub struct Count {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// How to print the count
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Count>,
}

impl Count {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        if command.exact {
            self.enumerate(&command)
        } else {
            self.estimate(command)
        }
    }

    fn estimate(&self, mut command: commands::Count) -> Result<Exit> {
        let [source] = &self.puzzles[..] else {
            fail!("an estimate takes one puzzle; count --exact takes many");
        };
        // A density on standard output has it to itself.
        let file = command.density.as_mut();
        let prints_density = file.is_some_and(|file| file.take_if(|path| path == "-").is_some());
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, source)?;
        command.estimate(&puzzle, &screen, |count, density| {
            screen.clear();
            if let Some(density) = density {
                if prints_density {
                    print(density.csv())?;
                }
                note_doubt("density", density.doubt());
            }
            let text = self.text(&puzzle, count);
            if prints_density {
                note(text.trim_end());
            } else {
                print(text)?;
            }
            note_doubt("not reliable", count.doubt());
            if let Some(measured) = count.diagnostics().filter(|_| command.diagnostics.is_shown) {
                show_diagnostics(measured, self.format == Format::Text && !prints_density)?;
            }
            Ok(count.status().into())
        })
    }

    fn enumerate(&self, command: &commands::Count) -> Result<Exit> {
        let puzzles = command.puzzle.open(&self.puzzles)?;
        let screen = Screen::new();
        let mut exit = Exit::Done;
        signals::catch();
        command
            .solver
            .count_each_exact(puzzles, &screen, |item| match item {
                Ok((puzzle, count)) => {
                    puzzle.show_notes(&screen);
                    exit = exit.max(count.status().into());
                    print(self.text(puzzle, &count))?;
                    note_doubt(puzzle.name(), count.doubt());
                    Ok(())
                }
                Err(invalid) => {
                    exit = exit.max(report_error(invalid.error()));
                    print(match self.format {
                        Format::Json => json(invalid.count_record()),
                        Format::Text => format!("{}: invalid\n", invalid.name()),
                    })
                }
            })?;
        Ok(exit)
    }

    fn text(&self, puzzle: &Puzzle, count: &crate::Count) -> String {
        match self.format {
            Format::Json => json(count.record(puzzle)),
            Format::Text => count.text(puzzle),
        }
    }
}
