//! `generate`, `grade`, `grade_each` and `candidates`.

use pt_solve::commands;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::Result;
use crate::job::Job;
use crate::keywords::read;
use crate::puzzle::{Source, Sources};
use crate::results::Fields;

#[pyfunction]
pub fn generate(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Generate = read(keywords, "generate")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        let mut all: Vec<Fields> = Vec::new();
        let generation = command.run(&puzzle, reports, |made| {
            all.push(made.record(&puzzle).into());
            Ok(())
        })?;
        let heading = commands::Generate::shortfall_heading(&generation);
        reports.warn_of(&heading, generation.shortfall());
        Ok(all)
    })
}

#[pyfunction]
pub fn grade(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Grade = read(keywords, "grade")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        Ok(Fields::from(
            command.solver.grade(&puzzle, reports)?.record(&puzzle),
        ))
    })
}

#[pyfunction]
pub fn grade_each(sources: Vec<Source>, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Grade = read(keywords, "grade_each")?;
    let sources = Sources::new(sources, &command.puzzle)?;
    Job::start(move |reports| {
        let mut grades: Vec<Fields> = Vec::new();
        command.solver.grade_each(sources.all()?, reports, |item| {
            let record = match item {
                Ok((puzzle, grade)) => {
                    puzzle.show_notes(reports);
                    grade.record(puzzle)
                }
                Err(invalid) => invalid.grade_record(),
            };
            grades.push(record.into());
            Ok(())
        })?;
        Ok(grades)
    })
}

#[pyfunction]
pub fn candidates(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Grade = read(keywords, "candidates")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        let found = command.solver.candidates(&puzzle, reports)?;
        Ok(Fields::from(found.record(&puzzle)))
    })
}
