//! Writes the hit-time CSV, and resumes a batch from it.

use std::io::Write;
use std::path::Path;

use super::csv_file::{Columns, CsvFile, Lock};
use super::fields::{HASH_COLUMN, as_text};
use super::hit_reader;
use crate::base::error::{Error, fail};
use crate::base::observer::Observer;
use crate::base::words::shown;
use crate::batch::{Bench, Run, Setting};
use crate::search::{Solver, Status};

const NAMES: [&str; 32] = [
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
    "copies",
    "stated_copies",
    "stated_kernel",
    "objective",
    "optimal",
    "sense",
    "goal",
    "cpu_seconds",
    HASH_COLUMN,
];
/// The columns of the first release, but for the hash. A new column goes between them and the hash.
const FIRST_RELEASE: usize = 23;
const COLUMNS: Columns = Columns {
    all: &NAMES,
    later: NAMES.split_at(NAMES.len() - 1).0.split_at(FIRST_RELEASE).1,
};
/// The later columns without which a row still means the same.
const MEASUREMENTS: [&str; 2] = ["copies", "cpu_seconds"];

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
///     let mut file = HitFile::exclusive(path, &Quiet)?;
///     file.resume(&mut bench)?;
///     bench.run(&Quiet, |run| file.append(run))?;
/// }
/// assert_eq!(std::fs::read_to_string(path)?.lines().count(), 1 + 15);
/// # Ok::<(), pt_solve::Error>(())
/// ```
pub struct HitFile<'a>(CsvFile<'a>);

impl<'a> HitFile<'a> {
    /// Opens a file that other processes may append to as well; `-` is standard output. The observer is
    /// told if the file has to be mended, or cannot be locked.
    /// Fails if it cannot be written, holds anything but hit times, or is held by another writer.
    pub fn shared(path: impl AsRef<Path>, observer: &'a dyn Observer) -> Result<Self, Error> {
        CsvFile::open(path.as_ref(), COLUMNS, Lock::EachWrite, observer).map(Self)
    }

    /// As [`HitFile::shared`], but keeps other writers out until it is dropped.
    pub fn exclusive(path: impl AsRef<Path>, observer: &'a dyn Observer) -> Result<Self, Error> {
        CsvFile::open(path.as_ref(), COLUMNS, Lock::UntilClosed, observer).map(Self)
    }

    /// Writes the header, and later the rows, to any writer.
    pub fn to_writer(writer: impl Write + Send + 'static) -> Result<Self, Error> {
        CsvFile::to_writer(writer, COLUMNS).map(Self)
    }

    /// Fails before any work, if the options of this solver need a column that the file lacks.
    pub(crate) fn check_holds(&self, solver: &Solver) -> Result<(), Error> {
        let setting = Setting::of_solver(solver);
        self.check_loses_nothing(|column| setting.get(column).into())
    }

    /// Fails if a row has a value in a column that the file lacks, unless that is only a measurement.
    fn check_loses_nothing(&self, field: impl Fn(&str) -> String) -> Result<(), Error> {
        let is_lacking = |column: &str| !self.0.header().iter().any(|name| name == column);
        let is_needed = |column: &str| !MEASUREMENTS.contains(&column) && !field(column).is_empty();
        let mut later = COLUMNS.later.iter();
        if let Some(column) = later.find(|column| is_lacking(column) && is_needed(column)) {
            fail!(
                "{}: this file is of an earlier release, and has no column {column}, which this run needs; use a new file",
                self.0.name()
            );
        }
        Ok(())
    }

    /// Writes one row.
    /// Fails if the write fails, another writer holds the file for over two seconds, or the file is too old to have a
    /// column that the run needs, such as `objective`.
    pub fn append(&mut self, run: &Run) -> Result<(), Error> {
        let setting = run.setting();
        self.check_loses_nothing(|column| field(run, &setting, column))?;
        let header = self.0.header().iter();
        let fields = Vec::from_iter(header.map(|column| field(run, &setting, column)));
        self.0.push(fields)?;
        self.0.flush()
    }

    /// Takes the runs that the file holds out of a batch, and gives the batch their master seed. Fails if a row
    /// cannot be read, or does not belong to the batch.
    pub fn resume(&mut self, bench: &mut Bench) -> Result<(), Error> {
        hit_reader::read(self.0.name(), self.0.read()?, self.0.observer(), |stored| {
            bench.skip(&stored)
        })
    }
}

fn field(run: &Run, setting: &Setting, column: &str) -> String {
    let outcome = &run.outcome;
    let structure = &run.puzzle.structure;
    let range = outcome.search.as_ref().map(|search| search.lambda_range);
    match column {
        "puzzle" => as_text(setting.puzzle()),
        "lambda_min" => shown(range.map(|range| range.0)),
        "lambda_max" => shown(range.map(|range| range.1)),
        "run" => run.number.to_string(),
        "seed" => outcome.seed.to_string(),
        "status" => outcome.status.to_string(),
        "solved" => u8::from(outcome.status == Status::Solved).to_string(),
        "steps" => outcome.steps.to_string(),
        "seconds" => format!("{:.9}", outcome.seconds),
        "cpu_seconds" => shown(outcome.cpu_seconds.map(|seconds| format!("{seconds:.9}"))),
        "best_q" => shown(outcome.best_q),
        "lambda_hit" => shown(outcome.lambda),
        "kernel" => outcome.setup.kernel.into(),
        "master_seed" => shown(run.master_seed),
        "copies" => outcome.copies.to_string(),
        "objective" => shown(outcome.best_objective),
        "optimal" => shown(outcome.best_objective.map(|_| u8::from(outcome.is_optimal))),
        "sense" => shown(structure.objective.as_ref().map(|own| own.scale.sense)),
        "goal" => shown(structure.spec.goal),
        _ => setting.get(column).into(),
    }
}
