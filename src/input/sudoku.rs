//! Makes puzzles of the grids in a text or file of sudoku.

use std::collections::BTreeMap;
use std::iter::once;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::entries::Entries;
use super::options::PuzzleOptions;
use super::puzzles::{Invalid, Items, Meter};
use super::symbols::Expect;
use super::table::Entry;
use super::{givens, text};
use crate::error::{At, Error, Result, fail};
use crate::puzzle::family::Family;
use crate::puzzle::spec::Spec;
use crate::puzzle::{Grid, Puzzle, Rules};
use crate::words::printable;

pub fn of_text(options: &PuzzleOptions, text: &str, name: String) -> Result<Puzzle> {
    match Entries::new(text.as_bytes(), Expect::Sudoku).exactly_one() {
        Ok(entry) => Maker::new(options.clone()).puzzle(entry?, name),
        Err(_) => fail!("expected a preset, a family or exactly one sudoku"),
    }
}

/// A file's only puzzle goes by the file's name, and one of many by `FILE:LINE`. With `only`, there is
/// just the puzzle that starts on that line.
pub fn of_file(options: PuzzleOptions, file: &str, only: Option<usize>, meter: Meter) -> Items {
    let is_stdin = file == "-";
    let label = if is_stdin {
        "stdin".into()
    } else {
        printable(file)
    };
    let unreadable = |error: Error| {
        Box::new(once(Err(Invalid {
            name: label.clone(),
            error,
        })))
    };
    let entries = match text::open_counted(Path::new(file), meter.bytes_read) {
        Ok(input) => Entries::new(input, Expect::Sudoku),
        Err(error) => return unreadable(error),
    };
    let is_wanted = move |entry: &Result<Entry>| match (only, entry) {
        (Some(line), Ok(entry)) => entry.line == line,
        _ => true,
    };
    let most = if only.is_some() { 1 } else { usize::MAX };
    let mut entries = entries.filter(is_wanted).take(most).peekable();
    let Some(first) = entries.next() else {
        let place = only.map_or("in it".into(), |line| format!("that starts on line {line}"));
        return unreadable(Error::new(format!("{label}: found no puzzle {place}")));
    };
    // Standard input is not read ahead: its writer may be waiting for the first answer.
    let numbered = is_stdin || only.is_some() || entries.peek().is_some();
    let suffix = options.suffix();
    let mut maker = Maker::new(options);
    Box::new(once(first).chain(entries).map(move |entry| {
        let name = match &entry {
            Ok(entry) if numbered => format!("{label}:{}{suffix}", entry.line),
            _ => format!("{label}{suffix}"),
        };
        let puzzle = entry.and_then(|entry| maker.puzzle(entry, name.clone()));
        puzzle.at(&label).map_err(|error| Invalid { name, error })
    }))
}

/// Keeps one set of rules for each side, with the givens of the options.
struct Maker {
    options: PuzzleOptions,
    by_side: BTreeMap<usize, Result<(Arc<Rules>, Grid)>>,
}

impl Maker {
    fn new(options: PuzzleOptions) -> Self {
        Self {
            options,
            by_side: BTreeMap::new(),
        }
    }

    fn puzzle(&mut self, entry: Entry, name: String) -> Result<Puzzle> {
        let puzzle = entry
            .grid
            .map_err(Error::new)
            .and_then(|(shape, mut grid)| {
                let rules = self.by_side.entry(shape.rows).or_insert_with(|| {
                    let mut spec = Spec::of_family(Family::Sudoku, shape.rows)?;
                    self.options.apply(&mut spec, None)?;
                    Ok((Arc::new(spec.rules()?), spec.givens))
                });
                let (rules, more) = rules.as_ref().map_err(Error::clone)?;
                givens::add(&mut grid, more, shape)?;
                Puzzle::new(name, rules.clone(), grid)
            });
        puzzle.at(format_args!("line {}", entry.line))
    }
}
