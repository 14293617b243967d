//! Opening puzzles, and checking grids.

use std::path::PathBuf;

use itertools::Itertools;
use pt_solve::{Energy, Puzzle, PuzzleOptions, Puzzles};
use pyo3::prelude::*;

use crate::error::{Result, at, bad_value, spelled};
use crate::job::{Job, Watcher};
use crate::keywords::{Keywords, set};
use crate::value::{Blocks, Values};

/// `None` is a blank.
pub type Rows = Vec<Vec<Option<i64>>>;

#[pyclass(frozen, module = "pt_solve._native")]
pub struct Opened(Puzzle);

#[pymethods]
impl Opened {
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        shape(&self.0)
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().iter().map(spelled).collect()
    }
}

pub fn shape(puzzle: &Puzzle) -> (usize, usize) {
    (puzzle.rows(), puzzle.columns())
}

#[derive(FromPyObject)]
pub enum Source {
    Opened(Py<Opened>),
    Word(String),
    /// The name and text of a puzzle file.
    Toml(String, String),
    Sudoku(Rows),
}

#[derive(FromPyObject)]
pub enum FileOr<T> {
    File(PathBuf),
    Data(T),
}

/// Puzzles as a call names them. They are opened by its job, as that may take long.
pub struct Sources {
    list: Vec<Source>,
    options: PuzzleOptions,
}

impl Keywords<'_> {
    pub fn sources(&self, list: Vec<Source>) -> Result<Sources> {
        let before = self.left();
        let options = self.puzzle_options()?;
        if self.left() < before
            && list
                .iter()
                .any(|source| matches!(source, Source::Opened(_)))
        {
            return Err(bad_value(
                "a Puzzle is complete; give the options that change it to Puzzle()",
            ));
        }
        Ok(Sources { list, options })
    }

    fn puzzle_options(&self) -> Result<PuzzleOptions> {
        let mut options = PuzzleOptions::new();
        for property in self.choices("properties")? {
            options = options.with(property);
        }
        if let Some(Blocks(rows, columns)) = self.take("blocks")? {
            options = options.blocks(rows, columns);
        }
        if let Some(Values(list)) = self.take("values")? {
            options = options.values(&list);
        }
        if let Some(givens) = self.object("givens")? {
            options = match givens.extract::<FileOr<Rows>>()? {
                FileOr::File(path) => options.givens_file(path),
                FileOr::Data(rows) => options.givens_rows(&rows),
            };
        }
        if let Some(regions) = self.object("regions")? {
            options = match regions.extract::<FileOr<Vec<String>>>()? {
                FileOr::File(path) => options.regions_file(path),
                FileOr::Data(lines) => options.regions(&lines.join("\n")),
            };
        }
        Ok(set(options, self.take("sum")?, PuzzleOptions::sum))
    }
}

impl Sources {
    /// The only puzzle.
    pub fn first(&self) -> Result<Puzzle> {
        self.open(&self.list[0])
    }

    /// The same, with its notes shown.
    pub fn noted(&self, watcher: &Watcher) -> Result<Puzzle> {
        self.first().inspect(|puzzle| watcher.show_notes(puzzle))
    }

    /// Files are read as their puzzles are asked for, unless other kinds of source stand among them.
    pub fn all(&self) -> Result<Puzzles> {
        let words = self.list.iter().filter_map(Source::word).collect_vec();
        if words.len() == self.list.len() {
            return Ok(self.options.open(&words)?);
        }
        let mut items = Vec::new();
        for source in &self.list {
            match source.word() {
                Some(word) => items.extend(self.options.open(&[word])?),
                None => items.push(Ok(self.open(source)?)),
            }
        }
        Ok(items.into_iter().collect())
    }

    fn open(&self, source: &Source) -> Result<Puzzle> {
        Ok(match source {
            Source::Opened(opened) => opened.get().0.clone(),
            Source::Word(word) => self.options.open_one(word)?,
            Source::Toml(name, text) => Puzzle::from_toml(name, text)?,
            Source::Sudoku(rows) => self.options.open_rows(rows)?,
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
pub fn open(source: Source, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    keywords.finish("Puzzle()")?;
    Job::start(move |_| sources.first().map(Opened))
}

#[derive(IntoPyObject)]
struct Verdict {
    puzzle: String,
    q: f64,
    solved: bool,
    /// The name, amount and message of each fault.
    broken: Vec<(String, f64, String)>,
}

#[pyfunction]
pub fn check(source: Source, grid: FileOr<Rows>, keywords: Keywords) -> Result<Job> {
    let sources = keywords.sources(vec![source])?;
    let of_paper = keywords.flag("paper")?.then_some(Energy::Sorted);
    let energy = keywords.choice("energy")?.or(of_paper).unwrap_or_default();
    keywords.finish("check()")?;
    Job::start(move |watcher| {
        let puzzle = sources.noted(watcher)?;
        let grid = match grid {
            FileOr::File(path) => puzzle.read_grid(path)?,
            FileOr::Data(rows) => puzzle.read_rows(&rows).map_err(at("grid"))?,
        };
        let verdict = puzzle.check(&grid, energy)?;
        let faults = verdict.broken().iter();
        Ok(Verdict {
            puzzle: puzzle.name().into(),
            q: verdict.q(),
            solved: verdict.solved(),
            broken: faults
                .map(|fault| (fault.name().into(), fault.by(), fault.message().into()))
                .collect(),
        })
    })
}
