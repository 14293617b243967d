//! The CSV of a trace.

use std::path::Path;

use super::csv_file::{CsvFile, Lock};
use crate::base::error::Error;
use crate::base::observer::Observer;
use crate::trace::{TraceRow, Tracer};

/// A CSV to append the rows of a trace to: `step, lambda, q`, a column for each kind of term, and any `objective`.
pub struct TraceFile<'a>(CsvFile<'a>);

impl<'a> TraceFile<'a> {
    /// Opens a file, and keeps other writers out; `-` is standard output.
    /// Fails if it cannot be written, has other columns, or is held by another writer.
    pub fn open(
        path: impl AsRef<Path>,
        tracer: &Tracer,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let header = tracer.columns();
        CsvFile::open(
            path.as_ref(),
            header[..].into(),
            Lock::UntilClosed,
            observer,
        )
        .map(Self)
    }

    /// Adds a row. Rows are written some at a time, and the last by [`TraceFile::finish`].
    /// Fails if a write fails. It is then taken back.
    pub fn append(&mut self, row: &TraceRow) -> Result<(), Error> {
        let mut fields = vec![
            row.step().to_string(),
            row.lambda().to_string(),
            row.q().to_string(),
        ];
        fields.extend(row.parts().iter().map(f64::to_string));
        fields.extend(row.objective().map(|value| value.to_string()));
        self.0.push(fields)?;
        self.0.flush_if_due()
    }

    /// Writes the rows that are still waiting.
    pub fn finish(mut self) -> Result<(), Error> {
        self.0.flush()
    }
}
