//! Opening puzzles.

use itertools::Itertools;
use pt_solve::{Puzzle, PuzzleOptions, Puzzles, commands};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::error::{Result, bad_value, spelled};
use crate::job::{Job, Reports};
use crate::keywords::read;
use crate::results::Fields;
use crate::value::Rows;

#[pyclass(frozen, module = "pt_solve._native")]
pub struct Opened(Puzzle);

#[pymethods]
impl Opened {
    #[new]
    fn restore(saved: &str) -> Result<Self> {
        Ok(Self(commands::restore(saved)?))
    }

    fn saved(&self) -> Result<String> {
        Ok(commands::save(&self.0)?)
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    #[getter]
    fn label_fields(&self) -> Fields {
        commands::label_fields(&self.0).into()
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().iter().map(spelled).collect()
    }
}

#[derive(FromPyObject)]
pub enum Source {
    Opened(Py<Opened>),
    Word(String),
    /// The name and text of a puzzle file.
    Toml(String, String),
    Sudoku(Rows),
    /// An item of a list that is no puzzle.
    Invalid {
        #[pyo3(item)]
        cause: String,
    },
}

/// Puzzles as a call names them. They are opened by its job, as that may take long.
pub struct Sources {
    list: Vec<Source>,
    options: PuzzleOptions,
}

impl Sources {
    pub fn new(list: Vec<Source>, options: &PuzzleOptions) -> Result<Self> {
        let is_opened = |source: &Source| matches!(source, Source::Opened(_));
        if !commands::suit_open_puzzle(options) && list.iter().any(is_opened) {
            return Err(bad_value(
                "a Puzzle is complete; give the options that change it to Puzzle()",
            ));
        }
        Ok(Self {
            list,
            options: options.clone(),
        })
    }

    /// The only puzzle.
    pub fn first(&self) -> Result<Puzzle> {
        self.open(&self.list[0])
    }

    /// The same, with its notes shown.
    pub fn noted(&self, reports: &Reports) -> Result<Puzzle> {
        self.first().inspect(|puzzle| puzzle.show_notes(reports))
    }

    /// Files are read as their puzzles are asked for, unless other kinds of source stand among them.
    pub fn all(&self) -> Result<Puzzles> {
        let words = self.list.iter().filter_map(Source::word).collect_vec();
        if words.len() == self.list.len() {
            return Ok(self.options.open(&words)?);
        }
        let mut items = Vec::new();
        for (index, source) in self.list.iter().enumerate() {
            let invalid = |cause: &str| Err(commands::invalid(format!("puzzles[{index}]"), cause));
            match source {
                Source::Word(word) => match self.options.open(&[word]) {
                    Err(error) if commands::is_sudoku(word) => {
                        items.push(invalid(&spelled(error.message())))
                    }
                    puzzles => items.extend(puzzles?),
                },
                Source::Sudoku(rows) if self.list.len() > 1 => {
                    let puzzle = self.options.open_rows(rows);
                    items.push(puzzle.or_else(|error| invalid(&spelled(error.message()))));
                }
                Source::Invalid { cause } => items.push(invalid(cause)),
                _ => items.push(Ok(self.open(source)?)),
            }
        }
        Ok(items.into_iter().collect())
    }

    fn open(&self, source: &Source) -> Result<Puzzle> {
        Ok(match source {
            Source::Opened(opened) => commands::laid_over(&self.options, opened.get().0.clone())?,
            Source::Word(word) => self.options.open_one(word)?,
            Source::Toml(name, text) => Puzzle::from_toml(name, text)?,
            Source::Sudoku(rows) => self.options.open_rows(rows)?,
            Source::Invalid { cause } => return Err(bad_value(cause)),
        })
    }
}

impl Source {
    fn word(&self) -> Option<&str> {
        match self {
            Self::Word(word) => Some(word),
            _ => None,
        }
    }
}

#[pyfunction]
pub fn is_name(word: &str) -> bool {
    commands::is_name(word)
}

#[pyfunction]
pub fn open(source: Source, keywords: Bound<PyDict>) -> Result<Job> {
    let sources = Sources::new(vec![source], &read(keywords, "Puzzle")?)?;
    Job::start(move |_| sources.first().map(Opened))
}
