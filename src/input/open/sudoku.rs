//! Makes puzzles of the grids in a text or file of sudoku.

use std::collections::BTreeMap;
use std::iter::once;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::options::{NamedGrid, PuzzleOptions};
use super::overlay::{self, Annotator};
use super::puzzles::{Invalid, Items, ReadProgress};
use crate::base::error::{At, Error, Result, fail};
use crate::base::words::printable;
use crate::input::file::entries::Entries;
use crate::input::grid::expected::Expected;
use crate::input::grid::overlapping;
use crate::input::grid::parsed::{Entry, ParsedGrid};
use crate::input::grid::rows::{self, Row};
use crate::input::grid::table::WHAT_TO_SAVE;
use crate::input::text::decode;
use crate::input::text::spellings::Spellings;
use crate::puzzle::{Family, Property, Puzzle, Shape, Spec, StatedRule, Structure};

pub fn of_text(options: &PuzzleOptions, text: &str, name: String) -> Result<Puzzle> {
    let entries = entries_of(text, options.sudoku_of_values()?.as_ref())?;
    match entries.into_iter().exactly_one() {
        Ok(entry) => SudokuBuilder::new(options.clone(), "the sudoku").puzzle(entry?, name),
        Err(_) => fail!("expected a preset, a family or exactly one sudoku"),
    }
}

fn entries_of(text: &str, spec: Option<&Spec>) -> Result<Vec<Result<Entry>>> {
    reading(spec, |expected| {
        Ok(Entries::new(text.as_bytes(), expected, false).collect())
    })
}

/// Calls `read` with what a sudoku is read as, under the spec of [`PuzzleOptions::sudoku_of_values`].
fn reading<T>(spec: Option<&Spec>, read: impl FnOnce(Expected) -> Result<T>) -> Result<T> {
    let spellings = spec.map(Spellings::new).transpose()?.flatten();
    read(Expected {
        spec: spec.filter(|spec| !spec.has_usual_digits()),
        spellings: spellings.as_ref(),
        ..Expected::default()
    })
}

/// A file in the usual digits is read only as its entries are asked for.
fn entries_of_file(
    options: &PuzzleOptions,
    file: &str,
    read_progress: ReadProgress,
) -> Result<Box<dyn Iterator<Item = Result<Entry>> + Send>> {
    let path = Path::new(file);
    if let Some(spec) = options.sudoku_of_values()? {
        return Ok(Box::new(
            entries_of(&decode::read(path)?, Some(&spec))
                .at(file)?
                .into_iter(),
        ));
    }
    let input = decode::open_counted(path, read_progress.bytes_read)?;
    Ok(Box::new(Entries::new(
        input,
        Expected::default(),
        file == "-",
    )))
}

pub fn of_rows(options: &PuzzleOptions, rows: &[Row]) -> Result<Puzzle> {
    let parsed = reading(options.sudoku_of_values()?.as_ref(), |expected| {
        rows::parsed(rows, expected)
    })?;
    let name = rows::name(&parsed.cells) + &options.suffix();
    SudokuBuilder::new(options.clone(), "the sudoku").make(parsed, name)
}

/// A file's only puzzle goes by the file's name, and one of many by `FILE:LINE`. With `only`, there is
/// just the puzzle that starts on that line.
pub fn of_file(
    options: PuzzleOptions,
    file: &str,
    only: Option<usize>,
    read_progress: ReadProgress,
) -> Items {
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
    let entries = match entries_of_file(&options, file, read_progress) {
        Ok(entries) => entries,
        Err(error) => return unreadable(error),
    };
    let is_wanted = move |entry: &Result<Entry>| match (only, entry) {
        (Some(line), Ok(entry)) => entry.line == line,
        _ => true,
    };
    let most = if only.is_some() { 1 } else { usize::MAX };
    let mut entries = entries.filter(is_wanted).take(most).peekable();
    let Some(first) = entries.next() else {
        let place = only.map_or(format!("in it; {WHAT_TO_SAVE}"), |line| {
            format!("that starts on line {line}")
        });
        return unreadable(Error::new(format!("{label}: found no puzzle {place}")));
    };
    // Standard input is not read ahead: its writer may be waiting for the first answer.
    let numbered = is_stdin || only.is_some() || entries.peek().is_some();
    let suffix = options.suffix();
    let mut builder = SudokuBuilder::new(options, &label);
    Box::new(once(first).chain(entries).map(move |entry| {
        let name = match &entry {
            Ok(entry) if numbered => format!("{label}:{}{suffix}", entry.line),
            _ => format!("{label}{suffix}"),
        };
        let puzzle = entry.and_then(|entry| builder.puzzle(entry, name.clone()));
        puzzle.at(&label).map_err(|error| Invalid { name, error })
    }))
}

/// The most structures that are kept for reuse. In a file of jigsaws, each puzzle has its own.
const MOST_KEPT: usize = 16;

/// All that a grid says about the structure of its puzzle.
type StructureKey = (
    Shape,
    Option<Shape>,
    Option<Vec<usize>>,
    Vec<Property>,
    Vec<StatedRule>,
    bool,
);

/// The puzzle that the options state, and the grids of their files.
type Stated = (Spec, Vec<NamedGrid>);

/// Makes puzzles of entries. Those with the same structure share it.
struct SudokuBuilder {
    options: PuzzleOptions,
    annotator: Annotator,
    /// For each side, and for whether it is a samurai's. So the files are read only once.
    by_side: BTreeMap<(usize, bool), Result<Stated>>,
    kept: Vec<(StructureKey, Arc<Structure>)>,
}

impl SudokuBuilder {
    fn new(options: PuzzleOptions, source: &str) -> Self {
        Self {
            annotator: options.annotator(source),
            options,
            by_side: BTreeMap::new(),
            kept: Vec::new(),
        }
    }

    fn puzzle(&mut self, entry: Entry, name: String) -> Result<Puzzle> {
        entry.read(|parsed| self.make(parsed, name))
    }

    fn make(&mut self, parsed: ParsedGrid, name: String) -> Result<Puzzle> {
        let side = parsed.shape.rows;
        let is_samurai = overlapping::is_samurai(&parsed);
        if !is_samurai && overlapping::may_be_several(&parsed) {
            fail!(
                "this is no {} sudoku, as it has no digit above 9 and some repeat in a row; if it is sudoku that overlap, give their top left cells as sudokus in a .toml file",
                parsed.shape
            );
        }
        let stated = self.by_side.entry((side, is_samurai)).or_insert_with(|| {
            let mut spec = if is_samurai {
                overlapping::samurai()
            } else {
                Spec::of_family(Family::Sudoku, side)?
            };
            let more = self.options.apply(&mut spec)?;
            Ok((spec, more))
        });
        let (spec, more) = stated.as_ref().map_err(Error::clone)?;
        let grids = || more.iter().map(|(_, grid)| grid).chain([&parsed]);

        let key = (
            parsed.shape,
            parsed.boxes,
            parsed.regions.clone(),
            parsed.with.clone(),
            parsed.rules.clone(),
            is_samurai,
        );
        let structure = match self.kept.iter().find(|(own, _)| *own == key) {
            Some((_, structure)) => structure.clone(),
            None => {
                let mut spec = spec.clone();
                for parsed in grids() {
                    overlay::add_rules(&mut spec, parsed)?;
                }
                let structure = Arc::new(Structure::new(spec)?);
                self.kept.truncate(MOST_KEPT - 1);
                self.kept.insert(0, (key, structure.clone()));
                structure
            }
        };
        overlay::check_same_start(grids())?;
        let mut givens = vec![None; parsed.cells.len()];
        for parsed in grids() {
            self.options.check(parsed, &structure.spec)?;
            parsed.check_symbols(&structure)?;
            overlay::add_givens(&mut givens, &parsed.cells, parsed.shape)?;
        }
        let mut puzzle = Puzzle::new(name, structure, givens)?;
        for (file, grid) in more {
            self.annotator.annotate(&mut puzzle, grid, Some(file));
        }
        self.annotator.annotate(&mut puzzle, &parsed, None);
        self.annotator.note_assumed_boxes(&mut puzzle, &parsed);
        Ok(puzzle)
    }
}
