//! `pt-solve solve`.

use std::io::IsTerminal;
use std::path::Path;

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{GridFormat as Format, json, show_diagnostics};
use super::terminal::{Screen, buffered, note, print, report_error, spelled};
use crate::base::error::{At, Result};
use crate::commands::LongTable;
use crate::{Invalid, Outcome, Puzzle, Status, commands};

#[derive(clap::Args)]
pub struct Solve {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// How to print the results
    #[arg(long, default_value = "grid")]
    format: Format,
    /// Print what presolve leaves and the plan of the search, and search nothing
    #[arg(long, conflicts_with = "format")]
    explain: bool,
    #[command(flatten)]
    flags: Flags<commands::Solve>,
}

impl Solve {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let puzzles = command.puzzle.open(&self.puzzles)?;
        let screen = Screen::new();
        let mut output = Output {
            format: self.format,
            shows_diagnostics: command.diagnostics.is_shown,
            exit: Exit::Done,
            has_printed: false,
            long: LongTable::default(),
        };
        if self.explain {
            for item in puzzles {
                match item {
                    Ok(puzzle) => {
                        output.print(command.solver.explain(&puzzle).at(puzzle.name())?)?
                    }
                    Err(invalid) => output.invalid(&invalid)?,
                }
            }
            return Ok(output.exit);
        }
        let work = || {
            command.run(puzzles, &screen, |item| match item {
                Ok(run) => output.outcome(run.puzzle(), run.outcome()),
                Err(invalid) => output.invalid(invalid),
            })
        };
        // Rows may go to standard output too, and must keep their place in it.
        let has_rows = command.csv.is_some() || command.diagnostics.are_wanted();
        let is_file = |name: &String| name != "-" && Path::new(name).is_file();
        let lists_all = command.enumerates() && self.puzzles.iter().all(|name| name != "-");
        let complete = if lists_all || self.puzzles.iter().all(is_file) && !has_rows {
            buffered(work)?
        } else {
            work()?
        };
        Ok(output.exit.max(Exit::found(complete)))
    }
}

struct Output {
    format: Format,
    shows_diagnostics: bool,
    exit: Exit,
    has_printed: bool,
    long: LongTable,
}

impl Output {
    fn print(&mut self, text: String) -> Result<()> {
        let needs_gap = self.has_printed && matches!(self.format, Format::Grid | Format::Csv);
        self.has_printed = true;
        print(if needs_gap { format!("\n{text}") } else { text })
    }

    fn invalid(&mut self, invalid: &Invalid) -> Result<()> {
        self.exit = self.exit.max(report_error(invalid.error()));
        match self.format {
            Format::Json => self.print(json(invalid.outcome_record())),
            Format::Line => self.print("invalid\n".into()),
            Format::Grid | Format::Csv | Format::Long => Ok(()),
        }
    }

    fn outcome(&mut self, puzzle: &Puzzle, outcome: &Outcome) -> Result<()> {
        self.exit = self.exit.max(outcome.status().into());
        match (self.format, outcome.grid()) {
            (Format::Grid, _) => self.print(outcome.text(puzzle)?)?,
            (Format::Json, _) => self.print(json(outcome.record(puzzle)))?,
            (Format::Line, Some(cells)) => self.print(puzzle.grid_line(cells)? + "\n")?,
            (Format::Line, None) => self.print(format!("{}\n", outcome.status()))?,
            (Format::Csv, Some(cells)) => self.print(puzzle.grid_csv(cells)?)?,
            (Format::Long, Some(cells)) => print(self.long.rows(puzzle, cells)?)?,
            (Format::Csv | Format::Long, None) => {}
        }
        let is_on_screen = || self.format == Format::Grid && std::io::stdout().is_terminal();
        if outcome.status() != Status::Solved && !is_on_screen() {
            note(outcome.headline(puzzle));
        }
        if let Some(advice) = outcome.advice() {
            note(format_args!("advice: {}", spelled(&advice)));
        }
        if let Some(measured) = outcome.diagnostics().filter(|_| self.shows_diagnostics) {
            show_diagnostics(measured, self.format == Format::Grid)?;
        }
        Ok(())
    }
}
