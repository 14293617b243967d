//! `count`, `count_each`, `sample` and `fit`.

use itertools::Itertools;
use pt_solve::{Count, Observer, Puzzle, commands};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::buffer::Buffer;
use crate::error::{Result, at};
use crate::job::{Job, Reports};
use crate::keywords::read;
use crate::puzzle::{Source, Sources};
use crate::results::Fields;
use crate::value::{FileOr, Rows};

#[pyfunction]
pub fn count(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Count = read(keywords, "count")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        if command.exact {
            let count = command.solver.count_exact(&puzzle, reports)?;
            return Ok(fields_of(&puzzle, &count, reports));
        }
        Ok(command.estimate(&puzzle, reports, |count, density| {
            reports.warn_of("density", density.and_then(|density| density.doubt()));
            let mut fields = fields_of(&puzzle, count, reports);
            fields
                .tables
                .extend(density.map(|density| ("density", density.csv().into())));
            if let Some(measured) = count.diagnostics().filter(|_| command.diagnostics.is_shown) {
                fields.add_diagnostics(&puzzle, count.seed(), measured)?;
            }
            Ok(fields)
        })?)
    })
}

#[pyfunction]
pub fn count_each(sources: Vec<Source>, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Count = read(keywords, "count_each")?;
    let sources = Sources::new(sources, &command.puzzle)?;
    Job::start(move |reports| {
        let mut counts = Vec::new();
        command
            .solver
            .count_each_exact(sources.all()?, reports, |item| {
                counts.push(match item {
                    Ok((puzzle, count)) => {
                        puzzle.show_notes(reports);
                        fields_of(puzzle, &count, reports)
                    }
                    Err(invalid) => invalid.count_record().into(),
                });
                Ok(())
            })?;
        Ok(counts)
    })
}

/// A doubt is a warning too.
fn fields_of(puzzle: &Puzzle, count: &Count, reports: &Reports) -> Fields {
    reports.warn_of(&format!("{}: not reliable", puzzle.name()), count.doubt());
    count.record(puzzle).into()
}

/// The job gives the cells of all draws, and their shape.
#[pyfunction]
pub fn sample(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Sample = read(keywords, "sample")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        let mut cells = Buffer::default();
        let sample = command.run(&puzzle, reports, |draw| cells.push_grid(draw.grid()))?;
        let made = sample.draws();
        let heading = match made {
            0 => "no fair draws",
            _ => "these draws are not fair",
        };
        reports.warn_of(heading, sample.doubt());
        let wanted = command.draws();
        if sample.is_fair() && made < wanted && !reports.is_cancelled() {
            reports.warn(format!("the budget ended after {made} of {wanted} draws"));
        }
        Ok((cells, (made, puzzle.rows(), puzzle.columns())))
    })
}

#[pyfunction]
pub fn fit(source: Source, grids: FileOr<Vec<Rows>>, keywords: Bound<PyDict>) -> Result<Job> {
    let command: commands::Fit = read(keywords, "fit")?;
    let sources = Sources::new(vec![source], &command.puzzle)?;
    Job::start(move |reports| {
        let puzzle = sources.noted(reports)?;
        let read_one = |(rows, number): (Rows, usize)| {
            puzzle
                .read_rows(&rows)
                .map_err(at(format_args!("grid {number}")))
        };
        let grids = match grids {
            FileOr::File(path) => puzzle.read_grids(path)?,
            // The rows or layers of a single grid look like several grids.
            FileOr::Data(all)
                if all.iter().flatten().flatten().count() == puzzle.rows() * puzzle.columns() =>
            {
                vec![read_one((all.concat(), 1))?]
            }
            FileOr::Data(all) => all.into_iter().zip(1..).map(read_one).try_collect()?,
        };
        Ok(command.run(&puzzle, &grids, reports, |fit| {
            reports.warn_of("not reliable", fit.doubt());
            Ok(fit.records().into_iter().map(Fields::from).collect_vec())
        })?)
    })
}
