//! Finds the grid in a few lines: tries every cut, with and without headers, row names and padding,
//! and takes the result only if there is just one.

use std::ops::Range;

use itertools::{Itertools, iproduct};

use super::expected::Expected;
use super::margins::{self, MARGIN, counts_up};
use super::parsed::Entry;
use super::symbols;
use super::{borders, overlapping};
use crate::base::words::plural;
use crate::input::text::cuts::{cuts, keeps_empty_cells};
use crate::input::text::line::{Cut, Line, all_tokens};
use crate::input::text::token::Token;
use crate::input::unused::{Meaning, Unused};
use crate::puzzle::Shape;

pub const WHAT_TO_SAVE: &str = "save the puzzle as text, in rows of digits with . for a blank";

pub struct Reading {
    pub entries: Vec<Entry>,
    evidence: Evidence,
    /// Whether a column was cut off as names or padding.
    padded: bool,
}

/// The evidence for one reading over another. The fields are compared in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    needs_no_pencil_marks: bool,
    has_names_on_two_sides: bool,
    has_top_digit: bool,
}

impl Reading {
    /// Whether no further row could make this a larger grid.
    pub fn is_complete(&self) -> bool {
        !self.padded || self.evidence.has_top_digit
    }
}

struct Table<'a> {
    cut: Cut,
    expected: Expected<'a>,
    lines: Vec<&'a Line>,
    rows: Vec<Vec<Token>>,
    /// The commonest length of a row.
    width: usize,
    has_letters: bool,
}

impl<'a> Table<'a> {
    fn new(lines: &'a [Line], cut: Cut, expected: Expected<'a>) -> Self {
        let rows = lines.iter().map(|line| (line, line.tokens(cut)));
        let mut rows = rows.collect_vec();
        let has_cells = !lines.iter().all(Line::is_border);
        let is_of_cells = |line: &Line| !has_cells || !line.is_border();
        let cells = rows.iter().filter(|(line, _)| is_of_cells(line));
        let cells = cells.map(|(_, row)| row).collect_vec();
        let lengths = cells.iter().map(|row| row.len()).sorted();
        let width = lengths.dedup_with_count().max().map_or(0, |(_, own)| own);
        let is_letter = |token: &Token| matches!(token, Token::Letter(letter) if *letter != 'X');
        let lettered = cells.iter().filter(|row| row.iter().skip(1).any(is_letter));
        let has_letters = 2 * lettered.count() > cells.len();
        let is_blank =
            ['-', '_'].map(|mark| cells.iter().any(|row| row.contains(&Token::Mark(mark))));
        let is_blank_row = |line: &Line, mark| match cut {
            Cut::Characters | Cut::Columns => is_blank[usize::from(mark == '_')],
            // Between whole words, `---` is a border even where `-` is a blank.
            _ => {
                let others = lines.iter().filter(|other| is_of_cells(other));
                others
                    .flat_map(Line::words)
                    .any(|own| Some(own) == line.words().next())
            }
        };
        rows.retain(|(line, row)| {
            line.border_mark()
                .is_none_or(|mark| row.len() == width && is_blank_row(line, mark))
        });
        let (lines, rows) = rows.into_iter().unzip();
        Self {
            cut,
            expected,
            lines,
            rows,
            width,
            has_letters,
        }
    }

    /// Whether tokens along an edge are no cells: all empty, mostly names, or counting up.
    fn is_edge<'t>(&self, tokens: impl Iterator<Item = &'t Token>) -> bool {
        let tokens = margins::edge(tokens, self.width, self.expected);
        let is_name = |token: &&Token| match token {
            Token::Letter(letter) => !self.has_letters && *letter != 'X',
            token => token.is_other(),
        };
        tokens.is_empty()
            || 2 * tokens.iter().filter(is_name).count() > tokens.len()
            || counts_up(&tokens, self.width)
    }

    fn is_harmless<'t>(&self, tokens: impl Iterator<Item = &'t Token>) -> bool {
        let edge = margins::edge(tokens, self.width, self.expected);
        margins::is_harmless(&edge, self.width)
    }

    /// One for each way to cut off the margins.
    fn readings(&self) -> Vec<Reading> {
        let is_margin = |row: &&Vec<Token>| row.len() != self.width || self.is_edge(row.iter());
        let top = self.rows.iter().take(MARGIN).take_while(is_margin).count();
        let is_empty = |row: &&Vec<Token>| row.iter().all(Token::is_empty);
        let empty_rows = self.rows.iter().rev().take_while(is_empty).count();
        let has_footer = self.rows.last().is_some_and(|row| self.is_edge(row.iter()));
        let bottom = empty_rows.max(has_footer.into());
        // Below the empty corner of a header, any different numbers may name the rows of a known puzzle.
        let has_corner = || self.expected.spec.is_some() && self.lines[0].as_header().is_some();
        let mut readings = Vec::new();
        for (top, bottom) in iproduct!(0..=top, 0..=bottom) {
            let rows = top..self.rows.len() - bottom;
            let body = self.rows.get(rows.clone()).unwrap_or_default();
            if body.is_empty() || body.iter().any(|row| row.len() != self.width) {
                continue;
            }
            let column = |index: usize| body.iter().map(move |row| &row[index]);
            let is_margin = |&index: &usize| {
                index == 0 && top == 1 && has_corner() && column(0).all_unique()
                    || self.is_edge(column(index))
            };
            let left = (0..self.width).take(MARGIN).take_while(is_margin).count();
            let from_right = (0..self.width).rev();
            let right = from_right.take(MARGIN).take_while(is_margin).count();
            for (left, right) in iproduct!(0..=left, 0..=right) {
                readings.extend(self.reading(rows.clone(), left..self.width - right));
            }
        }
        readings
    }

    /// The grids in these rows and columns. Several may follow one another directly.
    fn reading(&self, rows: Range<usize>, columns: Range<usize>) -> Option<Reading> {
        let shape = self.expected.with_columns(columns.len())?;
        let is_any_sudoku = self.expected.spec.is_none();
        let body = &self.rows[rows.clone()];
        let padded = columns.len() < self.width;
        if !body.len().is_multiple_of(shape.rows)
            || body.len() > shape.rows && padded
            || columns.start == 0 && is_any_sudoku && self.has_row_names(rows.start, body)
        {
            return None;
        }
        let unused = self.unused_margins(&rows, &columns);
        let entry = |top: usize| {
            let own = top..top + shape.rows;
            let tokens = self.rows[own.clone()]
                .iter()
                .flat_map(|row| &row[columns.clone()]);
            let mut entry = self.entry(&tokens.cloned().collect_vec(), &self.lines[own], shape);
            entry.unused.extend(unused.clone());
            entry
        };
        let entries = rows.clone().step_by(shape.rows).map(entry).collect_vec();
        let first = entries[0].grid();
        let top_digit = Some(shape.columns as i64);
        let has_row_name = !body[0][..columns.start].iter().all(Token::is_empty);
        let evidence = Evidence {
            needs_no_pencil_marks: first.is_none_or(|parsed| parsed.marks.is_none()),
            has_names_on_two_sides: rows.start > 0 && has_row_name,
            has_top_digit: !is_any_sudoku
                || first.is_some_and(|parsed| parsed.is_map || parsed.cells.contains(&top_digit)),
        };
        Some(Reading {
            entries,
            evidence,
            padded,
        })
    }

    /// What stands outside these rows and columns, and is no name.
    fn unused_margins(&self, rows: &Range<usize>, columns: &Range<usize>) -> Option<Unused> {
        // The empty corner of a header shows that the words along both edges are names, however long.
        let has_corner =
            (rows.start, columns.start) == (1, 1) && self.lines[0].as_header().is_some();
        let has_no_more = (rows.end, columns.end) == (self.rows.len(), self.width);
        if has_corner && has_no_more && self.rows[1..].iter().all(|row| row[0].is_other()) {
            return None;
        }
        let is_data_row =
            |row: &usize| !rows.contains(row) && !self.is_harmless(self.rows[*row].iter());
        if let Some(row) = (0..self.rows.len()).find(is_data_row) {
            let line = self.lines[row].number;
            return Some(Unused::data(line, "a row beside the grid"));
        }
        let is_data_column = |column: usize| {
            let tokens = self.rows[rows.clone()].iter().map(|row| &row[column]);
            !columns.contains(&column) && !self.is_harmless(tokens)
        };
        let line = self.lines[rows.start].number;
        (0..self.width)
            .any(is_data_column)
            .then(|| Unused::data(line, "a column beside the grid"))
    }

    /// The entry for the grid on `lines`, with the boxes that its borders draw.
    fn entry(&self, tokens: &[Token], lines: &[&Line], shape: Shape) -> Entry {
        let expected = self.expected;
        let lower = lines.iter().any(|line| is_lower(&line.text));
        let line = |cell: usize| lines[cell / shape.columns].number;
        let mut entry = entry(tokens, shape, expected, lower, line);
        if let Ok(parsed) = &mut entry.parsed
            && expected.is_sudoku()
            && !parsed.is_map
        {
            let odd = |cause: &str| Unused::known(entry.line, cause, Meaning::OddBorders);
            match borders::boxes(lines, self.cut) {
                Ok(boxes) => parsed.boxes = boxes,
                Err(cause) => entry.unused.push(odd(&cause)),
            }
        }
        entry
    }

    /// Whether the first column or row counts up from the empty corner of a header. It is then
    /// names, even if the rest is no grid.
    fn has_row_names(&self, top: usize, body: &[Vec<Token>]) -> bool {
        let header = &self.rows[top.saturating_sub(1)];
        let is_sequence = |edge: &[Token]| edge.len() >= 4 && counts_up(edge, self.width);
        let column = body[usize::from(top == 0)..]
            .iter()
            .map(|row| row[0].clone());
        let empty = header.iter().filter(|token| token.is_empty());
        header.first() == Some(&Token::Empty)
            && 2 * empty.count() < header.len()
            && (is_sequence(&column.collect_vec()) || top == 0 && is_sequence(&header[1..]))
    }

    /// Why there is no reading.
    fn fault(&self) -> Entry {
        let (rows, width) = (self.rows.len(), self.width);
        let odd_row = self.rows.iter().position(|row| row.len() != width);
        let cells = plural(odd_row.map_or(width, |row| self.rows[row].len()), "cell");
        let mut cause = match self.expected.shape() {
            _ if odd_row.is_some() => format!("this row has {cells}, where others have {width}"),
            Some(shape) => format!("{} of {cells} are not a {shape} grid", plural(rows, "row")),
            None if rows == width && rows >= 4 => {
                "the names of the rows or columns are incomplete".into()
            }
            None if rows == 1 && self.lines[0].text.contains(char::is_alphabetic) => {
                "this line is in no form that is read".into()
            }
            None if rows == 1 => wrong_length(width),
            None => {
                format!("{rows} rows of {cells} are not a sudoku, which is square and at least 4x4")
            }
        };
        if rows == 1 || self.rows.iter().flatten().any(Token::is_other) {
            cause = format!("{cause}; {WHAT_TO_SAVE}");
        }
        let line = self.lines.get(odd_row.unwrap_or(0));
        Entry::fault(line.map_or(1, |line| line.number), cause)
    }
}

pub fn wrong_length(cells: usize) -> String {
    format!(
        "a sudoku on one line has 16, 36, 81, 256 or another square number of cells, not {cells}"
    )
}

/// The entry for a grid's tokens, whose i-th stands on `line(i)`.
pub fn entry(
    tokens: &[Token],
    shape: Shape,
    expected: Expected,
    lower: bool,
    line: impl Fn(usize) -> usize,
) -> Entry {
    match symbols::parsed(tokens, shape, expected, lower) {
        Ok(parsed) => Entry::new(line(0), Ok(parsed)),
        Err((index, cause)) => Entry::fault(line(index), cause),
    }
}

/// Whether a text writes its digits as small letters. An x is a blank in either case.
pub fn is_lower(text: &str) -> bool {
    text.bytes()
        .any(|byte| byte.is_ascii_lowercase() && byte != b'x')
}

/// The rows in `lines`, borders aside, and how many cells they seem to have.
pub fn extent(lines: &[Line], expected: Expected) -> (usize, usize) {
    let table = likeliest_table(lines, expected);
    (table.rows.len(), table.width)
}

/// The table with the most rows that look alike and are made of cells.
fn likeliest_table<'a>(lines: &'a [Line], expected: Expected<'a>) -> Table<'a> {
    let good = |table: &Table| {
        let others = |row: &[Token]| row.iter().filter(|token| token.is_other()).count();
        let is_good = |row: &&Vec<Token>| row.len() == table.width && 4 * others(row) <= row.len();
        (table.width >= 4, table.rows.iter().filter(is_good).count())
    };
    let cuts = cuts(lines).into_iter().filter(|&cut| cut != Cut::Columns);
    let tables = cuts.rev().map(|cut| Table::new(lines, cut, expected));
    let best = tables.max_by_key(good);
    best.unwrap_or_else(|| Table::new(lines, Cut::Words, expected))
}

/// The one reading of `lines`, or an entry that says why there is none, or more than one.
pub fn read(lines: &[Line], expected: Expected) -> Result<Reading, Entry> {
    let whole = |entry| Reading {
        entries: vec![entry],
        evidence: Evidence::default(),
        padded: false,
    };
    let all = lines.iter().collect_vec();
    if let Some(parsed) = overlapping::read(&all, expected) {
        return Ok(whole(Entry::new(lines[0].number, Ok(parsed))));
    }
    read_rectangle(lines, expected)
        .or_else(|fault| wrapped_row(&all, expected).map(whole).ok_or(fault))
}

/// A grid of one row that is drawn over several lines, as a hexagon is.
fn wrapped_row(lines: &[&Line], expected: Expected) -> Option<Entry> {
    let shape = expected
        .shape()
        .filter(|shape| shape.rows == 1 && lines.len() > 1)?;
    let tokens = all_tokens(lines, |count| count == shape.columns)?;
    Some(entry(&tokens, shape, expected, false, |_| lines[0].number)).filter(Entry::is_good)
}

fn read_rectangle(lines: &[Line], expected: Expected) -> Result<Reading, Entry> {
    // A space is a blank only among digits, and only if nothing else is.
    let rules_out_spaces = |token: &Token| match token {
        Token::Mark(mark) => *mark != ' ',
        token => matches!(token, Token::Label(_)),
    };
    let has_numbers = !expected.has_digits() || expected.spellings.is_some();
    let mut readings = Vec::new();
    let mut is_settled = false;
    for cut in cuts(lines) {
        if is_settled && !keeps_empty_cells(&cut) {
            continue;
        }
        let table = Table::new(lines, cut, expected);
        if cut != Cut::Columns || !table.rows.iter().flatten().any(rules_out_spaces) {
            let own = table.readings();
            // Dropping the separators of fields would drop their empty cells too.
            // Likewise, a number such as -2 is no blank and a 2.
            let is_final = keeps_empty_cells(&cut) || cut == Cut::Words && has_numbers;
            is_settled |= is_final && own.iter().any(is_read);
            readings.extend(own);
        }
    }
    let (good, bad): (Vec<_>, Vec<_>) = readings.into_iter().partition(is_read);
    let mut best = good.into_iter().max_set_by_key(|reading| reading.evidence);
    best.dedup_by(|a, b| {
        let cells = |entry: &Entry| Some(entry.grid()?.cells.clone());
        a.entries.iter().map(cells).eq(b.entries.iter().map(cells))
    });
    if best.len() > 1 {
        let cause = "this grid can be read in two ways; remove the empty rows, empty columns or names around it";
        return Err(Entry::fault(lines[0].number, cause));
    }
    let misread = || {
        let likeliest = bad.into_iter().max_by_key(|reading| reading.evidence)?;
        likeliest.entries.into_iter().next()
    };
    best.pop()
        .ok_or_else(|| misread().unwrap_or_else(|| likeliest_table(lines, expected).fault()))
}

fn is_read(reading: &Reading) -> bool {
    reading.entries.iter().any(Entry::is_good)
}
