//! `trace`.

use std::path::PathBuf;

use pt_solve::{Document, TraceFile, TracePlan};
use pyo3::prelude::*;

use crate::buffer::Buffer;
use crate::error::Result;
use crate::job::Job;
use crate::keywords::{Keywords, set};
use crate::puzzle::Source;

#[derive(IntoPyObject)]
struct Summary {
    seed: u64,
    steps: u64,
    first_hit: Option<u64>,
    later_visits: u64,
    last_q: f64,
    last_grid: Vec<Vec<i64>>,
}

/// The job gives the names of the columns, the rows as floats, and the summary.
#[pyfunction]
pub fn trace(source: Source, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    let solver = keywords.any_method()?;
    let mut plan = TracePlan::new(keywords.take("steps")?.unwrap_or(0));
    plan = set(plan, keywords.take("burn_in")?, TracePlan::burn_in);
    plan = set(plan, keywords.take("every")?, TracePlan::every);
    let csv: Option<PathBuf> = keywords.take("csv")?;
    let plot: Option<PathBuf> = keywords.take("plot")?;
    keywords.finish("trace()")?;
    Job::start(move |watcher| {
        let puzzle = sources.noted(watcher)?;
        let tracer = solver.tracer(&puzzle, plan, watcher)?;
        let figure = plot.map(Document::figure).transpose()?;
        let file = csv.map(|path| TraceFile::open(path, &tracer, watcher));
        let mut file = file.transpose()?;
        let mut rows = Buffer::default();
        let trace = tracer.run(watcher, |row| {
            if let Some(file) = &mut file {
                file.append(row)?;
            }
            let figures = [row.step() as f64, row.lambda(), row.q()];
            rows.push(figures.into_iter().chain(row.parts()).map(f64::to_ne_bytes))
        })?;

        if let Some(file) = file {
            file.finish()?;
        }
        if let Some(figure) = figure {
            figure.write(&trace.svg()?)?;
        }
        let summary = Summary {
            seed: trace.seed(),
            steps: trace.steps(),
            first_hit: trace.first_hit(),
            later_visits: trace.later_visits(),
            last_q: trace.last_q(),
            last_grid: trace
                .last_grid()
                .chunks(puzzle.columns())
                .map(Vec::from)
                .collect(),
        };
        let columns = [&["step", "lambda", "q"], tracer.kinds()].concat();
        Ok((columns, rows, summary))
    })
}
