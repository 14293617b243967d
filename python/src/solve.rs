//! `solve` and `solve_each`.

use std::path::PathBuf;

use pt_solve::{HitFile, Invalid, Puzzles, Run, Solver};
use pyo3::prelude::*;

use crate::buffer::Buffer;
use crate::diagnostics::{Rungs, Wishes};
use crate::error::{Result, bad_value, spelled};
use crate::job::{Job, Watcher};
use crate::keywords::Keywords;
use crate::puzzle::{Source, shape};

/// The status of an entry that cannot be read.
pub const INVALID: &str = "invalid";

#[derive(IntoPyObject, Default)]
struct Outcome {
    puzzle: String,
    status: String,
    grid: Option<(Buffer, (usize, usize))>,
    q: Option<f64>,
    seed: Option<u64>,
    steps: u64,
    seconds: f64,
    lambda_: Option<f64>,
    kernel: Option<String>,
    reason: Option<String>,
    advice: Option<String>,
    diagnostics: Option<Buffer>,
}

struct Search {
    solver: Solver,
    solutions: u64,
    csv: Option<PathBuf>,
    diagnostics: Wishes,
}

#[pyfunction]
pub fn solve(source: Source, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    let search = Search::new(keywords, "solve()")?;
    Job::start(move |watcher| {
        let outcomes = search.run(vec![sources.first()?].into(), watcher)?;
        match outcomes.iter().find(|outcome| outcome.status == INVALID) {
            Some(invalid) => Err(bad_value(invalid.reason.clone().unwrap_or_default())),
            None => Ok(outcomes),
        }
    })
}

#[pyfunction]
pub fn solve_each(sources: Vec<Source>, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(sources)?;
    let search = Search::new(keywords, "solve_each()")?;
    Job::start(move |watcher| search.run(sources.all()?, watcher))
}

impl Search {
    fn new(keywords: Keywords, call: &str) -> Result<Self> {
        let diagnostics = keywords.diagnostics()?;
        let solver = keywords.with_budget(keywords.any_method()?)?;
        let search = Self {
            solver: solver.log_z(diagnostics.are_any()),
            solutions: keywords.take("solutions")?.unwrap_or(1),
            csv: keywords.take("csv")?,
            diagnostics,
        };
        keywords.finish(call)?;
        Ok(search)
    }

    fn run(self, puzzles: Puzzles, watcher: &Watcher) -> Result<Vec<Outcome>> {
        let file = self.csv.map(|path| HitFile::shared(path, watcher));
        let mut file = file.transpose()?;
        let mut rungs = self.diagnostics.open(watcher)?;
        let mut outcomes = Vec::new();
        self.solver
            .solve_each(puzzles, self.solutions, watcher, |item| {
                let run = match item {
                    Ok(run) => run,
                    Err(invalid) => {
                        outcomes.push(Outcome::of_invalid(invalid));
                        return Ok(());
                    }
                };
                if run.number() == 1 {
                    watcher.show_notes(run.puzzle());
                }
                if run.is_news() {
                    outcomes.push(Outcome::of_run(run, &mut rungs)?);
                }
                file.as_mut().map_or(Ok(()), |file| file.append(run))
            })?;
        Ok(outcomes)
    }
}

impl Outcome {
    fn of_run(run: &Run, rungs: &mut Rungs) -> std::result::Result<Self, pt_solve::Error> {
        let puzzle = run.puzzle();
        let outcome = run.outcome();
        let grid = outcome.grid().map(Buffer::of_grid).transpose()?;
        Ok(Self {
            puzzle: puzzle.name().into(),
            status: outcome.status().to_string(),
            grid: grid.map(|cells| (cells, shape(puzzle))),
            q: outcome.best_q(),
            seed: Some(outcome.seed()),
            steps: outcome.steps(),
            seconds: outcome.seconds(),
            lambda_: outcome.lambda(),
            kernel: Some(outcome.kernel().into()),
            reason: outcome.reason().map(Into::into),
            advice: outcome.advice().as_ref().map(spelled),
            diagnostics: rungs.write(puzzle.name(), outcome.seed(), outcome.diagnostics())?,
        })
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
