//! Writes the hit-time CSV, and resumes a batch from it.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use super::csv_file::{CsvFile, Lock};
use super::fields::{HASH_COLUMN, as_text};
use super::hit_reader;
use crate::base::error::{Error, fail};
use crate::base::message::option::{COPIES, KERNEL};
use crate::base::observer::Observer;
use crate::base::words::shown;
use crate::batch::{Bench, Run};
use crate::kernel::KernelName;
use crate::search::{Solver, Status};

const COLUMNS: [&str; 31] = [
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
    HASH_COLUMN,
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
        CsvFile::open(path.as_ref(), &COLUMNS, Lock::EachWrite, observer).map(Self)
    }

    /// As [`HitFile::shared`], but keeps other writers out until it is dropped.
    pub fn exclusive(path: impl AsRef<Path>, observer: &'a dyn Observer) -> Result<Self, Error> {
        CsvFile::open(path.as_ref(), &COLUMNS, Lock::UntilClosed, observer).map(Self)
    }

    /// Writes the header, and later the rows, to any writer.
    pub fn to_writer(writer: impl Write + Send + 'static) -> Result<Self, Error> {
        CsvFile::to_writer(writer, &COLUMNS).map(Self)
    }

    /// Fails if a run of this solver would lose a part of its setting in the file.
    pub(crate) fn check_holds(&self, solver: &Solver) -> Result<(), Error> {
        let stated = [
            (solver.tempering.copies.is_some(), "stated_copies", COPIES),
            (solver.kernel != KernelName::Auto, "stated_kernel", KERNEL),
        ];
        for (is_stated, column, option) in stated {
            if is_stated {
                self.check_has(column, option)?;
            }
        }
        Ok(())
    }

    fn check_has(&self, column: &str, content: impl Display) -> Result<(), Error> {
        if !self.0.header().iter().any(|name| name == column) {
            fail!(
                "{}: this file is of an earlier release, and has no column for {content}; use a new file",
                self.0.name()
            );
        }
        Ok(())
    }

    /// Writes one row.
    /// Fails if the write fails, another writer holds the file for over two seconds, or the run has stated copies,
    /// a stated kernel or an objective, and the file is too old to have a column for that.
    pub fn append(&mut self, run: &Run) -> Result<(), Error> {
        self.check_holds(run.solver)?;
        if run.puzzle.structure.objective.is_some() {
            self.check_has("objective", "an objective")?;
        }
        let fields = fields(run, self.0.header());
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

fn fields(run: &Run, header: &[String]) -> Vec<String> {
    let outcome = &run.outcome;
    let setting = run.setting();
    let structure = &run.puzzle.structure;
    let range = outcome.search.as_ref().map(|search| search.lambda_range);
    let field = |column: &String| match column.as_str() {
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
        "kernel" => outcome.setup.kernel.into(),
        "master_seed" => shown(run.master_seed),
        "copies" => outcome.copies.to_string(),
        "objective" => shown(outcome.best_objective),
        "optimal" => shown(outcome.best_objective.map(|_| u8::from(outcome.is_optimal))),
        "sense" => shown(structure.objective.as_ref().map(|own| own.scale.sense)),
        "goal" => shown(structure.spec.goal),
        _ => setting.get(column).into(),
    };
    header.iter().map(field).collect()
}
