//! From a word to its puzzles: a name, a puzzle file, or sudoku in any form.

use std::io::Read;
use std::iter::{once, once_with};
use std::path::Path;
use std::str::FromStr;

use itertools::Itertools;

use super::options::PuzzleOptions;
use super::puzzles::{Invalid, Items, Puzzles, ReadProgress};
use super::sudoku;
use crate::base::error::{At, Error, Result, fail, quoted};
use crate::base::words::printable;
use crate::input::file::{data_of_link, givens, puzzle_file};
use crate::input::paths;
use crate::input::text::decode;
use crate::puzzle::{Puzzle, names};

impl PuzzleOptions {
    /// The puzzles of some sources, in order. A source is a preset, a family with its side, a `.toml`
    /// puzzle file, a file of sudoku, `FILE:LINE` for one of those, `-` for standard input, or the text of
    /// a sudoku. In a path, `*` and `?` match several files. A file of sudoku is read only as its puzzles are
    /// asked for.
    ///
    /// ```
    /// use pt_solve::PuzzleOptions;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("three.txt");
    /// # let path = path.to_str().unwrap();
    /// std::fs::write(path, "1..4.4..2..1....\n1..4.4..2..1\n.2.43.1..1.34..1\n")?;
    /// let (good, bad): (Vec<_>, Vec<_>) = PuzzleOptions::new().open(&[path])?.partition(Result::is_ok);
    /// assert_eq!((good.len(), bad.len()), (2, 1));
    /// # Ok::<(), pt_solve::Error>(())
    /// ```
    ///
    /// Fails if a source is none of these, or is a single puzzle that cannot be read or does not fit the options.
    pub fn open(&self, sources: &[impl AsRef<str>]) -> Result<Puzzles, Error> {
        let expanded = sources.iter().flat_map(|own| expanded(own.as_ref()));
        let expanded = expanded.collect_vec();
        let sources = expanded.iter().map(String::as_str).collect_vec();
        let size = |source: &&str| {
            let file = std::fs::metadata(source).ok()?;
            file.is_file().then_some(file.len())
        };
        let read_progress = ReadProgress {
            bytes: sources.iter().map(size).sum(),
            ..ReadProgress::default()
        };
        let mut all = Vec::new();
        for (index, source) in sources.iter().enumerate() {
            let items = match self.items(source, &as_typed(&sources, index), &read_progress) {
                // As in a file, one bad sudoku does not stop the others.
                Err(error) if sources.len() > 1 && is_sudoku(source) => {
                    let name = printable(source) + &self.suffix();
                    Box::new(once(Err(Invalid { name, error })))
                }
                items => items?,
            };
            all.push(items);
        }
        let items = Box::new(all.into_iter().flatten());
        Ok(Puzzles::new(items, read_progress, sources == ["-"]))
    }

    /// The puzzle of a source that must hold just one.
    /// Fails as [`PuzzleOptions::open`], and if there are several puzzles or one that cannot be read.
    pub fn open_one(&self, source: &str) -> Result<Puzzle, Error> {
        match self.open(&[source])?.exactly_one() {
            Ok(item) => item.map_err(|invalid| invalid.error),
            Err(_) => fail!(
                "{source} holds several puzzles; pick the one that starts on a line, as in {source}:1"
            ),
        }
    }

    /// The sudoku that these rows would be in a file. `None` and 0 are blanks.
    /// Fails if they are no sudoku, or it does not fit the options.
    pub fn open_rows(&self, rows: &[Vec<Option<i64>>]) -> Result<Puzzle, Error> {
        sudoku::of_rows(self, rows)
    }

    /// `typed` is the source with any neighbour that may be part of its name.
    fn items(&self, source: &str, typed: &str, read_progress: &ReadProgress) -> Result<Items> {
        // The quote that keeps a name text in a CSV.
        let source = source
            .strip_prefix('\'')
            .filter(|_| !Path::new(source).exists())
            .unwrap_or(source);
        let path = Path::new(source);
        let name = printable(source) + &self.suffix();
        let one = |puzzle: Result<Puzzle>| Ok(Box::new(once(Ok(puzzle.at(source)?))) as Items);
        match names::spec(source) {
            Ok(Some(spec)) => return one(self.build(name, spec.into())),
            Err(error) if !path.exists() => return one(Err(error)),
            _ => {}
        }
        let extension = path.extension().unwrap_or_default();
        if extension.eq_ignore_ascii_case("toml") {
            return one(self.of_toml(&decode::read(path)?, name));
        }
        let (file, line) = if source == "-" || path.exists() {
            (source.to_owned(), None)
        } else if let Some((file, line)) = file_and_line(source) {
            (file.to_owned(), Some(line))
        } else if is_grid(source) || data_of_link(source).is_some() {
            return one(sudoku::of_text(self, source, name));
        } else if source.contains("://") {
            fail!(
                "{}: nothing is fetched, and this link does not hold its puzzle; use the long link, with ?load= or /fpuzzles",
                quoted(source)
            );
        } else {
            return Err(names::unknown(source, typed, "preset, family or file"));
        };
        let options = self.clone();
        let bytes_read = read_progress.bytes_read.clone();
        let read = move || sudoku::of_file(options, &file, line, bytes_read);
        Ok(Box::new(once_with(read).flatten()))
    }

    fn of_toml(&self, text: &str, name: String) -> Result<Puzzle> {
        self.build(name, puzzle_file::parse(text)?)
    }
}

/// The files that a source matches. A sudoku may have `*` or `?` for its blanks, and is no pattern.
fn expanded(source: &str) -> Vec<String> {
    let is_of_path = |c: char| c.is_alphabetic() || "/\\".contains(c);
    if is_grid(source) && !source.contains(is_of_path) || source.contains("://") {
        return vec![source.into()];
    }
    let paths = paths::expanded(Path::new(source)).into_iter();
    paths.map(|path| path.display().to_string()).collect()
}

/// A source together with its neighbour, where a space has parted a name from its size: `magic 10`.
fn as_typed(sources: &[&str], index: usize) -> String {
    let is_size = |word: &&str| word.len() < 10 && word.starts_with(|c: char| c.is_ascii_digit());
    if index > 0 && is_size(&sources[index]) {
        sources[index - 1..=index].join(" ")
    } else if sources.get(index + 1).is_some_and(is_size) {
        sources[index..=index + 1].join(" ")
    } else {
        sources[index].into()
    }
}

fn file_and_line(source: &str) -> Option<(&str, usize)> {
    let (file, line) = source.rsplit_once(':')?;
    let line = line.parse().ok()?;
    Path::new(file).is_file().then_some((file, line))
}

/// Whether a source is the text of a sudoku, good or bad.
pub fn is_sudoku(source: &str) -> bool {
    is_grid(source) && !source.contains(['/', '\\']) && !Path::new(source).exists()
}

/// Whether a word that names no file is meant as a sudoku: one of 4x4 or more that is mostly digits and
/// blanks, or one of 16x16 or more, which may be all letters.
fn is_grid(word: &str) -> bool {
    let is_cell = |c: char| c.is_ascii_digit() || ".-_*?xX".contains(c);
    let cells = word.matches(is_cell).count();
    word.len() >= 4 * 4 && 2 * cells > word.len() || word.len() >= 16 * 16
}

impl FromStr for Puzzle {
    type Err = Error;

    /// Reads a preset, a family with its side, or the text of one sudoku. It opens no file.
    fn from_str(text: &str) -> Result<Self> {
        match names::spec(text)? {
            Some(spec) => Puzzle::of_spec(text.into(), spec),
            None => sudoku::of_text(&PuzzleOptions::new(), text, "sudoku".into()),
        }
    }
}

impl Puzzle {
    /// Reads the text of a puzzle file, which can state any puzzle.
    /// Fails if the text is not a puzzle file, or its options do not fit together.
    pub fn from_toml(name: &str, text: &str) -> Result<Self, Error> {
        PuzzleOptions::new().of_toml(text, name.into())
    }

    /// Reads a filled grid of this puzzle's shape, for [`Puzzle::check`]; `-` is standard input.
    /// Fails if the file does not hold exactly one such grid. The text of a grid may stand in place of a path.
    pub fn read_grid(&self, path: impl AsRef<Path>) -> Result<Vec<i64>, Error> {
        let path = path.as_ref();
        let text = givens::file_or_text(path, &self.structure.spec)?;
        let parsed = givens::filled(&text, &self.structure.spec);
        parsed
            .and_then(|parsed| givens::whole(parsed, &self.structure))
            .at(path.display())
    }

    /// As [`Puzzle::read_grid`], from rows. `None` is a blank. Numbers that can be values are read as such, and others as labels.
    /// Fails if they have another shape than the puzzle, or a blank.
    pub fn read_rows(&self, rows: &[Vec<Option<i64>>]) -> Result<Vec<i64>, Error> {
        givens::whole(
            givens::filled_rows(rows, &self.structure.spec)?,
            &self.structure,
        )
    }

    /// Reads a file of such grids, for [`Solver::fit`](crate::Solver::fit); `-` is standard input. Their text may
    /// stand in place of a path. Fails if it holds none, or one that cannot be read, changes a given, or has other values than the puzzle.
    pub fn read_grids(&self, path: impl AsRef<Path>) -> Result<Vec<Vec<i64>>, Error> {
        let path = path.as_ref();
        let (input, name): (Box<dyn Read>, _) =
            match givens::text_for_path(path, &self.structure.spec) {
                Some(text) => (Box::new(text.as_bytes()), "the grids".into()),
                None => (decode::open(path)?, path.to_string_lossy()),
            };
        let grids = givens::all_filled(input, self).at(&name)?;
        if grids.is_empty() {
            fail!("{name}: no grid found");
        }
        Ok(grids)
    }
}
