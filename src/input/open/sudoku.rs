//! Makes puzzles of the grids in a text or file of sudoku.

use std::collections::BTreeMap;
use std::iter::once;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use itertools::Itertools;

use super::notes::Annotator;
use super::options::PuzzleOptions;
use super::overlay;
use super::puzzles::{Invalid, Items};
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
use crate::puzzle::{Family, Puzzle, Spec, Structure};

/// The most structures that are kept for reuse. In a file of jigsaws, each puzzle has its own.
const MOST_KEPT: usize = 16;

pub fn of_text(options: &PuzzleOptions, text: &str, name: String) -> Result<Puzzle> {
    let entries = entries_of(text, options.sudoku_of_values()?)?;
    let Ok(entry) = entries.into_iter().exactly_one() else {
        fail!("expected a preset, a family or exactly one sudoku");
    };
    entry?.read(|parsed| SudokuBuilder::new(options.clone(), "the sudoku").make(parsed, name))
}

fn entries_of(text: &str, spec: Option<Spec>) -> Result<Vec<Result<Entry>>> {
    reading(spec, |expected| {
        Ok(Entries::new(text.as_bytes(), expected, false).collect())
    })
}

/// Calls `read` with what a sudoku is read as, under the spec of [`PuzzleOptions::sudoku_of_values`].
fn reading<T>(spec: Option<Spec>, read: impl FnOnce(Expected) -> Result<T>) -> Result<T> {
    let spellings = spec.as_ref().map(Spellings::new).transpose()?.flatten();
    read(Expected {
        spec: spec.as_ref().filter(|spec| !spec.has_usual_digits()),
        spellings: spellings.as_ref(),
        ..Expected::default()
    })
}

/// A file in the usual digits is read only as its entries are asked for.
fn entries_of_file(
    options: &PuzzleOptions,
    file: &str,
    bytes_read: Arc<AtomicU64>,
) -> Result<Box<dyn Iterator<Item = Result<Entry>> + Send>> {
    let path = Path::new(file);
    if let spec @ Some(_) = options.sudoku_of_values()? {
        let entries = entries_of(&decode::read(path)?, spec).at(file)?;
        return Ok(Box::new(entries.into_iter()));
    }
    let input = decode::open_counted(path, bytes_read)?;
    let entries = Entries::new(input, Expected::default(), file == "-");
    Ok(Box::new(entries))
}

pub fn of_rows(options: &PuzzleOptions, rows: &[Row]) -> Result<Puzzle> {
    let spec = options.sudoku_of_values()?;
    let parsed = reading(spec, |expected| rows::parsed(rows, expected))?;
    let name = rows::name(&parsed.cells) + &options.suffix();
    SudokuBuilder::new(options.clone(), "the sudoku").make(parsed, name)
}

/// A file's only puzzle goes by the file's name, and one of many by `FILE:LINE`. With `only`, there is
/// just the puzzle that starts on that line.
pub fn of_file(
    options: PuzzleOptions,
    file: &str,
    only: Option<usize>,
    bytes_read: Arc<AtomicU64>,
) -> Items {
    let is_stdin = file == "-";
    let label = printable(if is_stdin { "stdin" } else { file });
    let unreadable = |name, error| Box::new(once(Err(Invalid { name, error })));
    let entries = match entries_of_file(&options, file, bytes_read) {
        Ok(entries) => entries,
        Err(error) => return unreadable(label, error),
    };
    let is_wanted = move |entry: &Result<Entry>| match (only, entry) {
        (Some(line), Ok(entry)) => entry.line == line,
        _ => true,
    };
    let most = if only.is_some() { 1 } else { usize::MAX };
    let mut entries = entries.filter(is_wanted).take(most).peekable();
    let Some(first) = entries.next() else {
        let cause = match only {
            Some(line) => format!("{label}: found no puzzle that starts on line {line}"),
            None => format!("{label}: found no puzzle in it; {WHAT_TO_SAVE}"),
        };
        return unreadable(label, Error::new(cause));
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
        let puzzle = entry.and_then(|own| own.read(|parsed| builder.make(parsed, name.clone())));
        puzzle.at(&label).map_err(|error| Invalid { name, error })
    }))
}

/// Whether two grids say the same of the structure of their puzzles.
fn are_alike(a: &ParsedGrid, b: &ParsedGrid) -> bool {
    (a.shape, a.boxes, &a.regions, &a.with, &a.rules)
        == (b.shape, b.boxes, &b.regions, &b.with, &b.rules)
}

/// The puzzle that the options state, and the grids of their files.
type Stated = (Spec, Vec<ParsedGrid>);

/// Makes puzzles of entries. Those with the same structure share it.
struct SudokuBuilder {
    options: PuzzleOptions,
    annotator: Annotator,
    /// For each side, and for whether it is a samurai's. So the files are read only once.
    by_side: BTreeMap<(usize, bool), Result<Stated>>,
    /// The latest structures, each after the grid that it was made for.
    kept: Vec<(ParsedGrid, Arc<Structure>)>,
}

impl SudokuBuilder {
    fn new(options: PuzzleOptions, source: &str) -> Self {
        Self {
            annotator: Annotator::new(source, options.ignores_unused),
            options,
            by_side: BTreeMap::new(),
            kept: Vec::new(),
        }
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
            let mut spec = match is_samurai {
                true => overlapping::samurai(),
                false => Spec::of_family(Family::Sudoku, side)?,
            };
            let of_options = self.options.apply(&mut spec)?;
            Ok((spec, of_options))
        });
        let (spec, of_options) = stated.as_ref().map_err(Error::clone)?;
        let grids = of_options.iter().chain([&parsed]).collect_vec();
        let suits = |(grid, structure): &&(ParsedGrid, Arc<Structure>)| {
            are_alike(grid, &parsed) && structure.spec.is_overlapping() == is_samurai
        };
        let structure = match self.kept.iter().find(suits) {
            Some((_, structure)) => structure.clone(),
            None => {
                let mut spec = spec.clone();
                overlay::each(&grids, |parsed| overlay::add_rules(&mut spec, parsed))?;
                let structure = Arc::new(Structure::new(spec)?);
                self.kept.truncate(MOST_KEPT - 1);
                self.kept.insert(0, (parsed.clone(), structure.clone()));
                structure
            }
        };
        let givens = overlay::givens(&structure.spec, &grids, self.options.ignores_unused)?;
        let mut puzzle = Puzzle::new(name, structure, givens)?;
        let annotator = &mut self.annotator;
        annotator.note_rules(&mut puzzle);
        overlay::each(&grids, |parsed| annotator.annotate(&mut puzzle, parsed))?;
        Ok(puzzle)
    }
}
