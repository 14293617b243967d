//! `pt-solve count`.

use super::choices::Format;
use super::diagnostics::DiagnosticsFlags;
use super::exit::Exit;
use super::options::{Budget, PUZZLE_HELP, PuzzleFlags, SearchFlags};
use super::terminal::{self, Screen, note, print, spelled};
use crate::error::Result;
use crate::output::{json, text};

#[derive(clap::Args)]
pub struct Count {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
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
        let puzzle = self.puzzle.options().open_one(&self.name)?;
        let mut diagnostics = self.diagnostics.open()?;
        terminal::catch_interrupts();
        let count = solver.count(&puzzle, &Screen::new())?;
        let doubt = count.doubt().map(spelled);
        print(match self.format {
            Format::Json => format!("{}\n", json::count(&puzzle, &count, doubt.as_deref())),
            Format::Text => text::count(&puzzle, &count),
        })?;
        if let Some(doubt) = doubt {
            note(format_args!("not reliable: {doubt}"));
        }
        if let Some(measured) = count.diagnostics() {
            diagnostics.write(
                puzzle.name(),
                count.seed(),
                measured,
                self.format == Format::Text,
            )?;
        }
        Ok(count.status().into())
    }
}
