//! `pt-solve count`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{Format, json, show_diagnostics};
use super::signals;
use super::terminal::{Screen, is_stdout, note_doubt, print, print_unless, report_error};
use crate::base::error::{Result, fail};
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

    fn estimate(&self, command: commands::Count) -> Result<Exit> {
        let [source] = &self.puzzles[..] else {
            fail!("an estimate takes one puzzle; count --exact takes many");
        };
        let prints_density = is_stdout(command.density.as_ref().and_then(Option::as_ref));
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, source)?;
        command.estimate(&puzzle, &screen, |count, density| {
            screen.clear();
            note_doubt("density", density.and_then(|density| density.doubt()));
            print_unless(prints_density, self.text(&puzzle, count))?;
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
