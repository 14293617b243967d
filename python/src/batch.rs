//! `bench` and `report`.

use std::path::PathBuf;

use pt_solve::{Bench, Document, HitFile, HitTimes, Observer};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::buffer::Buffer;
use crate::error::{Result, bad_value};
use crate::job::Job;
use crate::keywords::Keywords;
use crate::puzzle::Source;
use crate::value::Shard;

#[pyfunction]
pub fn bench(sources: Vec<Source>, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(sources)?;
    let mut bench = Bench::new(keywords.sweep()?, keywords.take("runs")?.unwrap_or(0))?;
    if let Some(Shard(index, count)) = keywords.take("shard")? {
        bench = bench.shard(index, count)?;
    }
    let csv: Option<PathBuf> = keywords.take("csv")?;
    let resumes = keywords.flag("resume")?;
    keywords.finish("bench()")?;
    if resumes && csv.is_none() {
        return Err(bad_value("`resume` needs the `csv` to go on with"));
    }
    Job::start(move |watcher| {
        let mut left_out = Vec::new();
        bench.add_each(sources.all()?, watcher, |error| {
            left_out.push(error.clone())
        })?;
        if !left_out.is_empty() && bench.due() == 0 {
            return Err(left_out.remove(0).into());
        }
        for error in &left_out {
            watcher.warn_of("left out", Some(error.message()));
        }

        let file = csv.map(|path| HitFile::exclusive(path, watcher));
        let mut file = file.transpose()?;
        if let Some(file) = file.as_mut().filter(|_| resumes) {
            file.resume(&mut bench)?;
        }
        let rows = Buffer::default();
        let mut in_memory = HitFile::to_writer(rows.clone())?;
        bench.run(watcher, |run| {
            if let Some(file) = &mut file {
                file.append(run)?;
            }
            in_memory.append(run)
        })?;
        Ok(rows)
    })
}

#[derive(FromPyObject)]
pub enum Hits {
    /// A frame, as CSV.
    Frame(PyBackedBytes),
    File(PathBuf),
}

#[pyfunction]
pub fn report(hits: Vec<Hits>, keywords: Keywords) -> Result<Job> {
    let is_across = keywords.flag("across_puzzles")?;
    let html: Option<PathBuf> = keywords.take("html")?;
    keywords.finish("report()")?;
    Job::start(move |watcher| {
        let mut times = HitTimes::new();
        for source in hits {
            match source {
                Hits::Frame(csv) => times.read("the frame as CSV", &csv[..], watcher)?,
                Hits::File(path) => times.read_file(path, watcher)?,
            }
        }
        let report = if is_across {
            times.report_across_puzzles(watcher)?
        } else {
            times.report(watcher)?
        };
        // A report that was cancelled lacks runs.
        if let Some(path) = html.filter(|_| !watcher.is_cancelled()) {
            Document::page(path)?.write(&report.html()?)?;
        }
        Ok(report.csv()?.into_bytes())
    })
}
