//! `sample` and `fit`.

use std::path::PathBuf;

use itertools::Itertools;
use pt_solve::{Document, DrawPlan, Observer, Puzzle};
use pyo3::prelude::*;

use crate::buffer::Buffer;
use crate::error::{Result, at, spelled};
use crate::job::Job;
use crate::keywords::{Keywords, set};
use crate::puzzle::{FileOr, Rows, Source, shape};
use crate::value::Weights;

/// The job gives the cells of all draws, and the shape of one.
#[pyfunction]
pub fn sample(source: Source, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    let solver = keywords.with_budget(keywords.tempering()?)?;
    let draws = keywords.take("draws")?.unwrap_or(0);
    let mut plan = set(
        DrawPlan::new(draws),
        keywords.take("lambda_")?,
        DrawPlan::lambda,
    );
    if let Some(Weights(weights)) = keywords.take("weights")? {
        for (kind, weight) in weights {
            plan = plan.weight(&kind, weight);
        }
    }
    keywords.finish("sample()")?;
    Job::start(move |watcher| {
        let puzzle = sources.noted(watcher)?;
        let mut cells = Buffer::default();
        let sample = solver.sample(&puzzle, &plan, watcher, |draw| cells.push_grid(draw.grid()))?;
        if sample.draws() == 0 {
            watcher.warn_of("no fair draws", sample.doubt());
        } else {
            watcher.warn_of("these draws are not fair", sample.doubt());
        }
        if sample.is_fair() && sample.draws() < draws && !watcher.is_cancelled() {
            watcher.warn(format!(
                "the budget ended after {} of {draws} draws",
                sample.draws()
            ));
        }
        Ok((cells, shape(&puzzle)))
    })
}

#[derive(IntoPyObject)]
struct Parameter {
    term: &'static str,
    lambda: f64,
    se: f64,
    low: f64,
    high: f64,
    mc_se: f64,
    reliable: bool,
    reason: Option<String>,
    puzzle: String,
    grids: usize,
    seed: u64,
    steps: u64,
    seconds: f64,
}

#[pyfunction]
pub fn fit(source: Source, grids: FileOr<Vec<Rows>>, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    let solver = keywords.with_budget(keywords.tempering()?)?;
    let by_kind = keywords.flag("by_kind")?;
    let plot: Option<PathBuf> = keywords.take("plot")?;
    keywords.finish("fit()")?;
    Job::start(move |watcher| {
        let puzzle = sources.noted(watcher)?;
        let grids = read(&puzzle, grids)?;
        let figure = plot.map(Document::figure).transpose()?;
        let fit = if by_kind {
            solver.fit_by_kind(&puzzle, &grids, watcher)?
        } else {
            solver.fit(&puzzle, &grids, watcher)?
        };
        watcher.warn_of("not reliable", fit.doubt());
        if let Some(figure) = figure {
            figure.write(&fit.svg()?)?;
        }
        let row = |own: &pt_solve::Parameter| Parameter {
            term: own.term(),
            lambda: own.lambda(),
            se: own.se(),
            low: own.low(),
            high: own.high(),
            mc_se: own.mc_se(),
            reliable: fit.is_reliable(),
            reason: fit.doubt().map(spelled),
            puzzle: puzzle.name().into(),
            grids: fit.grids(),
            seed: fit.seed(),
            steps: fit.steps(),
            seconds: fit.seconds(),
        };
        Ok(fit.parameters().iter().map(row).collect_vec())
    })
}

fn read(puzzle: &Puzzle, grids: FileOr<Vec<Rows>>) -> Result<Vec<Vec<i64>>> {
    let read_one = |(rows, number): (Rows, usize)| {
        puzzle
            .read_rows(&rows)
            .map_err(at(format_args!("grid {number}")))
    };
    match grids {
        FileOr::File(path) => Ok(puzzle.read_grids(path)?),
        FileOr::Data(all) => all.into_iter().zip(1..).map(read_one).collect(),
    }
}
