//! Groups the lines of a file into grids and the text around them, holding only a few lines at a time.

use std::collections::VecDeque;

use itertools::Itertools;

use super::asides::{explained, marked_cells, mistyped_cells, unused_in_comment};
use crate::base::error::quoted;
use crate::base::limits;
use crate::input::grid::parsed::Entry;
use crate::input::grid::symbols::Expected;
use crate::input::grid::{one_line, table};
use crate::input::text::columns::Columns;
use crate::input::text::line::{Kind, Line};
use crate::input::text::remarks::{self, Concern, HOW_TO_STATE, Remark};
use crate::input::text::rule_words;
use crate::input::text::unused::{Unused, is_id_or_rating};

/// At most this many rows without a blank line are held. Then the grids among them are passed on.
const MOST_ROWS: usize = 8 * limits::SIDE;
/// Rows of labels or padding that a whole grid may still lack.
const MOST_LACKING_ROWS: usize = 4;

pub enum Piece {
    Entry(Entry),
    /// Text between one-line puzzles, as a bad entry.
    Stray(Entry),
    Remark(Remark),
    /// It concerns the puzzle before it, and all after it.
    Unused(Unused),
}

pub struct LineGrouper<'a> {
    expected: Expected<'a>,
    pub ready: VecDeque<Piece>,
    /// Rows that make no grid yet, and where the last paragraph of them starts.
    rows: Vec<Line>,
    paragraph: usize,
    /// A list that opened on a line of its own, and goes on with one cell a line.
    list: Option<(usize, String)>,
    /// Whether a title came before the first grid, and whether that grid has come.
    titled: bool,
    started: bool,
    /// Text after a puzzle, in a file without titles. It is reported as a bad entry if another one-line puzzle
    /// follows.
    stray: Vec<Entry>,
    /// The last title, until a puzzle follows. It may be the header of a CSV.
    header: Option<(usize, String)>,
    columns: Option<Columns>,
    /// What the rows so far hold besides their cells.
    unused_in_rows: Unused,
}

impl<'a> LineGrouper<'a> {
    pub fn new(expected: Expected<'a>) -> Self {
        Self {
            expected,
            ready: VecDeque::new(),
            rows: Vec::new(),
            paragraph: 0,
            list: None,
            titled: false,
            started: false,
            stray: Vec::new(),
            header: None,
            columns: None,
            unused_in_rows: Unused::default(),
        }
    }

    /// Whether lines have been taken that make nothing yet.
    pub fn is_midway(&self) -> bool {
        !self.rows.is_empty() || self.list.is_some()
    }

    /// Makes what can be made of the lines so far.
    pub fn flush(&mut self) {
        if self.list.is_some() {
            self.take(0, "]");
        }
        self.end_paragraph();
        self.finish(self.rows.len());
        self.pass_on_title();
    }

    pub fn take(&mut self, number: usize, raw: &str) {
        if matches!(self.expected, Expected::Sudoku)
            && !self.is_midway()
            && self.stray.is_empty()
            && let Some(entry) = one_line::read_plain(number, raw)
        {
            return self.add([entry]);
        }
        if raw.trim() == "[" {
            self.list = Some((number, "[".into()));
            return;
        }
        let line = match self.list.take() {
            Some((start, list)) if raw.contains(']') || list.len() > limits::LINE_BYTES => {
                Line::new(start, &(list + raw))
            }
            Some((start, list)) => {
                self.list = Some((start, list + raw));
                return;
            }
            None => Line::new(number, raw),
        };
        let kind = line.kind();
        if kind != Kind::Ignored
            && let Some(entry) = one_line::read(&line, self.expected, false)
        {
            self.finish(self.rows.len());
            self.ready.extend(self.stray.drain(..).map(Piece::Stray));
            return self.take_one_line(entry, &line, raw);
        }
        match kind {
            // A closing bracket is not the blank line between two grids.
            Kind::Gap if raw.trim() == "]" => {}
            Kind::Gap => self.end_paragraph(),
            Kind::Ignored if line.is_comment() => {
                self.end_paragraph();
                self.remark(Remark::of_aside(number, raw));
                self.unused(unused_in_comment(number, raw));
            }
            Kind::Ignored => self.unused(Unused::of_drawing(number, &line.text)),
            Kind::Title => self.take_title(number, raw),
            Kind::Row if self.expected.is_sudoku() && rule_words::has_cell_name(&line.text) => {
                self.finish(self.rows.len());
                self.remark(Some(Remark::new(number, raw, Concern::StatesRule(None))));
                self.unused(Unused::of_text(number, raw));
            }
            Kind::Row if self.expected.is_sudoku() && rule_words::lists_cage_sums(raw) => {
                self.finish(self.rows.len());
                self.add([Entry::fault(
                    number,
                    format!("these sums of cages are not read; {HOW_TO_STATE}"),
                )]);
            }
            Kind::Row => {
                if let Some(start) = raw.find(" # ") {
                    self.remark(Remark::of_aside(number, &raw[start..]));
                    self.unused_in_rows
                        .add(&Unused::of_text(number, &raw[start..]));
                }
                self.unused_in_rows.add(&marked_cells(&line, raw));
                self.take_row(line);
            }
        }
    }

    fn add(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.pass_on_title();
        for mut entry in entries {
            entry.add_unused(&self.unused_in_rows);
            self.started = true;
            self.ready.push_back(Piece::Entry(entry));
        }
    }

    fn remark(&mut self, remark: Option<Remark>) {
        self.ready.extend(remark.map(Piece::Remark));
    }

    fn unused(&mut self, unused: Unused) {
        if !unused.items().is_empty() {
            self.ready.push_back(Piece::Unused(unused));
        }
    }

    /// The last title is no header of a CSV.
    fn pass_on_title(&mut self) {
        if let Some((number, title)) = self.header.take() {
            self.unused(Unused::of_text(number, &title));
        }
    }

    fn take_one_line(&mut self, mut entry: Entry, line: &Line, raw: &str) {
        let number = line.number;
        let Ok(parsed) = &entry.parsed else {
            entry.mistyped_cells = mistyped_cells(std::slice::from_ref(line));
            return self.add([entry]);
        };
        let cells = parsed.cells.len();
        let beside = one_line::beside(raw, cells);
        if beside.bytes().any(|byte| byte.is_ascii_alphabetic()) && !is_id_or_rating(&beside) {
            self.remark(Remark::of_aside(number, &beside));
        }
        let is_grid = |field: &str| one_line::is_grid(field, cells);
        if let Some((_, header)) = &self.header
            && let Some(columns) = Columns::new(header, raw, is_grid).filter(|_| !beside.is_empty())
        {
            self.columns = Some(columns);
            self.header = None;
        }
        let in_columns = self
            .columns
            .as_ref()
            .and_then(|columns| columns.unused(number, raw));
        entry.add_unused(&in_columns.unwrap_or_else(|| Unused::of_text(number, &beside)));
        entry.add_unused(&marked_cells(line, raw));
        self.add([entry]);
    }

    fn take_title(&mut self, number: usize, raw: &str) {
        self.finish(self.rows.len());
        self.pass_on_title();
        // Only the first line of a file can be a header.
        if self.started {
            self.unused(Unused::of_text(number, raw));
        } else {
            self.header = Some((number, raw.into()));
        }
        self.titled |= !self.started;
        let remark = Remark::of_title(number, raw);
        if !self.titled
            && !remarks::is_report(raw)
            && remark.is_none()
            && self.stray.len() < MOST_ROWS
        {
            let cause = format!("{} is not a puzzle", quoted(raw.trim()));
            self.stray.push(Entry::fault(number, cause));
        }
        self.remark(remark);
    }

    fn take_row(&mut self, line: Line) {
        self.stray.clear();
        self.rows.push(line);
        if self.rows.len() == MOST_ROWS
            && self
                .expected
                .shape()
                .is_none_or(|shape| shape.rows < MOST_ROWS)
        {
            let side = table::extent(&self.rows[..limits::SUDOKU_SIDE])
                .1
                .clamp(1, MOST_ROWS);
            self.finish(MOST_ROWS - MOST_ROWS % side);
        }
    }

    /// A blank line ends a grid if the grid is whole. Otherwise it may just part two bands of boxes.
    fn end_paragraph(&mut self) {
        if self.paragraph == self.rows.len() {
            return;
        }
        let (rows, width) = table::extent(&self.rows);
        let needed = self.expected.shape().map_or(width, |shape| shape.rows);
        let reading = (rows + MOST_LACKING_ROWS >= needed)
            .then(|| table::read(&self.rows, self.expected).ok())
            .flatten();
        if let Some(reading) = reading
            .filter(table::Reading::is_complete)
            .filter(|_| !self.is_ambiguous(&self.rows))
        {
            self.add(reading.entries);
            self.rows.clear();
            self.unused_in_rows = Unused::default();
        } else if rows > needed && self.paragraph > 0 {
            self.finish(self.paragraph);
            return self.end_paragraph();
        }
        self.paragraph = self.rows.len();
    }

    /// Sixteen lines of sixteen cells with no digit above 4 are one large sudoku, or sixteen small ones.
    fn is_ambiguous(&self, rows: &[Line]) -> bool {
        let is_small =
            |row| one_line::read(row, self.expected, true).is_some_and(|entry| entry.is_good());
        rows.len() > 1
            && rows.iter().all(is_small)
            && rows
                .iter()
                .any(|row| row.text.contains(['1', '2', '3', '4']))
    }

    /// Turns the first `count` rows into entries, good or bad.
    fn finish(&mut self, count: usize) {
        let rows = self.rows.drain(..count).collect_vec();
        self.paragraph = 0;
        if !rows.is_empty() {
            self.add(self.entries(&rows));
        }
        if self.rows.is_empty() {
            self.unused_in_rows = Unused::default();
        }
    }

    fn entries(&self, rows: &[Line]) -> Vec<Entry> {
        let fault = match table::read(rows, self.expected) {
            Ok(_) if self.is_ambiguous(rows) => {
                let cause = "these lines can be one large sudoku or many small ones; \
                             write small ones as rows and columns";
                return vec![Entry::fault(rows[0].number, cause)];
            }
            Ok(reading) => return reading.entries,
            Err(fault) => fault,
        };
        if rows
            .iter()
            .all(|row| row.border_mark().is_some() || row.words().next().is_none())
        {
            return Vec::new();
        }
        // The rows may be small puzzles, one to a line.
        let alone = rows
            .iter()
            .map(|row| one_line::read(row, self.expected, true))
            .collect_vec();
        let good = alone.iter().flatten().filter(|entry| entry.is_good());
        if 2 * good.count() < rows.len() {
            return vec![explained(fault, rows)];
        }
        let entry = |(row, entry): (&[Line], Option<Entry>)| {
            let entry = entry.or_else(|| table::read(row, self.expected).err())?;
            Some(explained(entry, row))
        };
        rows.chunks(1).zip(alone).filter_map(entry).collect()
    }
}

/// The entries of a short text.
pub fn of_text(text: &str, expected: Expected) -> Vec<Entry> {
    let mut grouper = LineGrouper::new(expected);
    for (raw, number) in text.lines().zip(1..) {
        grouper.take(number, raw);
    }
    grouper.flush();
    let mut entries = Vec::new();
    let mut unused = Unused::default();
    for piece in grouper.ready {
        match piece {
            Piece::Entry(entry) | Piece::Stray(entry) => entries.push(entry),
            Piece::Unused(more) => unused.add(&more),
            Piece::Remark(_) => {}
        }
    }
    for entry in &mut entries {
        entry.add_unused(&unused);
    }
    entries
}
