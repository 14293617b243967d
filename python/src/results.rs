//! The library's records as Python dictionaries.

use std::collections::HashMap;

use pt_solve::{
    Diagnostics, Energy, Error, Field, GeneratePlan, Puzzle, Quiet, Record, RungFile, Solver,
};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::buffer::Buffer;
use crate::error::{self, keyword, spelled};

/// A record, and the fields that only Python has. A grid becomes its bytes and its shape.
pub struct Fields {
    record: Record,
    pub advice: Option<String>,
    /// Each table as CSV, under its name.
    pub tables: Vec<(&'static str, Buffer)>,
}

impl From<Record> for Fields {
    fn from(record: Record) -> Self {
        Self {
            record,
            advice: None,
            tables: Vec::new(),
        }
    }
}

impl Fields {
    pub fn add_diagnostics(
        &mut self,
        puzzle: &Puzzle,
        seed: u64,
        measured: &Diagnostics,
    ) -> Result<(), Error> {
        let rows = Buffer::default();
        RungFile::to_writer(rows.clone())?.append(puzzle.name(), seed, measured)?;
        self.tables.push(("diagnostics", rows));
        Ok(())
    }
}

impl<'py> IntoPyObject<'py> for Fields {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let fields = PyDict::new(py);
        for (name, field) in self.record.fields() {
            fields.set_item(name, object(py, field)?)?;
        }
        if let Some(advice) = self.advice {
            fields.set_item("advice", advice)?;
        }
        for (name, rows) in self.tables {
            fields.set_item(name, rows)?;
        }
        Ok(fields)
    }
}

fn object(py: Python, field: &Field) -> PyResult<Py<PyAny>> {
    match field {
        Field::Bool(truth) => truth.into_py_any(py),
        Field::Whole(number) => number.into_py_any(py),
        Field::Integer(value) => value.into_py_any(py),
        Field::Number(number) | Field::Q(number) => number.into_py_any(py),
        Field::Text(text) => text.into_py_any(py),
        Field::Message(message) => spelled(message).into_py_any(py),
        Field::Grid(cells, columns) => {
            let mut bytes = Buffer::default();
            bytes.push_grid(cells).map_err(error::Error::from)?;
            (bytes, (-1, columns)).into_py_any(py)
        }
        Field::Givens(cells, columns) => cells.chunks(*columns).collect::<Vec<_>>().into_py_any(py),
        Field::Candidates(cells, columns) => {
            cells.chunks(*columns).collect::<Vec<_>>().into_py_any(py)
        }
        Field::List(records) => {
            let all: Vec<Fields> = records.iter().cloned().map(Fields::from).collect();
            all.into_py_any(py)
        }
        _ => Ok(py.None()),
    }
}

/// The attributes of each result class, taken from the results of the smallest puzzle.
pub fn attributes() -> Result<HashMap<&'static str, Vec<&'static str>>, Error> {
    let puzzle: Puzzle = "magic:1".parse()?;
    let solver = Solver::new().seed(0);
    let names = |record: Record| {
        record
            .fields()
            .iter()
            .map(|field| keyword(field.0))
            .collect()
    };
    let count = solver.count_exact(&puzzle, &Quiet)?;
    let verdict = puzzle.check(&[1], Energy::default())?;
    let mut of_made = Vec::new();
    solver.generate(&puzzle, &GeneratePlan::new(1), &Quiet, |made| {
        of_made = names(made.record(&puzzle));
        Ok(())
    })?;
    Ok(HashMap::from([
        ("Made", of_made),
        (
            "Grade",
            names(solver.grade(&puzzle, &Quiet)?.record(&puzzle)),
        ),
        (
            "Candidates",
            names(solver.candidates(&puzzle, &Quiet)?.record(&puzzle)),
        ),
        ("Outcome", names(solver.solve(&puzzle)?.record(&puzzle))),
        ("Count", names(count.record(&puzzle))),
        ("Verdict", names(verdict.record(&puzzle))),
    ]))
}
