//! `pt-solve report`.

use std::path::PathBuf;

use serde_json::Value;

use super::exit::Exit;
use super::terminal::{Screen, print};
use crate::error::Result;
use crate::output::{summaries, text};
use crate::{Document, HitTimes};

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
    /// One summary for each setting, over all puzzles, and how it compares with the best
    #[arg(long)]
    across_puzzles: bool,
    /// Also write a page with the table and figures
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl Report {
    pub fn run(self) -> Result<Exit> {
        let screen = Screen::new();
        let mut times = HitTimes::new();
        for path in &self.files {
            times.read_file(path, &screen)?;
        }
        let report = if self.across_puzzles {
            times.report_across_puzzles(&screen)?
        } else {
            times.report(&screen)?
        };
        drop(screen);
        if let Some(path) = &self.html {
            Document::page(path)?.write(&report.html()?)?;
        }
        match self.format {
            Format::Table => print(text::table(
                &summaries::rows(&report),
                summaries::text_columns(&report),
            ))?,
            Format::Csv => print(report.csv()?)?,
            Format::Json => {
                for fields in summaries::fields(&report) {
                    print(format!("{}\n", Value::from(fields)))?;
                }
            }
        }
        Ok(Exit::Done)
    }
}
