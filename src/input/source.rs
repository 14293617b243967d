//! The PUZZLE argument, with the options that change it: a name, a puzzle file, or sudoku in any form.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use itertools::Itertools;

use super::entries::Entries;
use super::symbols::Expect;
use super::table::Entry;
use super::{givens, puzzle_file, text};
use crate::error::{At, Error, Result, fail, quoted};
use crate::puzzle::family::{Family, Property};
use crate::puzzle::spec::Spec;
use crate::puzzle::{Grid, Puzzle, Rules, Shape, values};
use crate::words::{printable, word};

#[derive(Debug, Clone, Default, clap::Args)]
#[command(next_help_heading = "Puzzle options")]
pub struct PuzzleOptions {
    /// Further properties, with commas between
    #[arg(long, value_name = "A,B", value_delimiter = ',', ignore_case = true)]
    pub with: Vec<Property>,
    /// Blocks of R rows and C columns each have their share of the total; for sudoku, the box shape
    #[arg(long, value_name = "RxC")]
    pub blocks: Option<Shape>,
    /// Cells fixed in advance: a grid with blanks, or `n k` and k lines of `row column value`
    #[arg(long, value_name = "FILE")]
    pub givens: Option<PathBuf>,
    /// The numbers to place, such as 1..16 or 1,2,2,3,10..15; there may be more than cells
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub values: Option<String>,
    /// The magic sum, where the values do not settle it
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    pub sum: Option<i64>,
    /// How far the files of sudoku have been read, for a progress bar.
    #[arg(skip)]
    pub bytes_read: Arc<AtomicU64>,
}

/// An entry of a file that cannot be read. The other entries can.
pub struct Invalid {
    pub name: String,
    pub reason: String,
}

pub type Item = Result<Puzzle, Invalid>;
pub type Items = Box<dyn Iterator<Item = Item> + Send>;

impl PuzzleOptions {
    /// The options as they are typed. They are part of a puzzle's name, so that the name states the puzzle.
    fn suffix(&self) -> String {
        let with = self.with.iter().sorted().dedup().map(|&property| word(property)).join(",");
        let options = [
            ("with", (!with.is_empty()).then_some(with)),
            ("blocks", self.blocks.map(|blocks| blocks.to_string())),
            ("givens", self.givens.as_ref().map(|path| path.display().to_string())),
            ("values", self.values.clone()),
            ("sum", self.sum.map(|sum| sum.to_string())),
        ];
        options.into_iter().filter_map(|(name, value)| Some(format!(" --{name} {}", value?))).collect()
    }

    /// Lays the options over a puzzle. `stated` are the givens of its file.
    fn apply(&self, spec: &mut Spec, stated: Option<String>) -> Result<()> {
        spec.with.extend(&self.with);
        spec.blocks = self.blocks.or(spec.blocks);
        spec.sum = self.sum.or(spec.sum);
        if let Some(list) = &self.values {
            spec.values = Some(values::parse(list).at("--values")?);
        }
        if let Some(grid) = stated {
            let grid = givens::givens(&grid, spec)?;
            add_givens(&mut spec.givens, grid, spec.shape)?;
        }
        if let Some(path) = &self.givens {
            let grid = givens::givens(&text::read(path)?, spec).at(path.display())?;
            add_givens(&mut spec.givens, grid, spec.shape).at(path.display())?;
        }
        Ok(())
    }

    /// The puzzles of one argument. A file is only opened when they are asked for.
    pub fn open(&self, argument: &str) -> Result<Items> {
        // The quote that keeps a name text in a CSV.
        let argument =
            argument.strip_prefix('\'').filter(|_| !Path::new(argument).exists()).unwrap_or(argument);
        let (path, name) = (Path::new(argument), printable(&format!("{argument}{}", self.suffix())));
        let one = |puzzle: Result<Puzzle>| Ok(Box::new([Ok(puzzle.at(argument)?)].into_iter()) as Items);
        match Spec::named(argument) {
            Ok(Some(mut spec)) => return one(self.apply(&mut spec, None).and_then(|()| spec.build(name))),
            Err(error) if !path.exists() => return one(Err(error)),
            _ => {}
        }
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return one(self.of_toml(&text::read(path)?, name));
        }
        let line =
            argument.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse::<usize>().ok()?)));
        let (file, line) = match line {
            _ if argument == "-" || path.exists() => (argument, None),
            Some((file, line)) if Path::new(file).is_file() => (file, Some(line)),
            _ if is_grid(argument) => return one(self.of_text(argument, name)),
            _ => fail!("{} is no preset, family or file; `pt-solve list` shows the names", quoted(argument)),
        };
        let (file, options) = (file.to_owned(), self.clone());
        Ok(Box::new(std::iter::once_with(move || options.of_file(file, line)).flatten()))
    }

    /// The puzzle of an argument that must hold just one.
    pub fn open_one(&self, argument: &str) -> Result<Puzzle> {
        match self.open(argument)?.exactly_one() {
            Ok(item) => item.map_err(|invalid| Error::new(invalid.reason)),
            Err(_) => fail!(
                "{argument} holds several puzzles; pick the one that starts on a line, as in {argument}:1"
            ),
        }
    }

    fn of_toml(&self, text: &str, name: String) -> Result<Puzzle> {
        let mut file = puzzle_file::parse(text)?;
        self.apply(&mut file.spec, file.givens)?;
        file.spec.build(name)
    }

    fn of_text(&self, text: &str, name: String) -> Result<Puzzle> {
        match Entries::new(Cursor::new(text), Expect::Sudoku).exactly_one() {
            Ok(entry) => Sudoku::new(self.clone()).puzzle(entry?, name),
            Err(_) => fail!("expected a preset, a family or exactly one sudoku"),
        }
    }

    /// A file's only puzzle goes by the file's name, and one of many by `FILE:LINE`.
    fn of_file(self, file: String, only: Option<usize>) -> Items {
        let (stdin, suffix) = (file == "-", printable(&self.suffix()));
        let label = if stdin { "stdin".into() } else { printable(&file) };
        let unreadable =
            |reason: String| Box::new([Err(Invalid { name: label.clone(), reason })].into_iter());
        let entries = match text::open_counted(Path::new(&file), self.bytes_read.clone()) {
            Ok(input) => Entries::new(input, Expect::Sudoku),
            Err(error) => return unreadable(error.to_string()),
        };
        let wanted = move |entry: &Result<Entry>| {
            only.is_none_or(|line| entry.as_ref().map_or(true, |e| e.line == line))
        };
        let mut entries = entries.filter(wanted).take(if only.is_some() { 1 } else { usize::MAX }).peekable();
        let Some(first) = entries.next() else {
            let place = only.map_or("in it".into(), |line| format!("that starts on line {line}"));
            return unreadable(format!("{label}: found no puzzle {place}"));
        };
        // Standard input is not read ahead: its writer may be waiting for the first answer.
        let numbered = stdin || only.is_some() || entries.peek().is_some();
        let mut sudoku = Sudoku::new(self);
        Box::new([first].into_iter().chain(entries).map(move |entry| {
            let line = entry
                .as_ref()
                .ok()
                .filter(|_| numbered)
                .map_or(String::new(), |entry| format!(":{}", entry.line));
            let name = format!("{label}{line}{suffix}");
            let puzzle = entry.and_then(|entry| sudoku.puzzle(entry, name.clone()));
            puzzle.at(&label).map_err(|error| Invalid { name, reason: error.to_string() })
        }))
    }
}

/// Whether a word that names no file is meant as a sudoku.
fn is_grid(word: &str) -> bool {
    let cells = word.chars().filter(|c| c.is_ascii_digit() || ".-_*?xX".contains(*c)).count();
    word.len() >= 16 && 2 * cells > word.len() || word.len() >= 256
}

fn add_givens(givens: &mut Grid, more: Grid, shape: Shape) -> Result<()> {
    for (cell, (given, new)) in givens.iter_mut().zip(more).enumerate() {
        match (*given, new) {
            (Some(old), Some(new)) if old != new => {
                fail!("{} is given as both {old} and {new}", shape.name(cell))
            }
            _ => *given = given.or(new),
        }
    }
    Ok(())
}

/// Makes puzzles of entries, with one set of rules for each side.
struct Sudoku {
    options: PuzzleOptions,
    by_side: BTreeMap<usize, Result<(Arc<Rules>, Grid)>>,
}

impl Sudoku {
    fn new(options: PuzzleOptions) -> Self {
        Self { options, by_side: BTreeMap::new() }
    }

    fn puzzle(&mut self, entry: Entry, name: String) -> Result<Puzzle> {
        let puzzle = entry.grid.map_err(Error::new).and_then(|(shape, mut grid)| {
            let rules = self.by_side.entry(shape.rows).or_insert_with(|| {
                let mut spec = Spec::of_family(Family::Sudoku, shape.rows)?;
                self.options.apply(&mut spec, None)?;
                Ok((Arc::new(spec.rules()?), spec.givens))
            });
            let (rules, givens) = rules.clone()?;
            add_givens(&mut grid, givens, shape)?;
            Puzzle::new(name, rules, grid)
        });
        puzzle.at(format_args!("line {}", entry.line))
    }
}

impl FromStr for Puzzle {
    type Err = Error;

    /// Reads a preset, a family with its side, or the text of one sudoku. It opens no file.
    fn from_str(text: &str) -> Result<Self> {
        match Spec::named(text)? {
            Some(spec) => spec.build(text.into()),
            None => PuzzleOptions::default().of_text(text, "sudoku".into()),
        }
    }
}

impl Puzzle {
    /// Reads the text of a puzzle file, which can state any puzzle.
    ///
    /// # Errors
    ///
    /// If the text is not a puzzle file, or its options do not fit together.
    pub fn from_toml(name: &str, text: &str) -> Result<Self, Error> {
        PuzzleOptions::default().of_toml(text, name.into())
    }
}
