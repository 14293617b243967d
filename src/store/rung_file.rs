//! The CSV of ladder diagnostics.

use std::io::Write;
use std::path::Path;

use super::csv_file::{CsvFile, Lock};
use super::fields::as_text;
use crate::base::error::Error;
use crate::base::observer::Observer;
use crate::base::words::shown;
use crate::math::statistics::finite;
use crate::tempering::Diagnostics;

const COLUMNS: [&str; 11] = [
    "puzzle",
    "seed",
    "rung",
    "lambda",
    "mean_q",
    "swap_acceptance",
    "exchange_acceptance",
    "log_z",
    "barrier",
    "round_trips",
    "predicted_round_trips",
];

/// A CSV to append [`Diagnostics`] to, with one row a rung.
pub struct RungFile<'a>(CsvFile<'a>);

impl<'a> RungFile<'a> {
    /// Opens a file that other processes may append to as well; `-` is standard output.
    /// Fails if it cannot be written, has other columns, or is held by another writer.
    pub fn open(path: impl AsRef<Path>, observer: &'a dyn Observer) -> Result<Self, Error> {
        CsvFile::open(path.as_ref(), COLUMNS[..].into(), Lock::EachWrite, observer).map(Self)
    }

    /// Writes the header, and later the rows, to any writer.
    pub fn to_writer(writer: impl Write + Send + 'static) -> Result<Self, Error> {
        CsvFile::to_writer(writer, COLUMNS[..].into()).map(Self)
    }

    /// Writes the rows of one run or count.
    /// Fails if the write fails. It is then taken back.
    pub fn append(&mut self, puzzle: &str, seed: u64, measured: &Diagnostics) -> Result<(), Error> {
        let overall = [
            measured.barrier(),
            measured.round_trips() as f64,
            measured.predicted_round_trips(),
        ];
        for (figures, rung) in measured.rows().into_iter().zip(1..) {
            let mut row = vec![as_text(puzzle), seed.to_string(), format!("{rung}")];
            row.extend(figures.map(shown));
            row.extend(overall.map(finite).map(shown));
            self.0.push(row)?;
        }
        self.0.flush()
    }
}
