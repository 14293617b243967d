//! Writes the hit-time CSV, and resumes a batch from it.

use std::path::Path;

use super::csv_file::{CsvFile, Lock, as_text};
use super::hit_reader::HitReader;
use crate::error::{At, Error};
use crate::message::message;
use crate::observer::Observer;
use crate::search::outcome::Status;
use crate::study::bench::Bench;
use crate::study::record::Run;
use crate::words::shown;

/// The last column has a fixed length, by which a torn line is told from a whole one.
const COLUMNS: [&str; 24] = [
    "puzzle",
    "method",
    "replicas",
    "lambda_min",
    "lambda_max",
    "run",
    "seed",
    "status",
    "solved",
    "steps",
    "seconds",
    "best_q",
    "version",
    "lambda_hit",
    "ladder",
    "exchange_every",
    "energy",
    "moves",
    "presolve",
    "kernel",
    "time_limit",
    "max_steps",
    "master_seed",
    "puzzle_hash",
];

/// A hit-time CSV to append runs to. Rows are written whole, so a crash or a full disk cannot damage it.
///
/// ```
/// use pt_solve::{Bench, HitFile, Quiet, Solver};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = &folder.path().join("hits.csv");
/// for runs in [10, 15] {
///     let mut bench = Bench::new(vec![Solver::new()], runs)?;
///     bench.add("magic:5".parse()?)?;
///     let mut file = HitFile::exclusive(path)?;
///     file.resume(&mut bench, &Quiet)?;
///     bench.run(&Quiet, |run| file.append(run, &Quiet))?;
/// }
/// assert_eq!(std::fs::read_to_string(path)?.lines().count(), 1 + 15);
/// # Ok::<(), pt_solve::Error>(())
/// ```
pub struct HitFile(CsvFile);

impl HitFile {
    /// Opens a file that other processes may append to as well; `-` is standard output.
    ///
    /// # Errors
    ///
    /// If it cannot be written, holds anything but hit times, or is held by another writer.
    pub fn shared(path: impl AsRef<Path>) -> Result<Self, Error> {
        CsvFile::open(path.as_ref(), &COLUMNS, Lock::EachWrite, is_whole).map(Self)
    }

    /// As [`HitFile::shared`], but keeps other writers out until it is dropped.
    pub fn exclusive(path: impl AsRef<Path>) -> Result<Self, Error> {
        CsvFile::open(path.as_ref(), &COLUMNS, Lock::UntilClosed, is_whole).map(Self)
    }

    /// Writes one row. The observer is told if the file had to be mended first.
    ///
    /// # Errors
    ///
    /// If the write fails. It is then taken back.
    pub fn append(&mut self, run: &Run, observer: &dyn Observer) -> Result<(), Error> {
        self.0.write(fields(run))?;
        self.tell(observer);
        Ok(())
    }

    /// Strikes the runs that are on file from a batch, and gives it their master seed.
    ///
    /// # Errors
    ///
    /// If a row cannot be read, or does not belong to the batch.
    pub fn resume(&mut self, bench: &mut Bench, observer: &dyn Observer) -> Result<(), Error> {
        self.tell(observer);
        let name = self.0.name();
        for stored in HitReader::new(self.0.read()?).at(name)? {
            let stored = stored.at(name)?;
            bench
                .skip(&stored)
                .at(format_args!("{name}: line {}", stored.line))?;
        }
        Ok(())
    }

    fn tell(&mut self, observer: &dyn Observer) {
        if std::mem::take(&mut self.0.mended) {
            observer.note(&message!("removed a torn last line from the CSV"));
        }
    }
}

fn fields(run: &Run) -> [String; 24] {
    let outcome = &run.outcome;
    let setting = run.setting();
    let range = outcome.search.as_ref().map(|search| search.lambda_range);
    COLUMNS.map(|column| match column {
        "puzzle" => as_text(setting.puzzle()),
        "lambda_min" => shown(range.map(|range| range.0)),
        "lambda_max" => shown(range.map(|range| range.1)),
        "run" => run.number.to_string(),
        "seed" => outcome.seed.to_string(),
        "status" => outcome.status.to_string(),
        "solved" => u8::from(outcome.status == Status::Solved).to_string(),
        "steps" => outcome.steps.to_string(),
        "seconds" => format!("{:.9}", outcome.seconds),
        "best_q" => shown(outcome.best_q),
        "lambda_hit" => shown(outcome.lambda),
        "kernel" => outcome.layout.kernel.into(),
        "master_seed" => shown(run.master_seed),
        _ => setting.get(column).into(),
    })
}

/// Whether a line holds a whole row.
fn is_whole(line: &str) -> bool {
    let last = line
        .trim_end_matches(['\r', '"'])
        .rsplit_once(',')
        .map(|(_, last)| last.trim_start_matches('"'));
    line.matches(',').count() >= COLUMNS.len() - 1
        && last.is_some_and(|last| last.len() == 17 && last.starts_with('h'))
}
