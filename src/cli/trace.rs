//! `pt-solve trace`.

use std::path::{Path, PathBuf};

use super::exit::Exit;
use super::numbers::{positive, whole};
use super::options::{Budget, PUZZLE_HELP, PuzzleFlags, SearchFlags};
use super::signals;
use super::terminal::{Screen, note, print};
use crate::error::Result;
use crate::output::text;
use crate::{Document, TraceFile, TracePlan};

/// For a figure without a CSV, this many rows are plenty.
const ROWS_FOR_A_FIGURE: u64 = 1_000_000;

#[derive(clap::Args)]
pub struct Trace {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// Steps of each replica; the run carries on past a hit
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    steps: u64,
    /// Leave out the first N steps. An automatic ladder adapts only during these
    #[arg(long, value_name = "N", default_value = "0", value_parser = whole, allow_negative_numbers = true)]
    burn_in: u64,
    /// Record every N-th step [default: 1]
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    every: Option<u64>,
    /// Append the rows to this file [default: standard output, unless there is a --plot]
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the trace
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    puzzle: PuzzleFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Trace {
    pub fn run(self) -> Result<Exit> {
        let solver = self.search.solver(&Budget::default())?;
        let puzzle = self.puzzle.open_one(&self.name)?;
        let stdout = Path::new("-");
        let rows = self
            .csv
            .as_deref()
            .or(self.plot.is_none().then_some(stdout));
        let kept = self.steps.saturating_sub(self.burn_in);
        let every = self.every.unwrap_or(if rows.is_some() {
            1
        } else {
            kept.div_ceil(ROWS_FOR_A_FIGURE).max(1)
        });
        let plan = TracePlan::new(self.steps)
            .burn_in(self.burn_in)
            .every(every);

        let screen = Screen::beside_rows(rows);
        let tracer = solver.tracer(&puzzle, plan, &screen)?;
        let figure = self.plot.as_ref().map(Document::figure).transpose()?;
        let mut file = rows
            .map(|path| TraceFile::open(path, &tracer, &screen))
            .transpose()?;
        signals::catch();
        let trace = tracer.run(&screen, |row| match &mut file {
            Some(file) => file.append(row),
            None => Ok(()),
        })?;
        screen.clear();

        if let Some(file) = file {
            file.finish()?;
        }
        if let Some(figure) = figure {
            figure.write(&trace.svg()?)?;
        }
        let summary = text::trace(&puzzle, &trace);
        if rows == Some(stdout) {
            note(summary.trim_end());
        } else {
            print(summary)?;
        }
        Ok(Exit::Done)
    }
}
