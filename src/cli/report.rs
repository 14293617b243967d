//! `pt-solve report`.

use std::path::PathBuf;

use super::exit::Exit;
use super::flags::Flags;
use super::terminal::{Screen, is_stdout, print_unless};
use crate::base::error::Result;
use crate::{HitTimes, commands};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For people
    Table,
    /// One row a setting, with every figure
    Csv,
    /// One object a setting, with every figure
    Json,
}

#[derive(clap::Args)]
pub struct Report {
    /// Hit-time files from `bench` or `solve --csv`; - for standard input
    #[arg(value_name = "CSV", required = true)]
    files: Vec<PathBuf>,
    /// How to print the summary
    #[arg(long, default_value = "table")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Report>,
}

impl Report {
    pub fn run(self) -> Result<Exit> {
        let screen = Screen::new();
        let mut times = HitTimes::new();
        for path in &self.files {
            times.read_file(path, &screen)?;
        }
        let command = self.flags.read()?;
        let report = command.run(times, &screen)?;
        screen.clear();
        print_unless(
            is_stdout(command.html.as_ref()),
            match self.format {
                Format::Table => report.text(),
                Format::Csv => report.csv()?,
                Format::Json => report.json(),
            },
        )?;
        Ok(Exit::Done)
    }
}
