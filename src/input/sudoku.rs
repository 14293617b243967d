//! Makes puzzles of the grids in a text or file of sudoku.

use std::collections::BTreeMap;
use std::iter::once;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::options::PuzzleOptions;
use super::puzzles::{Invalid, Items, Meter};
use super::sheet::{Entry, Sheet};
use super::sheets::Sheets;
use super::statement::{self, Annotator};
use super::symbols::Expect;
use super::table::WHAT_TO_SAVE;
use super::text;
use crate::error::{At, Error, Result, fail};
use crate::puzzle::family::{Family, Property};
use crate::puzzle::spec::Spec;
use crate::puzzle::{Puzzle, Rules, Shape};
use crate::words::printable;

pub fn of_text(options: &PuzzleOptions, text: &str, name: String) -> Result<Puzzle> {
    match Sheets::new(text.as_bytes(), Expect::Sudoku, false).exactly_one() {
        Ok(entry) => Maker::new(options.clone(), "the sudoku").puzzle(entry?, name),
        Err(_) => fail!("expected a preset, a family or exactly one sudoku"),
    }
}

pub fn of_sheet(options: &PuzzleOptions, sheet: Sheet, name: String) -> Result<Puzzle> {
    Maker::new(options.clone(), "the sudoku").make(sheet, name)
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
        Ok(input) => Sheets::new(input, Expect::Sudoku, is_stdin),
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
    let mut maker = Maker::new(options, &label);
    Box::new(once(first).chain(entries).map(move |entry| {
        let name = match &entry {
            Ok(entry) if numbered => format!("{label}:{}{suffix}", entry.line),
            _ => format!("{label}{suffix}"),
        };
        let puzzle = entry.and_then(|entry| maker.puzzle(entry, name.clone()));
        puzzle.at(&label).map_err(|error| Invalid { name, error })
    }))
}

/// The most sets of rules that are kept for reuse. In a file of jigsaws, each puzzle has its own.
const MOST_KEPT: usize = 16;

/// All that a sheet says about its rules.
type RulesKey = (Shape, Option<Shape>, Option<Vec<usize>>, Vec<Property>);

/// Makes puzzles of entries. Those with the same rules share them.
struct Maker {
    options: PuzzleOptions,
    annotator: Annotator,
    /// For each side, the puzzle that the options state, and their givens. Their files are read only once.
    by_side: BTreeMap<usize, Result<(Spec, Option<Sheet>)>>,
    kept: Vec<(RulesKey, Arc<Rules>)>,
}

impl Maker {
    fn new(options: PuzzleOptions, source: &str) -> Self {
        Self {
            options,
            annotator: Annotator::new(source),
            by_side: BTreeMap::new(),
            kept: Vec::new(),
        }
    }

    fn puzzle(&mut self, entry: Entry, name: String) -> Result<Puzzle> {
        let puzzle = entry
            .sheet
            .map_err(Error::new)
            .and_then(|sheet| self.make(*sheet, name));
        puzzle.at(format_args!("line {}", entry.line))
    }

    fn make(&mut self, sheet: Sheet, name: String) -> Result<Puzzle> {
        let side = sheet.shape.rows;
        let stated = self.by_side.entry(side).or_insert_with(|| {
            let mut spec = Spec::of_family(Family::Sudoku, side)?;
            self.options.apply(&mut spec)?;
            let more = self.options.sheet(&spec)?.map(|(_, sheet)| sheet);
            Ok((spec, more))
        });
        let (spec, more) = stated.as_ref().map_err(Error::clone)?;
        let sheets = || more.iter().chain([&sheet]);

        let key = (
            sheet.shape,
            sheet.boxes,
            sheet.regions.clone(),
            sheet.with.clone(),
        );
        let rules = match self.kept.iter().find(|(own, _)| *own == key) {
            Some((_, rules)) => rules.clone(),
            None => {
                let mut spec = spec.clone();
                for sheet in sheets() {
                    statement::add_rules(&mut spec, sheet)?;
                }
                let rules = Arc::new(Rules::new(spec)?);
                self.kept.truncate(MOST_KEPT - 1);
                self.kept.insert(0, (key, rules.clone()));
                rules
            }
        };
        let mut givens = vec![None; sheet.cells.len()];
        for sheet in sheets() {
            statement::check(sheet, &rules.spec)?;
            statement::add_givens(&mut givens, &sheet.cells, sheet.shape)?;
        }
        let mut puzzle = Puzzle::new(name, rules, givens)?;
        for sheet in sheets() {
            self.annotator.annotate(&mut puzzle, sheet);
        }
        self.annotator.note_assumed_boxes(&mut puzzle);
        Ok(puzzle)
    }
}
