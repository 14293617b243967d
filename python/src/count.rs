//! `count` and `count_each`.

use pt_solve::{Diagnostics, Document, Invalid, Status};
use pyo3::prelude::*;

use crate::buffer::Buffer;
use crate::error::{Result, spelled};
use crate::job::{Job, Watcher};
use crate::keywords::Keywords;
use crate::puzzle::{Source, Sources};
use crate::solve::INVALID;
use crate::value::Density;

#[derive(IntoPyObject, Default)]
struct Count {
    puzzle: String,
    status: String,
    log10: Option<f64>,
    log10_se: Option<f64>,
    reliable: bool,
    exact: bool,
    count: Option<String>,
    log10_chance: Option<f64>,
    reason: Option<String>,
    seed: Option<u64>,
    steps: u64,
    seconds: f64,
    replicas: usize,
    lambda_max: Option<f64>,
    barrier: Option<f64>,
    round_trips: u64,
    predicted_round_trips: Option<f64>,
    density: Option<Vec<u8>>,
    diagnostics: Option<Buffer>,
}

#[pyfunction]
pub fn count(source: Source, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    if !keywords.flag("exact")? {
        return estimate(sources, keywords);
    }
    let solver = keywords.with_budget(keywords.chains()?)?;
    keywords.finish("count(exact=True)")?;
    Job::start(move |watcher| {
        let puzzle = sources.noted(watcher)?;
        let count = solver.count_exact(&puzzle, watcher)?;
        Ok(Count::new(puzzle.name(), &count, watcher))
    })
}

fn estimate(sources: Sources, keywords: Keywords) -> Result<Job> {
    let solver = keywords.with_budget(keywords.any_method()?)?;
    let wanted: Density = keywords.take("density")?.unwrap_or_default();
    let diagnostics = keywords.diagnostics()?;
    keywords.finish("count()")?;
    Job::start(move |watcher| {
        let puzzle = sources.noted(watcher)?;
        let mut rungs = diagnostics.open(watcher)?;
        let file = wanted.file.map(Document::density).transpose()?;
        let (count, density) = if wanted.is_wanted {
            let density = solver.density(&puzzle, watcher)?;
            if let Some(file) = file {
                file.write(&density.csv())?;
            }
            watcher.warn_of("density", density.doubt());
            (density.count().clone(), Some(density.csv().into_bytes()))
        } else {
            (solver.count(&puzzle, watcher)?, None)
        };
        Ok(Count {
            density,
            diagnostics: rungs.write(puzzle.name(), count.seed(), count.diagnostics())?,
            ..Count::new(puzzle.name(), &count, watcher)
        })
    })
}

#[pyfunction]
pub fn count_each(sources: Vec<Source>, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(sources)?;
    let solver = keywords.with_budget(keywords.chains()?)?;
    keywords.finish("count_each()")?;
    Job::start(move |watcher| {
        let mut counts = Vec::new();
        solver.count_each_exact(sources.all()?, watcher, |item| {
            counts.push(match item {
                Ok((puzzle, count)) => {
                    watcher.show_notes(puzzle);
                    Count::new(puzzle.name(), &count, watcher)
                }
                Err(invalid) => Count::of_invalid(invalid),
            });
            Ok(())
        })?;
        Ok(counts)
    })
}

impl Count {
    /// A doubt is a warning too.
    fn new(puzzle: &str, count: &pt_solve::Count, watcher: &Watcher) -> Self {
        watcher.warn_of(&format!("{puzzle}: not reliable"), count.doubt());
        let measured = count.diagnostics();
        let lambdas = measured.map_or(&[][..], Diagnostics::lambdas);
        Self {
            puzzle: puzzle.into(),
            status: match count.status() {
                Status::Solved => "counted".into(),
                other => other.to_string(),
            },
            log10: count.log10(),
            log10_se: count.log10_se(),
            reliable: count.is_reliable(),
            exact: count.is_exact(),
            count: count.as_text(),
            log10_chance: count.log10_chance(),
            reason: count
                .reason()
                .map(Into::into)
                .or(count.doubt().map(spelled)),
            seed: count.enumerated().is_none().then_some(count.seed()),
            steps: count.steps(),
            seconds: count.seconds(),
            replicas: lambdas.len(),
            lambda_max: lambdas.last().copied(),
            barrier: measured.map(Diagnostics::barrier),
            round_trips: measured.map_or(0, Diagnostics::round_trips),
            predicted_round_trips: measured.map(Diagnostics::predicted_round_trips),
            ..Self::default()
        }
    }

    fn of_invalid(invalid: &Invalid) -> Self {
        Self {
            puzzle: invalid.name().into(),
            status: INVALID.into(),
            reason: Some(spelled(invalid.error().message())),
            ..Self::default()
        }
    }
}
