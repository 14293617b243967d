//! `pt-solve solve`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::choices::GridFormat as Format;
use super::diagnostics::{DiagnosticsFlags, DiagnosticsOutput};
use super::exit::Exit;
use super::numbers::positive;
use super::options::{Budget, PUZZLE_HELP, PuzzleFlags, SearchFlags};
use super::signals;
use super::terminal::{Screen, complain, holding_back, note, print, show_notes, spelled};
use crate::error::Result;
use crate::output::{grid, json, text};
use crate::{HitFile, Invalid, Outcome, Puzzle, Run, Status};

#[derive(clap::Args)]
pub struct Solve {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// How to print the results
    #[arg(long, default_value = "grid")]
    format: Format,
    /// Print K different solutions, or as many as the budget finds
    #[arg(long, value_name = "K", default_value = "1", value_parser = positive, allow_negative_numbers = true)]
    solutions: u64,
    /// Append one row a run to this hit-time CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    puzzle: PuzzleFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    diagnostics: DiagnosticsFlags,
}

impl Solve {
    pub fn run(self) -> Result<Exit> {
        let solver = self.search.solver(&self.budget)?;
        let puzzles = self.puzzle.options().open(&self.puzzles)?;
        let screen = Screen::new();
        let mut output = Output {
            format: self.format,
            file: self
                .csv
                .as_ref()
                .map(|path| HitFile::shared(path, &screen))
                .transpose()?,
            diagnostics: self.diagnostics.open(&screen)?,
            exit: Exit::Done,
            has_printed: false,
        };
        let solver = solver.log_z(output.diagnostics.is_wanted());
        signals::catch();
        // Rows may go to standard output too, and must keep their place in it.
        let has_rows = self.csv.is_some() || output.diagnostics.is_wanted();
        let work = || {
            solver.solve_each(puzzles, self.solutions, &screen, |item| match item {
                Ok(run) => output.run(run),
                Err(invalid) => output.invalid(invalid),
            })
        };
        let only_files = self
            .puzzles
            .iter()
            .all(|name| name != "-" && Path::new(name).is_file());
        let complete = if only_files && !has_rows {
            holding_back(work)
        } else {
            work()
        }?;
        Ok(if complete {
            output.exit
        } else {
            output.exit.max(Exit::NotFound)
        })
    }
}

struct Output<'a> {
    format: Format,
    file: Option<HitFile<'a>>,
    diagnostics: DiagnosticsOutput<'a>,
    exit: Exit,
    has_printed: bool,
}

impl Output<'_> {
    fn print(&mut self, text: String) -> Result<()> {
        let needs_gap = self.has_printed && matches!(self.format, Format::Grid | Format::Csv);
        self.has_printed = true;
        print(if needs_gap { format!("\n{text}") } else { text })
    }

    fn invalid(&mut self, invalid: &Invalid) -> Result<()> {
        self.exit = self.exit.max(complain(invalid.error()));
        match self.format {
            Format::Json => {
                let reason = spelled(invalid.error().message());
                self.print(json::invalid(invalid.name(), &reason))
            }
            Format::Line => self.print("invalid\n".into()),
            Format::Grid | Format::Csv => Ok(()),
        }
    }

    fn run(&mut self, run: &Run) -> Result<()> {
        let puzzle = run.puzzle();
        let outcome = run.outcome();
        if run.number() == 1 {
            show_notes(puzzle);
        }
        self.exit = self.exit.max(outcome.status().into());
        // Neither the row nor the result is lost because the other cannot be written.
        let stored = self.file.as_mut().map_or(Ok(()), |file| file.append(run));
        let shown = if run.is_news() {
            self.show(puzzle, outcome)
        } else {
            Ok(())
        };
        stored.and(shown)
    }

    fn show(&mut self, puzzle: &Puzzle, outcome: &Outcome) -> Result<()> {
        match (self.format, outcome.grid()) {
            (Format::Grid, _) => self.print(text::outcome(puzzle, outcome))?,
            (Format::Json, _) => self.print(json::outcome(puzzle, outcome))?,
            (Format::Line, Some(cells)) => self.print(grid::line(puzzle, cells) + "\n")?,
            (Format::Line, None) => self.print(format!("{}\n", outcome.status()))?,
            (Format::Csv, Some(cells)) => self.print(grid::comma_separated(puzzle, cells))?,
            (Format::Csv, None) => {}
        }
        let is_on_screen = || self.format == Format::Grid && std::io::stdout().is_terminal();
        if outcome.status() != Status::Solved && !is_on_screen() {
            note(text::headline(puzzle, outcome));
        }
        if let Some(advice) = outcome.advice() {
            note(format_args!("advice: {}", spelled(&advice)));
        }
        if let Some(measured) = outcome.diagnostics() {
            self.diagnostics.write(
                puzzle.name(),
                outcome.seed(),
                measured,
                self.format == Format::Grid,
            )?;
        }
        Ok(())
    }
}
