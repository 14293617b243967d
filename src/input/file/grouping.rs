//! Groups the lines of a file into grids and the text around them, holding only a few lines at a time.

use std::collections::VecDeque;

use itertools::Itertools;

use super::columns::Columns;
use super::faults::{explained, mistyped_cells};
use super::long::{Header, LongTable, OpenRow};
use super::titles::{is_caption, is_remark, marked_cells, unused_line};
use crate::base::error::quoted;
use crate::base::limits;
use crate::input::grid::expected::Expected;
use crate::input::grid::parsed::Entry;
use crate::input::grid::{one_line, table};
use crate::input::text::keys::{self, Role};
use crate::input::text::line::{Line, LineType};
use crate::input::text::rule_words;
use crate::input::unused::{Form, HOW_TO_STATE, Meaning, Unused};

/// At most this many rows without a blank line are held. Then the grids among them are passed on.
const MOST_ROWS: usize = 8 * limits::SIDE;
/// Rows of names or padding that a whole grid may still lack.
const MOST_LACKING_ROWS: usize = 4;

pub enum Piece {
    Entry(Entry),
    /// Text between one-line puzzles, as a bad entry.
    Stray(Entry),
    /// It concerns the puzzle before it, and all after it.
    Unused(Unused),
    /// What a JSON object leaves unused concerns all puzzles up to its end.
    ObjectStart(Vec<Unused>),
    ObjectEnd,
}

#[derive(Default)]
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
    header: Option<Unused>,
    columns: Option<Columns>,
    long: Option<LongTable<'a>>,
    open_row: Option<OpenRow>,
    /// What the rows so far hold besides their cells.
    unused_in_rows: Vec<Unused>,
}

impl<'a> LineGrouper<'a> {
    pub fn new(expected: Expected<'a>) -> Self {
        Self {
            expected,
            ..Self::default()
        }
    }

    /// Whether lines have been taken that make nothing yet.
    pub fn is_midway(&self) -> bool {
        let is_in_long_table = self.long.is_some() || self.open_row.is_some();
        !self.rows.is_empty() || self.list.is_some() || is_in_long_table
    }

    /// Makes what can be made of the lines so far.
    pub fn flush(&mut self) {
        if let Some(OpenRow { line, .. }) = self.open_row.take() {
            self.long = None;
            self.add([Entry::fault(line, "a quote in this row is never closed")]);
        }
        if self.list.is_some() {
            self.take(0, "]");
        }
        self.end_long_table();
        self.end_paragraph();
        self.finish(self.rows.len());
        self.pass_on_title();
    }

    pub fn take(&mut self, number: usize, raw: &str) {
        if self.open_row.as_ref().is_some_and(|row| !row.takes(raw)) {
            self.flush();
        }
        if let Some(row) = self.open_row.take_if(|row| row.push(raw)) {
            return self.take(row.line, &row.text);
        }
        if self.open_row.is_some() || self.take_long(number, raw) {
            return;
        }
        if self.expected.spec.is_none()
            && self.expected.spellings.is_none()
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
        match self.list.take() {
            Some((start, list)) if raw.contains(']') || list.len() > limits::LINE_BYTES => {
                self.take_line(start, &(list + raw))
            }
            Some((start, list)) => self.list = Some((start, list + raw)),
            None => self.take_line(number, raw),
        }
    }

    fn take_line(&mut self, number: usize, raw: &str) {
        let replaced = &self.expected.replace_labels(raw);
        let line = Line::new(number, replaced);
        let kind = line.kind();
        let entry = match kind {
            LineType::Ignored => None,
            _ => one_line::read(&line, self.expected, false),
        };
        // A headline may have a sudoku as its name, and names rules. Both matter only if the user has named no puzzle.
        if is_caption(raw) && (entry.is_none() || self.expected.spec.is_some()) {
            self.finish(self.rows.len());
            if self.expected.spec.is_none() {
                self.unused(number, raw, Form::Prose);
            }
            return;
        }
        if let Some(entry) = entry {
            self.finish(self.rows.len());
            self.ready.extend(self.stray.drain(..).map(Piece::Stray));
            return self.take_one_line(entry, &line, replaced);
        }
        match kind {
            // A closing bracket is not the blank line between two grids.
            LineType::Gap if raw.trim() == "]" => {}
            LineType::Gap => self.end_paragraph(),
            LineType::Ignored => {
                if line.is_comment() {
                    self.end_paragraph();
                }
                self.ready
                    .extend(unused_line(&line, raw).map(Piece::Unused));
            }
            LineType::Title if self.is_in_named_table(&line) => self.take_row(line),
            LineType::Title => self.take_title(number, raw),
            LineType::Row if self.expected.is_sudoku() && rule_words::has_cell_name(&line.text) => {
                self.finish(self.rows.len());
                let stated = Form::Known(Meaning::StatesRule(None));
                self.unused(number, &quoted(raw.trim()), stated);
                self.unused(number, raw, Form::Prose);
            }
            LineType::Row if self.expected.is_sudoku() && rule_words::lists_cage_sums(replaced) => {
                self.finish(self.rows.len());
                let cause = format!("these sums of cages are not read; {HOW_TO_STATE}");
                self.add([Entry::fault(number, cause)]);
            }
            LineType::Row => {
                let comment = raw.find(" # ").filter(|_| replaced.contains(" # "));
                let comment = comment.map(|start| Unused::new(number, &raw[start..], Form::Aside));
                self.unused_in_rows.extend(comment);
                self.unused_in_rows.extend(marked_cells(&line, replaced));
                self.take_row(line);
            }
        }
    }

    /// Returns whether a line is a row of a long table, which it may start. Any other line but a comment ends the table.
    fn take_long(&mut self, number: usize, raw: &str) -> bool {
        let title = self.header.as_ref();
        let header = title.and_then(|title| Header::new(title.line, &title.text));
        let is_comment = || raw.starts_with('#') && self.expected.line(0, raw).is_comment();
        let current = header
            .as_ref()
            .or(self.long.as_ref().map(|own| &own.header));
        let open_row = current.and_then(|header| OpenRow::new(number, raw, header));
        self.open_row = open_row.filter(|_| !is_comment());
        if self.open_row.is_some() {
            return true;
        }
        if let Some(table) = header.and_then(|header| LongTable::new(header, raw, self.expected)) {
            (self.header, self.long) = (None, Some(table));
        }
        let Some(table) = self.long.as_mut().filter(|_| !is_comment()) else {
            return false;
        };
        let is_row = table.take(number, raw);
        if !is_row {
            self.end_long_table();
        }
        is_row
    }

    fn end_long_table(&mut self) {
        if let Some(table) = self.long.take() {
            self.add(table.entries());
        }
    }

    fn add(&mut self, entries: impl IntoIterator<Item = Entry>) {
        self.pass_on_title();
        for mut entry in entries {
            entry.unused.extend_from_slice(&self.unused_in_rows);
            self.started = true;
            self.ready.push_back(Piece::Entry(entry));
        }
    }

    fn unused(&mut self, line: usize, text: &str, form: Form) {
        self.ready
            .push_back(Piece::Unused(Unused::new(line, text, form)));
    }

    /// The last title is no header of a CSV.
    fn pass_on_title(&mut self) {
        self.ready.extend(self.header.take().map(Piece::Unused));
    }

    fn take_one_line(&mut self, mut entry: Entry, line: &Line, raw: &str) {
        let number = line.number;
        let Ok(parsed) = &entry.parsed else {
            entry.mistyped_cells = mistyped_cells(std::slice::from_ref(line));
            return self.add([entry]);
        };
        let cells = parsed.cells.len();
        let beside = one_line::beside(raw, cells);
        let is_grid = |field: &str| one_line::is_grid(field, cells);
        if let Some(header) = &self.header
            && let Some(columns) =
                Columns::new(&header.text, raw, is_grid).filter(|_| !beside.is_empty())
        {
            self.columns = Some(columns);
            self.header = None;
        }
        let columns = self.columns.as_ref();
        let in_columns = columns.and_then(|columns| columns.unused(number, raw));
        let beside = self.expected.restore_labels(&beside);
        let aside = || vec![Unused::new(number, &beside, Form::Aside)];
        entry.unused.extend(in_columns.unwrap_or_else(aside));
        entry.unused.extend(marked_cells(line, raw));
        self.add([entry]);
    }

    fn take_title(&mut self, number: usize, raw: &str) {
        self.finish(self.rows.len());
        self.pass_on_title();
        self.header = Some(Unused::new(number, raw, Form::Title));
        // The header of a file of puzzles stands before the first.
        if self.started && Header::new(number, raw).is_none() {
            self.pass_on_title();
        }
        self.titled |= !self.started;
        if let Some(Role::Solution | Role::Progress) = keys::heading(raw).map(keys::role) {
            self.unused(number, &quoted(raw.trim()), Form::Known(Meaning::Section));
        } else if !self.titled && !is_remark(raw) && self.stray.len() < MOST_ROWS {
            let cause = format!("{} is not a puzzle", quoted(raw.trim()));
            self.stray.push(Entry::fault(number, cause));
        }
    }

    /// Whether a line of words is the header of the expected grid, or one of the rows below that, as `Monday,,,` may be.
    fn is_in_named_table(&self, line: &Line) -> bool {
        let header = self.rows.first().unwrap_or(line).as_header();
        let (Some((cut, names)), Some(shape)) = (header, self.expected.shape()) else {
            return false;
        };
        names == shape.columns
            && line.tokens(cut).len() == names + 1
            && self.rows.len() <= shape.rows
    }

    fn take_row(&mut self, line: Line) {
        self.stray.clear();
        self.rows.push(line);
        let needed = self.expected.shape().map_or(0, |shape| shape.rows);
        if self.rows.len() == MOST_ROWS && needed < MOST_ROWS {
            let (_, width) = table::extent(&self.rows[..limits::SUDOKU_SIDE], self.expected);
            self.finish(MOST_ROWS - MOST_ROWS % width.clamp(1, MOST_ROWS));
        }
    }

    /// A blank line ends a grid if the grid is whole. Otherwise it may just part two bands of boxes.
    fn end_paragraph(&mut self) {
        if self.paragraph == self.rows.len() {
            return;
        }
        let (rows, width) = table::extent(&self.rows, self.expected);
        let needed = self.expected.shape().map_or(width, |shape| shape.rows);
        if rows + MOST_LACKING_ROWS >= needed
            && let Ok(reading) = table::read(&self.rows, self.expected)
            && reading.is_complete()
            && !self.is_ambiguous(&self.rows)
        {
            self.add(reading.entries);
            self.rows.clear();
            self.unused_in_rows.clear();
        } else if rows > needed && needed > 1 && self.paragraph > 0 {
            self.finish(self.paragraph);
            return self.end_paragraph();
        }
        self.paragraph = self.rows.len();
    }

    /// Sixteen lines of sixteen cells with no digit above 4 are one large sudoku, or sixteen small ones.
    fn is_ambiguous(&self, rows: &[Line]) -> bool {
        let is_small =
            |row| one_line::read(row, self.expected, true).is_some_and(|entry| entry.is_good());
        let has_digit = |row: &Line| row.text.contains(['1', '2', '3', '4']);
        rows.len() > 1 && rows.iter().all(is_small) && rows.iter().any(has_digit)
    }

    /// Turns the first `count` rows into entries, good or bad.
    fn finish(&mut self, count: usize) {
        let rows = self.rows.drain(..count).collect_vec();
        self.paragraph = 0;
        if !rows.is_empty() {
            self.add(self.entries(&rows));
        }
        if self.rows.is_empty() {
            self.unused_in_rows.clear();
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
        if rows.iter().all(|row| row.is_border() || row.is_empty()) {
            return Vec::new();
        }
        // The rows may be small puzzles, one to a line.
        let read_alone = |row| one_line::read(row, self.expected, true);
        let alone = rows.iter().map(read_alone).collect_vec();
        if 2 * alone.iter().flatten().count() < rows.len() {
            return vec![explained(fault, rows)];
        }
        let entry = |(row, entry): (&[Line], Option<Entry>)| {
            let entry = entry.or_else(|| table::read(row, self.expected).err())?;
            Some(explained(entry, row))
        };
        rows.chunks(1).zip(alone).filter_map(entry).collect()
    }
}

/// The entries of a short text, and what stands between them.
pub fn of_text(text: &str, expected: Expected) -> (Vec<Entry>, Vec<Unused>) {
    let mut grouper = LineGrouper::new(expected);
    for (raw, number) in text.lines().zip(1..) {
        grouper.take(number, raw);
    }
    grouper.flush();
    let (mut entries, mut between) = (Vec::new(), Vec::new());
    for piece in grouper.ready {
        match piece {
            Piece::Entry(entry) | Piece::Stray(entry) => entries.push(entry),
            Piece::Unused(unused) => between.push(unused),
            Piece::ObjectStart(_) | Piece::ObjectEnd => {}
        }
    }
    (entries, between)
}
