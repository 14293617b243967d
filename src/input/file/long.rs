//! The long format: a table with a row for each cell, such as a field book.

use std::collections::HashMap;

use itertools::Itertools;

use super::columns::fields;
use crate::base::limits;
use crate::input::grid::cell_list::{self, ListedCell};
use crate::input::grid::expected::Expected;
use crate::input::grid::parsed::Entry;
use crate::input::text::line::delimiters;
use crate::input::text::rule_words::is_among;
use crate::input::text::token::Token;
use crate::input::unused::{Form, Unused};
use crate::puzzle::{Shape, Spec};

/// The names for the column of values, in order of preference. A field book may have its measurements under `value`.
const VALUE: &str = "treatment trt treat label value digit";
/// The columns that tell the grids of one table apart.
const GRID: &str = "puzzle grid square";
const NO_VALUES: &str = "it is not clear which column has the values; name it value or treatment";
const BAD_ROW: &str =
    "this line needs a field for each name in the header, with whole numbers for row and column";

#[derive(Clone)]
pub struct Header {
    line: usize,
    delimiter: char,
    /// In lower case.
    names: Vec<String>,
    /// The columns that have a cell's row and column.
    place: [usize; 2],
}

impl Header {
    pub fn new(line: usize, text: &str) -> Option<Self> {
        let delimiter = delimiters(text).next().unwrap_or(' ');
        let name = |field: &str| field.trim_matches('"').to_lowercase();
        let names = fields(text, delimiter).map(name).collect_vec();
        let place = [column(&names, "row")?, column(&names, "column col")?];
        // A sentence may have both words too.
        let is_header = delimiter != ' ' || place[0].abs_diff(place[1]) == 1;
        is_header.then_some(Self {
            line,
            delimiter,
            names,
            place,
        })
    }

    /// A cell's row and column, from fields such as `3` or `Row 3`.
    fn place_in(&self, fields: &[&str]) -> Option<(i64, i64)> {
        let number = |column: usize| {
            let field = fields.get(column)?.trim_matches('"');
            Token::of_word(field.trim_start_matches(char::is_alphabetic).trim()).number()
        };
        number(self.place[0]).zip(number(self.place[1]))
    }
}

/// A row that ends within a quoted field, and so goes on in the next line.
pub struct OpenRow {
    pub line: usize,
    pub text: String,
    header: Header,
}

impl OpenRow {
    pub fn new(line: usize, raw: &str, header: &Header) -> Option<Self> {
        let last = || fields(raw, header.delimiter).last().unwrap_or_default();
        (has_odd_quotes(raw) && last().starts_with('"')).then(|| Self {
            line,
            text: raw.into(),
            header: header.clone(),
        })
    }

    /// Whether a line may go on with the field. A row of its own may not, lest a stray quote hide it.
    pub fn takes(&self, raw: &str) -> bool {
        let fields = fields(raw, self.header.delimiter).collect_vec();
        self.text.len() <= limits::LINE_BYTES && self.header.place_in(&fields).is_none()
    }

    /// Adds a line, and returns whether that closes the field.
    pub fn push(&mut self, raw: &str) -> bool {
        self.text.extend([" ", raw]);
        has_odd_quotes(raw)
    }
}

fn has_odd_quotes(text: &str) -> bool {
    text.matches('"').count() % 2 == 1
}

/// The column with the first of the `wanted` names that any has.
fn column(names: &[String], wanted: &str) -> Option<usize> {
    let find = |name| names.iter().position(|own| is_among(own, name));
    wanted.split(' ').find_map(find)
}

fn token(fields: &[&str], column: usize, expected: Expected) -> Token {
    let field = fields.get(column).unwrap_or(&"");
    Token::of_word(expected.line(0, field).text.trim())
}

pub struct LongTable<'a> {
    expected: Expected<'a>,
    pub header: Header,
    /// The column of the values, and then that of a second square.
    values: Vec<usize>,
    /// By their fields under [`GRID`].
    grids: HashMap<String, Vec<ListedCell>>,
    fault: Option<Entry>,
}

impl<'a> LongTable<'a> {
    /// The empty table, if `first_row` fits the header.
    pub fn new(mut header: Header, first_row: &str, expected: Expected<'a>) -> Option<Self> {
        let first = fields(first_row, header.delimiter).collect_vec();
        // R gives the column of row names no name.
        if matches!(first.get(header.names.len()..), Some([last]) if !last.is_empty()) {
            header.names.insert(0, String::new());
            header.place = header.place.map(|column| column + 1);
        }
        header.place_in(&first)?;
        let names = &header.names;
        let is_other = |own: &usize| !header.place.contains(own) && !names[*own].is_empty();
        let has_label = |&own: &usize| matches!(token(&first, own, expected), Token::Label(_));
        let others = (0..names.len()).filter(is_other);
        let squares = expected.spec.map_or(1, Spec::squares);
        let labelled = others.clone().filter(has_label).collect_vec();
        let labelled = labelled.iter().filter(|_| labelled.len() == squares);
        let unnamed = others
            .exactly_one()
            .ok()
            .or(labelled.clone().next().copied());
        let value = column(names, VALUE).or(unnamed);
        let second = column(names, "second").or(labelled.copied().find(|&own| Some(own) != value));
        let second = second.filter(|_| squares > 1);
        let no_values = || Entry::fault(header.line, NO_VALUES);
        Some(Self {
            fault: value.is_none().then(no_values),
            values: value.into_iter().chain(second).collect(),
            grids: HashMap::new(),
            expected,
            header,
        })
    }

    /// Takes a line, unless it is a further header or has too few fields to be a row.
    pub fn take(&mut self, line: usize, raw: &str) -> bool {
        let header = &self.header;
        let fields = fields(raw, header.delimiter).collect_vec();
        let is_filled = |field: &&str| !field.trim_matches('"').is_empty();
        let Some(last) = fields.iter().rposition(is_filled) else {
            return true;
        };
        let place = header.place_in(&fields);
        let Some((row, column)) = place.filter(|_| last < header.names.len()) else {
            let is_short = header.place.iter().any(|&own| own >= fields.len());
            if is_short || Header::new(line, raw).is_some() {
                return false;
            }
            self.fault.get_or_insert(Entry::fault(line, BAD_ROW));
            return true;
        };
        let of_grid = header.names.iter().positions(|name| is_among(name, GRID));
        let key = of_grid.filter_map(|own| fields.get(own)).join("\n");
        let side = self.expected.shape().map_or(0, |shape| shape.columns);
        for (square, &value) in self.values.iter().enumerate() {
            let place = (row.saturating_add((square * side) as i64), column);
            let token = token(&fields, value, self.expected);
            let cells = self.grids.entry(key.clone()).or_default();
            cells.push(ListedCell { line, place, token });
        }
        true
    }

    pub fn entries(self) -> Vec<Entry> {
        if let Some(fault) = self.fault {
            return vec![fault];
        }
        let Header { line, names, .. } = &self.header;
        let used = [&self.header.place[..], &self.values].concat();
        let is_unused = |own: &usize| !used.contains(own) && !is_among(&names[*own], GRID);
        let unused = (0..names.len()).filter(is_unused);
        let unused = unused.map(|own| Unused::new(*line, &names[own], Form::Prose));
        let entry = |cells: Vec<ListedCell>| {
            let ends = cells.iter().map(|cell| cell.place.0.max(cell.place.1));
            let side = ends.fold(4, i64::max).min(limits::SUDOKU_SIDE as i64);
            let sudoku = Shape::square(side as usize);
            let shape = self.expected.shape().unwrap_or(sudoku);
            let mut entry = cell_list::entry(cells[0].line, cells, shape, self.expected);
            entry.unused.extend(unused.clone());
            entry
        };
        let grids = self.grids.into_values();
        let in_order = grids.sorted_by_key(|cells| cells[0].line);
        in_order.map(entry).collect()
    }
}
