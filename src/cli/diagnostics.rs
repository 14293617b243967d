//! The options that ask for ladder diagnostics, and where those go.

use std::path::PathBuf;

use super::terminal::{Screen, note, print};
use crate::error::Result;
use crate::output::text;
use crate::{Diagnostics, RungFile};

#[derive(clap::Args)]
#[command(next_help_heading = "Ladder diagnostics")]
pub struct DiagnosticsFlags {
    /// Show each rung's λ, mean Q, acceptance rates and log Z, and the round trips
    #[arg(long)]
    diagnostics: bool,
    /// Append the same to a CSV
    #[arg(long, value_name = "FILE")]
    diagnostics_csv: Option<PathBuf>,
}

pub struct DiagnosticsOutput<'a> {
    table: bool,
    file: Option<RungFile<'a>>,
}

impl DiagnosticsFlags {
    pub fn open<'a>(&self, screen: &'a Screen) -> Result<DiagnosticsOutput<'a>> {
        let file = self
            .diagnostics_csv
            .as_ref()
            .map(|path| RungFile::open(path, screen))
            .transpose()?;
        Ok(DiagnosticsOutput {
            table: self.diagnostics,
            file,
        })
    }
}

impl DiagnosticsOutput<'_> {
    pub fn is_wanted(&self) -> bool {
        self.table || self.file.is_some()
    }

    /// The table goes to standard output only `for_people`, where it cannot confuse a program.
    pub fn write(
        &mut self,
        puzzle: &str,
        seed: u64,
        measured: &Diagnostics,
        for_people: bool,
    ) -> Result<()> {
        if self.table && for_people {
            print(format!("\n{}", text::diagnostics(measured)))?;
        } else if self.table {
            note(text::diagnostics(measured).trim_end());
        }
        if let Some(file) = &mut self.file {
            file.append(puzzle, seed, measured)?;
        }
        Ok(())
    }
}
