//! The long format: a table with a row for each cell, such as a field book.

use std::collections::HashMap;

use itertools::Itertools;

use super::columns::fields;
use crate::base::limits;
use crate::input::grid::cell_list::{self, ListedCell};
use crate::input::grid::expected::Expected;
use crate::input::grid::parsed::Entry;
use crate::input::text::line::{DELIMITERS, Token};
use crate::input::unused::{Form, Unused};
use crate::puzzle::Shape;

/// The names of columns, each list in order of preference. A field book may have its measurements under `value`.
const ROW: [&str; 2] = ["row", "rows"];
const COLUMN: [&str; 4] = ["column", "col", "columns", "cols"];
const VALUE: [&str; 7] = [
    "treatment",
    "trt",
    "treat",
    "treatments",
    "label",
    "value",
    "digit",
];
/// These tell the grids of one table apart.
const GRID: [&str; 3] = ["puzzle", "grid", "square"];

pub struct LongTable<'a> {
    expected: Expected<'a>,
    header: Header,
    /// The column of the values, and then that of a second square.
    values: Vec<usize>,
    grids: Vec<Vec<ListedCell>>,
    /// By the fields under [`GRID`].
    index_of_grid: HashMap<String, usize>,
    fault: Option<Entry>,
}

pub struct Header {
    line: usize,
    delimiter: char,
    /// In lower case.
    names: Vec<String>,
    row: usize,
    column: usize,
}

impl Header {
    pub fn new(line: usize, text: &str) -> Option<Self> {
        let delimiter = DELIMITERS
            .into_iter()
            .find(|&own| text.contains(own))
            .unwrap_or(' ');
        let name = |field: &str| field.trim_matches(['"', '\u{feff}']).to_lowercase();
        let names = fields(text, delimiter).map(name).collect_vec();
        let (row, column) = (place(&names, &ROW)?, place(&names, &COLUMN)?);
        // A sentence may have both words too.
        (delimiter != ' ' || row.abs_diff(column) == 1).then_some(Self {
            line,
            delimiter,
            names,
            row,
            column,
        })
    }
}

fn place(names: &[String], wanted: &[&str]) -> Option<usize> {
    wanted
        .iter()
        .find_map(|name| names.iter().position(|own| own == name))
}

/// Of a field such as `3` or `Row 3`.
fn number(field: &str) -> Option<i64> {
    match Token::of_word(
        field
            .trim_matches(['"', '\''])
            .trim_start_matches(char::is_alphabetic)
            .trim(),
    ) {
        Token::Number(number) => Some(number),
        _ => None,
    }
}

fn token(field: &str, expected: Expected) -> Token {
    Token::of_word(expected.line(0, field).text.trim())
}

impl<'a> LongTable<'a> {
    /// The empty table, if `first_row` fits the header.
    pub fn new(mut header: Header, first_row: &str, expected: Expected<'a>) -> Option<Self> {
        let first = fields(first_row, header.delimiter).collect_vec();
        // R gives the column of row names no name.
        if first.len() == header.names.len() + 1 && !first[header.names.len()].is_empty() {
            header.names.insert(0, String::new());
            (header.row, header.column) = (header.row + 1, header.column + 1);
        }
        number(first.get(header.row)?).and(number(first.get(header.column)?))?;
        let names = &header.names;
        let others = (0..names.len())
            .filter(|&own| ![header.row, header.column].contains(&own) && !names[own].is_empty());
        let is_label = |&own: &usize| {
            first
                .get(own)
                .is_some_and(|field| matches!(token(field, expected), Token::Label(_)))
        };
        let value = place(names, &VALUE)
            .or(others.clone().exactly_one().ok())
            .or(others.filter(is_label).exactly_one().ok());
        let second = place(names, &["second"])
            .filter(|_| expected.spec.is_some_and(|spec| spec.squares() > 1));
        let cause = "this table has rows and columns, but it is not clear which column has the values; name it value or treatment";
        Some(Self {
            fault: value.is_none().then(|| Entry::fault(header.line, cause)),
            values: value.into_iter().chain(second).collect(),
            grids: Vec::new(),
            index_of_grid: HashMap::new(),
            expected,
            header,
        })
    }

    /// Takes a line, unless it is a further header or has too few fields to be a row.
    pub fn take(&mut self, line: usize, raw: &str) -> bool {
        let Header {
            delimiter,
            ref names,
            row,
            column,
            ..
        } = self.header;
        let fields = fields(raw, delimiter).collect_vec();
        if fields
            .iter()
            .all(|field| field.trim_matches('"').is_empty())
        {
            return true;
        }
        let (Some(row), Some(column)) = (fields.get(row), fields.get(column)) else {
            return false;
        };
        let fits = fields
            .iter()
            .skip(names.len())
            .all(|field| field.is_empty());
        let (Some(row), Some(column), true) = (number(row), number(column), fits) else {
            if raw.starts_with('#') || Header::new(line, raw).is_some() {
                return false;
            }
            let cause = "this line needs a field for each name in the header, with whole numbers for row and column";
            self.fault.get_or_insert(Entry::fault(line, cause));
            return true;
        };
        let of_grid = fields
            .iter()
            .zip(names)
            .filter(|(_, name)| GRID.contains(&name.as_str()));
        let index = *self
            .index_of_grid
            .entry(of_grid.map(|(field, _)| field).join("\n"))
            .or_insert(self.grids.len());
        self.grids.resize_with(self.index_of_grid.len(), Vec::new);
        let rows_in_square = self
            .expected
            .shape()
            .map_or(0, |shape| shape.columns as i64);
        for (square, &value) in (0..).zip(&self.values) {
            let token = token(fields.get(value).unwrap_or(&""), self.expected);
            self.grids[index].push(ListedCell {
                line,
                row: row.saturating_add(square * rows_in_square),
                column,
                token,
            });
        }
        true
    }

    pub fn entries(self) -> Vec<Entry> {
        if let Some(fault) = self.fault {
            return vec![fault];
        }
        let Header {
            line,
            names,
            row,
            column,
            ..
        } = self.header;
        let is_used = |place: usize| {
            [row, column].contains(&place)
                || self.values.contains(&place)
                || GRID.contains(&names[place].as_str())
        };
        let unused = (0..names.len())
            .filter(|&place| !is_used(place))
            .map(|place| Unused::new(line, &names[place], Form::Prose));
        let unused = unused.collect_vec();
        let entry = |cells: Vec<ListedCell>| {
            let side = cells
                .iter()
                .map(|cell| cell.row.max(cell.column))
                .max()
                .unwrap_or(0);
            let square = Shape::square(side.clamp(4, limits::SUDOKU_SIDE as i64) as usize);
            let shape = self.expected.shape().unwrap_or(square);
            Entry {
                unused: unused.clone(),
                ..cell_list::entry(cells[0].line, cells, shape, self.expected)
            }
        };
        self.grids.into_iter().map(entry).collect()
    }
}
