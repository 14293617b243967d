//! `pt-solve count`.

use std::path::PathBuf;

use super::choices::Format;
use super::diagnostics::DiagnosticsFlags;
use super::exit::Exit;
use super::options::{Budget, PUZZLE_HELP, PuzzleFlags, SearchFlags};
use super::signals;
use super::terminal::{Screen, complain, note, print, show_notes, spelled};
use crate::error::{Result, fail};
use crate::output::{json, text};
use crate::{Document, Puzzle, Solver};

/// These have no meaning for an exact count.
const SAMPLING_FLAGS: [&str; 8] = [
    "density",
    "method",
    "replicas",
    "ladder",
    "lambda",
    "exchange_every",
    "diagnostics",
    "diagnostics_csv",
];

#[derive(clap::Args)]
pub struct Count {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// Count one by one: is a sudoku unique? Takes files of many puzzles too
    #[arg(long, conflicts_with_all = SAMPLING_FLAGS)]
    exact: bool,
    /// Also write how many grids have each Q, as a CSV; - for standard output
    #[arg(long, value_name = "FILE")]
    density: Option<PathBuf>,
    /// How to print the count
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    puzzle: PuzzleFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    diagnostics: DiagnosticsFlags,
}

impl Count {
    pub fn run(self) -> Result<Exit> {
        let solver = self.search.solver(&self.budget)?;
        if self.exact {
            self.enumerate(&solver)
        } else {
            self.estimate(&solver)
        }
    }

    fn estimate(&self, solver: &Solver) -> Result<Exit> {
        let [source] = &self.puzzles[..] else {
            fail!("an estimate takes one puzzle; count --exact takes many");
        };
        let puzzle = self.puzzle.open_one(source)?;
        let screen = Screen::new();
        let mut diagnostics = self.diagnostics.open(&screen)?;
        let path = self.density.as_deref().filter(|_| !self.prints_density());
        let file = path.map(Document::density).transpose()?;
        signals::catch();
        let count = if self.density.is_some() {
            let density = solver.density(&puzzle, &screen)?;
            match file {
                Some(file) => file.write(&density.csv())?,
                None => print(density.csv())?,
            }
            if let Some(doubt) = density.doubt() {
                note(format_args!("density: {}", spelled(doubt)));
            }
            density.count().clone()
        } else {
            solver.count(&puzzle, &screen)?
        };
        screen.clear();
        self.show(&puzzle, &count, "not reliable")?;
        if let Some(measured) = count.diagnostics() {
            diagnostics.write(
                puzzle.name(),
                count.seed(),
                measured,
                self.format == Format::Text && !self.prints_density(),
            )?;
        }
        Ok(count.status().into())
    }

    /// The density then has standard output to itself.
    fn prints_density(&self) -> bool {
        self.density.as_deref().is_some_and(|path| path == "-")
    }

    fn enumerate(&self, solver: &Solver) -> Result<Exit> {
        let puzzles = self.puzzle.options().open(&self.puzzles)?;
        let mut exit = Exit::Done;
        signals::catch();
        solver.count_each_exact(puzzles, &Screen::new(), |item| match item {
            Ok((puzzle, count)) => {
                show_notes(puzzle);
                exit = exit.max(count.status().into());
                self.show(puzzle, &count, puzzle.name())
            }
            Err(invalid) => {
                exit = exit.max(complain(invalid.error()));
                let reason = spelled(invalid.error().message());
                match self.format {
                    Format::Json => print(format!(
                        "{}\n",
                        json::invalid_count(invalid.name(), &reason)
                    )),
                    Format::Text => print(format!("{}: invalid\n", invalid.name())),
                }
            }
        })?;
        Ok(exit)
    }

    /// A doubt goes to standard error too, after `heading`.
    fn show(&self, puzzle: &Puzzle, count: &crate::Count, heading: &str) -> Result<()> {
        let doubt = count.doubt().map(spelled);
        let result = match self.format {
            Format::Json => format!("{}\n", json::count(puzzle.name(), count, doubt.as_deref())),
            Format::Text => text::count(puzzle, count),
        };
        if self.prints_density() {
            note(result.trim_end());
        } else {
            print(result)?;
        }
        if let Some(doubt) = doubt {
            note(format_args!("{heading}: {doubt}"));
        }
        Ok(())
    }
}
