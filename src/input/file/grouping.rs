//! Groups the lines of a file into grids and remarks, holding only a few lines at a time.

use std::collections::VecDeque;

use itertools::Itertools;

use crate::error::quoted;
use crate::input::grid::parsed::Entry;
use crate::input::grid::symbols::Expected;
use crate::input::grid::{one_line, table};
use crate::input::text::line::{Kind, Line};
use crate::input::text::remarks::{self, Concern, Remark};
use crate::limits;

/// At most this many rows without a blank line are held. Then the grids among them are passed on.
const MOST_ROWS: usize = 8 * limits::SIDE;
/// Rows of labels or padding that a whole grid may still lack.
const MOST_LACKING_ROWS: usize = 4;

pub enum Piece {
    Entry(Entry),
    Remark(Remark),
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
            let stray = std::mem::take(&mut self.stray);
            self.add(stray);
            if raw.bytes().any(|byte| byte.is_ascii_alphabetic()) {
                self.remark(Remark::of_aside(number, &one_line::beside(raw)));
            }
            self.add([entry]);
            return;
        }
        match kind {
            // A closing bracket is not the blank line between two grids.
            Kind::Gap if raw.trim() == "]" => {}
            Kind::Gap => self.end_paragraph(),
            Kind::Ignored if line.is_comment() => {
                self.end_paragraph();
                self.remark(Remark::of_aside(number, raw));
            }
            Kind::Ignored => {}
            Kind::Title => self.take_title(number, raw),
            Kind::Row if self.expected.is_sudoku() && remarks::names_cells(&line.text) => {
                self.finish(self.rows.len());
                self.remark(Some(Remark::new(number, raw, Concern::StatesRule(None))));
            }
            Kind::Row => {
                self.remark(
                    raw.find(" # ")
                        .and_then(|start| Remark::of_aside(number, &raw[start..])),
                );
                self.take_row(line);
            }
        }
    }

    fn add(&mut self, entries: impl IntoIterator<Item = Entry>) {
        for entry in entries {
            self.started = true;
            self.ready.push_back(Piece::Entry(entry));
        }
    }

    fn remark(&mut self, remark: Option<Remark>) {
        self.ready.extend(remark.map(Piece::Remark));
    }

    fn take_title(&mut self, number: usize, raw: &str) {
        self.finish(self.rows.len());
        self.titled |= !self.started;
        let remark = Remark::of_title(number, raw);
        if !self.titled
            && !remarks::is_report(raw)
            && remark.is_none()
            && self.stray.len() < MOST_ROWS
        {
            self.stray.push(Entry::fault(
                number,
                format!("{} is not a puzzle", quoted(raw.trim())),
            ));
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
        if rows.is_empty() {
            return;
        }
        let fault = match table::read(&rows, self.expected) {
            Ok(_) if self.is_ambiguous(&rows) => {
                let cause = "these lines can be one large sudoku or many small ones; \
                             write small ones as rows and columns";
                return self.add([Entry::fault(rows[0].number, cause)]);
            }
            Ok(reading) => return self.add(reading.entries),
            Err(fault) => fault,
        };
        if rows
            .iter()
            .all(|row| row.border_mark().is_some() || row.words().next().is_none())
        {
            return;
        }
        // The rows may be small puzzles, one to a line.
        let alone = rows
            .iter()
            .map(|row| one_line::read(row, self.expected, true))
            .collect_vec();
        let good = alone.iter().flatten().filter(|entry| entry.is_good());
        if 2 * good.count() < rows.len() {
            return self.add([fault]);
        }
        for (row, entry) in rows.chunks(1).zip(alone) {
            self.add(entry.or_else(|| table::read(row, self.expected).err()));
        }
    }
}

/// The entries of a short text.
pub fn of_text(text: &str, expected: Expected) -> Vec<Entry> {
    let mut grouper = LineGrouper::new(expected);
    for (raw, number) in text.lines().zip(1..) {
        grouper.take(number, raw);
    }
    grouper.flush();
    let entry = |piece| match piece {
        Piece::Entry(entry) => Some(entry),
        Piece::Remark(_) => None,
    };
    grouper.ready.into_iter().filter_map(entry).collect()
}
