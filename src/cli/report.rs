//! `pt-solve report`.

use std::path::PathBuf;

use serde_json::Value;

use super::Exit;
use super::terminal::{Document, note, print};
use crate::error::{At, Result, fail};
use crate::input::text::open;
use crate::output::csv_file::{CsvFile, Lock};
use crate::output::hit_file::HitFile;
use crate::output::record::as_text;
use crate::output::{html, summaries, text};
use crate::study::summary::{Groups, Summary};
use crate::words::plural;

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
    /// Also write a page with the table and figures
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl Report {
    pub fn run(self) -> Result<Exit> {
        let mut groups = Groups::default();
        for path in &self.files {
            let mut file = HitFile::new(open(path)?).at(path.display())?;
            file.by_ref().try_for_each(|stored| stored.map(|stored| groups.add(stored))).at(path.display())?;
            if file.torn {
                note(format_args!("note: {}: the last line is torn, and is left out", path.display()));
            }
        }
        if groups.duplicates > 0 {
            note(format_args!("note: {} counted once", plural(groups.duplicates, "duplicate row")));
        }
        let all = groups.summaries();
        if all.is_empty() {
            fail!("there are no runs to report: the files have a header but no rows");
        }
        if let Some(path) = &self.html {
            Document::open(path, "<!DOCTYPE html>")?.write(&html::page(&all)?)?;
        }
        match self.format {
            Format::Table => print(text::table(&summaries::rows(&all), 2))?,
            Format::Json => all
                .iter()
                .try_for_each(|summary| print(format!("{}\n", Value::from(summaries::fields(summary)))))?,
            Format::Csv => write_csv(&all)?,
        }
        Ok(Exit::Done)
    }
}

fn write_csv(all: &[Summary]) -> Result<()> {
    let names = summaries::fields(&all[0]);
    let mut csv =
        CsvFile::open(None, &names.keys().map(String::as_str).collect::<Vec<_>>(), Lock::EachWrite, |_| {
            true
        })?;
    let field = |(name, value): (String, Value)| match value {
        Value::Null => String::new(),
        Value::String(text) if name != "puzzle" && text.parse::<f64>().is_ok() => text,
        Value::String(text) => as_text(&text),
        number => number.to_string(),
    };
    all.iter().try_for_each(|summary| csv.write(summaries::fields(summary).into_iter().map(field)))
}
