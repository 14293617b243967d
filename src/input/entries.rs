//! Splits a stream of lines into grids, holding only a few lines at a time.

use std::collections::VecDeque;
use std::io::Read;

use itertools::Itertools;

use super::line::{Cut, Kind, Line, Token, is_separator};
use super::symbols::Expect;
use super::table::{self, Entry};
use super::text::Lines;
use crate::error::{Result, quoted};
use crate::limits;

/// Rows without a break are held up to this many; then the grids among them are let go.
const MOST_ROWS: usize = 8 * limits::SIDE;

pub struct Entries<'a, R> {
    lines: Lines<R>,
    expect: Expect<'a>,
    ready: VecDeque<Entry>,
    /// Rows that make no grid yet, and where the last paragraph of them starts.
    rows: Vec<Line>,
    paragraph: usize,
    /// A list that opened on a line of its own, and goes on with one cell a line.
    list: Option<(usize, String)>,
    /// Whether a title came before the first grid, and whether that grid has come.
    titled: bool,
    started: bool,
    /// Text after a puzzle in a file without titles: a bad entry if another one-line puzzle follows.
    stray: Vec<Entry>,
}

impl<'a, R: Read> Entries<'a, R> {
    pub fn new(input: R, expect: Expect<'a>) -> Self {
        let ready = VecDeque::new();
        let rows = Vec::new();
        let stray = Vec::new();
        Self {
            lines: Lines::new(input),
            expect,
            ready,
            rows,
            paragraph: 0,
            list: None,
            titled: false,
            started: false,
            stray,
        }
    }

    fn take(&mut self, number: usize, raw: &str) {
        if raw.trim() == "[" {
            self.list = Some((number, "[".into()));
            return;
        }
        let line = match self.list.take() {
            Some((start, list)) if raw.contains(']') || list.len() > limits::LINE_BYTES => {
                Line::new(start, &(list + raw))
            }
            Some((start, list)) => return self.list = Some((start, list + raw)),
            None => Line::new(number, raw),
        };
        // A closing bracket is not the blank line between two grids.
        if raw.trim() == "]" && line.kind() == Kind::Gap {
            return;
        }
        let kind = line.kind();
        if kind != Kind::Ignored
            && let Some(entry) = one_line(&line, self.expect, false)
        {
            self.finish(self.rows.len());
            self.ready.extend(self.stray.drain(..).chain([entry]));
            return;
        }
        match kind {
            Kind::Ignored if line.text != "#" => {}
            Kind::Gap | Kind::Ignored => self.end_paragraph(),
            Kind::Title => {
                self.finish(self.rows.len());
                self.titled |= !self.started && self.ready.is_empty();
                if !self.titled && self.stray.len() < MOST_ROWS {
                    self.stray.push(Entry {
                        line: number,
                        grid: Err(format!("{} is not a puzzle", quoted(raw.trim()))),
                    });
                }
            }
            Kind::Row => {
                self.stray.clear();
                self.rows.push(line);
                if self.rows.len() == MOST_ROWS {
                    let side = table::extent(&self.rows[..limits::SUDOKU_SIDE])
                        .1
                        .clamp(1, MOST_ROWS);
                    self.finish(MOST_ROWS - MOST_ROWS % side);
                }
            }
        }
    }

    /// A blank line ends a grid if the grid is whole. Otherwise it may just part two bands of boxes.
    fn end_paragraph(&mut self) {
        if self.paragraph == self.rows.len() {
            return;
        }
        let (rows, width) = table::extent(&self.rows);
        let needed = self.expect.shape().map_or(width, |shape| shape.rows);
        let reading = (rows + 4 >= needed)
            .then(|| table::read(&self.rows, self.expect).ok())
            .flatten();
        if let Some(reading) = reading
            .filter(table::Reading::is_complete)
            .filter(|_| !self.is_ambiguous(&self.rows))
        {
            self.ready.extend(reading.entries);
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
            |row| one_line(row, self.expect, true).is_some_and(|entry| entry.grid.is_ok());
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
        match table::read(&rows, self.expect) {
            Ok(_) if self.is_ambiguous(&rows) => {
                let cause = "these lines can be one large sudoku or many small ones; write small ones as rows and columns";
                self.ready.push_back(Entry {
                    line: rows[0].number,
                    grid: Err(cause.into()),
                });
            }
            Ok(reading) => self.ready.extend(reading.entries),
            Err(_)
                if rows
                    .iter()
                    .all(|row| row.rule().is_some() || row.words().next().is_none()) => {}
            Err(fault) => {
                let alone = rows
                    .iter()
                    .map(|row| one_line(row, self.expect, true))
                    .collect_vec();
                if 2 * alone
                    .iter()
                    .flatten()
                    .filter(|entry| entry.grid.is_ok())
                    .count()
                    < rows.len()
                {
                    return self.ready.push_back(fault);
                }
                for (row, entry) in rows.chunks(1).zip(alone) {
                    self.ready
                        .extend(entry.or_else(|| table::read(row, self.expect).err()));
                }
            }
        }
    }
}

/// The puzzle that a line holds whole, beside any names, ratings or its solution. A short one could
/// be a row of a large grid, and counts only if a repeated digit rules that out, or if `short`.
fn one_line(line: &Line, expect: Expect, short: bool) -> Option<Entry> {
    let bad = |cause: String| {
        Some(Entry {
            line: line.number,
            grid: Err(cause),
        })
    };
    let longest_row = expect
        .shape()
        .map_or(limits::SUDOKU_SIDE, |shape| shape.columns);
    let read = |tokens: Vec<Token>| {
        let entry = table::entry(&tokens, expect.with_cells(tokens.len())?, expect, |_| {
            line.number
        });
        let repeats = |grid: &[Option<i64>]| !grid.iter().flatten().all_unique();
        let alone = |grid: &[Option<i64>]| short || expect.shape().is_some() || repeats(grid);
        (tokens.len() > longest_row || entry.grid.as_ref().is_ok_and(|(_, grid)| alone(grid)))
            .then_some(entry)
    };
    let is_good = |entry: &Entry| entry.grid.is_ok();
    let characters = |text: &str| text.chars().map(Token::of_character).collect_vec();
    let words = line
        .text
        .split(|c| is_separator(c) || "=<>/&".contains(c))
        .filter(|word| !word.is_empty())
        .collect_vec();
    let length = |word: &&str| word.chars().count();
    let longest = words.iter().map(length).max()?;

    // Cell by cell, or row by row.
    if words.len() > 1 {
        let cuts = line
            .cuts()
            .filter(|cut| matches!(cut, Cut::Fields(_) | Cut::Words));
        let in_rows = (longest >= 3 && words.iter().map(length).all_equal())
            .then(|| characters(&words.concat()));
        let mut entries = cuts
            .map(|cut| line.tokens(cut))
            .chain(in_rows)
            .filter_map(read)
            .collect_vec();
        if !entries.is_empty() && (longest <= longest_row || entries.iter().any(is_good)) {
            let index = entries.iter().position(is_good).unwrap_or(0);
            return (is_good(&entries[index]) || line.kind() == Kind::Row)
                .then(|| entries.swap_remove(index));
        }
    }
    // As one word, perhaps beside others of about its length.
    if longest < 9
        || matches!(expect, Expect::Grid { digits: false, .. }) && words.len() > 1
        || line.rule().is_some()
    {
        return None;
    }
    let mut entries = Vec::new();
    for word in words.iter().filter(|word| 4 * length(word) > 3 * longest) {
        let tokens = characters(word);
        let mostly_cells = 2 * tokens
            .iter()
            .filter(|t| matches!(t, Token::Number(_) | Token::Mark(_)))
            .count()
            > tokens.len();
        match read(tokens) {
            Some(entry) if is_good(&entry) || mostly_cells => entries.push(entry),
            None if longest > limits::SUDOKU_SIDE && mostly_cells && expect.shape().is_none() => {
                return bad(table::wrong_length(length(word)));
            }
            _ => {}
        }
    }
    let is_full = |entry: &Entry| {
        entry
            .grid
            .as_ref()
            .is_ok_and(|(_, grid)| !grid.contains(&None))
    };
    match entries.iter().filter(|entry| !is_full(entry)).count() {
        0 | 1 => entries.into_iter().min_by_key(is_full),
        _ => bad("this line holds two puzzles; put each on a line of its own".into()),
    }
}

impl<R: Read> Iterator for Entries<'_, R> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next() {
                Some(Ok((number, raw))) => self.take(number, &raw),
                Some(Err(error)) => return Some(Err(error)),
                None if self.list.is_some() => self.take(0, "]"),
                None if self.rows.is_empty() => return None,
                None => {
                    self.end_paragraph();
                    self.finish(self.rows.len());
                }
            }
        }
        self.started = true;
        self.ready.pop_front().map(Ok)
    }
}
