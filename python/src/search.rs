//! `solve`, `solve_each` and `check`.

use pt_solve::{Invalid, Puzzles, commands};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Result, at, spelled};
use crate::function::{self, Function};
use crate::job::{Job, Reports};
use crate::keywords::read;
use crate::puzzle::{Source, Sources};
use crate::results::Fields;
use crate::value::{FileOr, Rows};

#[pyfunction]
pub fn solve(source: Source, keywords: Bound<PyDict>, function: Option<Function>) -> Result<Job> {
    let mut command: commands::Solve = read(keywords, "solve")?;
    let server = function::add_to(&mut command.puzzle, function)?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    let job = Job::start(move |reports| {
        let puzzles = vec![sources.first()?].into();
        outcomes(&command, puzzles, reports, |invalid| {
            Err(invalid.error().clone())
        })
    });
    Ok(job?.serving(server))
}

#[pyfunction]
pub fn solve_each(
    sources: Vec<Source>,
    keywords: Bound<PyDict>,
    function: Option<Function>,
) -> Result<Job> {
    let mut command: commands::Solve = read(keywords, "solve_each")?;
    let server = function::add_to(&mut command.puzzle, function)?;
    let sources = Sources::new(sources, &command.puzzle)?;
    let job = Job::start(move |reports| {
        outcomes(&command, sources.all()?, reports, |invalid| {
            Ok(invalid.outcome_record().into())
        })
    });
    Ok(job?.serving(server))
}

fn outcomes(
    command: &commands::Solve,
    puzzles: Puzzles,
    reports: &Reports,
    of_invalid: fn(&Invalid) -> std::result::Result<Fields, pt_solve::Error>,
) -> Result<Vec<Fields>> {
    let mut all = Vec::new();
    command.run(puzzles, reports, |item| {
        let run = match item {
            Ok(run) => run,
            Err(invalid) => return of_invalid(invalid).map(|fields| all.push(fields)),
        };
        let outcome = run.outcome();
        let mut fields = Fields::from(outcome.record(run.puzzle()));
        fields.advice = outcome.advice().as_ref().map(spelled);
        if let Some(measured) = outcome
            .diagnostics()
            .filter(|_| command.diagnostics.is_shown)
        {
            fields.add_diagnostics(run.puzzle(), outcome.seed(), measured)?;
        }
        all.push(fields);
        Ok(())
    })?;
    Ok(all)
}

#[pyfunction]
pub fn check(
    source: Source,
    grid: FileOr<Rows>,
    keywords: Bound<PyDict>,
    function: Option<Function>,
) -> Result<Job> {
    let mut command: commands::Check = read(keywords, "check")?;
    let server = function::add_to(&mut command.puzzle, function)?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    let job = Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        let grid = match grid {
            FileOr::File(path) => puzzle.read_grid(path)?,
            FileOr::Data(rows) => puzzle.read_rows(&rows).map_err(at("grid"))?,
        };
        let verdict = puzzle.check(&grid, command.energy)?;
        command.confirm(&puzzle, &verdict, reports)?;
        Ok(Fields::from(verdict.record(&puzzle)))
    });
    Ok(job?.serving(server))
}
