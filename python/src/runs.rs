//! `bench`, `report` and `trace`.

use std::path::PathBuf;

use pt_solve::{HitFile, HitTimes, commands};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::buffer::Buffer;
use crate::error::Result;
use crate::function::{self, Function};
use crate::job::Job;
use crate::keywords::read;
use crate::puzzle::{Source, Sources};
use crate::results::Fields;

#[pyfunction]
pub fn bench(
    sources: Vec<Source>,
    keywords: Bound<PyDict>,
    function: Option<Function>,
) -> Result<Job> {
    let mut command: commands::Bench = read(keywords, "bench")?;
    let server = function::add_to(&mut command.puzzle, function)?;
    let sources = Sources::new(sources, &command.puzzle)?;
    let mut batch = command.batch()?;
    let job = Job::start(move |reports| {
        let mut left_out = Vec::new();
        batch.add_each(sources.all()?, reports, |error| {
            left_out.push(error.clone())
        })?;
        if !left_out.is_empty() && batch.due() == 0 {
            return Err(left_out.remove(0).into());
        }
        for error in &left_out {
            reports.warn_of("left out", Some(error.message()));
        }
        let rows = Buffer::default();
        let mut in_memory = HitFile::to_writer(rows.clone())?;
        command.run(batch, reports, |run| in_memory.append(run))?;
        Ok(rows)
    });
    Ok(job?.serving(server))
}

#[derive(FromPyObject)]
pub enum Hits {
    /// A frame, as CSV.
    Frame(PyBackedBytes),
    File(PathBuf),
}

#[pyfunction]
pub fn report(hits: Vec<Hits>, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Report = read(keywords, "report")?;
    Job::start(move |reports| {
        let mut times = HitTimes::new();
        for source in hits {
            match source {
                Hits::Frame(csv) => times.read("the frame as CSV", &csv[..], reports)?,
                Hits::File(path) => times.read_file(path, reports)?,
            }
        }
        Ok(command.run(times, reports)?.csv()?.into_bytes())
    })
}

/// The job gives the names of the columns, the rows as floats, and the summary.
#[pyfunction]
pub fn trace(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Trace = read(keywords, "trace")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        let mut rows = Buffer::default();
        let (trace, columns) = command.run(&puzzle, reports, |row| {
            let figures = [row.step() as f64, row.lambda(), row.q()];
            let objective = row.objective().map(|value| value.as_f64());
            rows.push(
                figures
                    .into_iter()
                    .chain(row.parts())
                    .chain(objective)
                    .map(f64::to_ne_bytes),
            )
        })?;
        Ok((columns, rows, Fields::from(trace.record(&puzzle))))
    })
}
