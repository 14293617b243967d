//! Reads a table of data: rows of whole numbers, as R, pandas, NumPy or a spreadsheet saves them.

use std::path::Path;

use itertools::Itertools;

use crate::base::error::{At, Result, fail, quoted};
use crate::base::words::{number, plural};
use crate::input::text::decode;
use crate::puzzle::Table;

/// The separator is the first of these that a file has outside quotes, and else any space.
const SEPARATORS: [char; 3] = ['\t', ';', ','];
/// These are missing numbers, and no names of rows or columns.
const MISSING: [&str; 5] = ["NA", "NaN", "null", "None", "#N/A"];

const HEADER_ASSUMED: &str = "its first row counts from 0, and is taken for a header, as the rest is a square; \
                              if it is data, put a line of names above it";
const NO_HEADER_ASSUMED: &str = "its first row counts from 0, and is taken for data; if it is a header, save the table without it";
const NO_ROW_NAMES_ASSUMED: &str = "its first column counts up, and is taken for data; if it numbers the rows, save the table without it";

struct Row {
    line: usize,
    fields: Vec<Field>,
}

struct Field {
    text: String,
    is_quoted: bool,
}

/// If there is no such file and the path is nothing but numbers, it is the table itself. A semicolon then ends a row.
pub fn of_path(path: &Path) -> Result<Table> {
    match numbers_for_path(path) {
        Some(text) => of_rows(&rows(&text.replace(';', "\n"))),
        None => of_text(&decode::read(path)?).at(path.display()),
    }
}

pub fn numbers_for_path(path: &Path) -> Option<&str> {
    let is_of_numbers = |c: char| c.is_ascii_digit() || c.is_whitespace() || "+-.,;[]".contains(c);
    let text = path
        .to_str()
        .filter(|text| text.chars().all(is_of_numbers))?;
    (text != "-" && !path.exists()).then_some(text)
}

/// A header and the names of the rows are dropped. A list in square brackets has neither.
pub fn of_text(text: &str) -> Result<Table> {
    let mut rows = rows(text);
    let assumption = if is_list(text) {
        None
    } else {
        drop_names(&mut rows)
    };
    Ok(Table {
        assumption,
        ..of_rows(&rows)?
    })
}

fn is_list(text: &str) -> bool {
    text.trim_start().starts_with('[')
}

fn of_rows(rows: &[Row]) -> Result<Table> {
    let numbers = |row: &Row| {
        let (own, first) = (row.fields.len(), rows[0].fields.len());
        if own != first {
            fail!(
                "it has {}, and line {} has {first}",
                plural(own, "number"),
                rows[0].line
            );
        }
        row.fields.iter().map(Field::whole).try_collect()
    };
    let with_line = |row: &Row| numbers(row).at(format_args!("line {}", row.line));
    Table::try_from(
        rows.iter()
            .map(with_line)
            .collect::<Result<Vec<Vec<i64>>>>()?,
    )
}

/// Without comments, empty lines, and the empty columns that a spreadsheet leaves at either side.
fn rows(text: &str) -> Vec<Row> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.starts_with("# "));
    let lines = lines.collect_vec();
    let parts = |separator: &char| {
        lines
            .iter()
            .any(|(_, line)| fields(line, |c| c == *separator).len() > 1)
    };
    let separator = SEPARATORS.into_iter().find(parts);
    let mut rows = Vec::new();
    for (line, text) in lines {
        // In a list of lists, each inner list is a row.
        let is_list = is_list(text);
        for text in text.split(|c| is_list && c == ']') {
            let text = if is_list {
                text.trim_start_matches(['[', ',', ' '])
            } else {
                text
            };
            let mut fields = fields(text, |c| {
                separator.map_or(c.is_whitespace(), |own| c == own)
            });
            fields.retain(|field| separator.is_some() || field.is_quoted || !field.is_blank());
            // In a single column, pandas writes a missing number as two quotes.
            let is_missing = matches!(&fields[..], [only] if only.is_quoted);
            if is_missing || !fields.iter().all(Field::is_blank) {
                rows.push(Row { line, fields });
            }
        }
    }
    let blanks = |fields: &mut dyn Iterator<Item = &Field>| {
        fields
            .take_while(|field| field.is_blank() && !field.is_quoted)
            .count()
    };
    let before = rows.iter().map(|row| blanks(&mut row.fields.iter())).min();
    let after = rows
        .iter()
        .map(|row| blanks(&mut row.fields.iter().rev()))
        .min();
    for Row { fields, .. } in &mut rows {
        fields.truncate(fields.len() - after.unwrap_or(0));
        fields.drain(..before.unwrap_or(0));
    }
    rows
}

fn fields(line: &str, is_separator: impl Fn(char) -> bool) -> Vec<Field> {
    let mut is_in_quotes = false;
    let pieces = line.split(|c| {
        is_in_quotes ^= c == '"';
        !is_in_quotes && is_separator(c)
    });
    let field = |piece: &str| Field {
        text: piece.trim().trim_matches('"').trim().into(),
        is_quoted: piece.contains('"'),
    };
    pieces.map(field).collect()
}

/// Drops a header and the names of the rows. Returns what it had to assume, as both may be numbers.
fn drop_names(rows: &mut Vec<Row>) -> Option<&'static str> {
    let (first, body) = rows.split_first()?;
    let (top, last) = (&first.fields, &body.last()?.fields);
    let left = || body.iter().map(|row| &row.fields[0]);
    // R quotes names, but some programs quote every field.
    let quotes_names = !last.iter().all(|field| field.is_quoted);
    let is_name = |field: &Field| field.is_word() || quotes_names && field.is_quoted;
    let counts = |fields: &[&Field]| counts_from(0, fields) || counts_from(1, fields);

    let are_rows_named = last.len() > 1 && left().all(is_name);
    let are_rows_counted = last.len() > 1 && counts(&left().collect_vec());
    let is_corner = top[0].is_blank() || is_name(&top[0]);
    let are_columns_named =
        is_corner && (top[1..].iter().all(is_name) || are_rows_named && numbers_columns(top));
    let lacks_corner = top.len() + 1 == last.len() && are_columns_named;
    // Otherwise an empty first field is a missing number.
    let has_empty_corner = top[0].is_blank()
        && (are_rows_named
            || are_rows_counted
            || are_columns_named
            || counts(&top[1..].iter().collect_vec()));
    let is_top_counted = counts_from(0, &top.iter().collect_vec());
    let is_square_below = is_top_counted && top.len() > 1 && body.len() == top.len();

    let has_header = are_columns_named || has_empty_corner || is_square_below;
    let has_row_names = lacks_corner || has_empty_corner || are_rows_named;
    let assumption = if is_square_below {
        Some(HEADER_ASSUMED)
    } else if is_top_counted && !has_header && rows.len() != top.len() {
        Some(NO_HEADER_ASSUMED)
    } else {
        (has_header && are_rows_counted && !has_row_names && body.len() > 1)
            .then_some(NO_ROW_NAMES_ASSUMED)
    };
    rows.drain(..usize::from(has_header));
    for row in rows.iter_mut().filter(|_| has_row_names) {
        row.fields.remove(0);
    }
    assumption
}

/// Whether a row counts from 1 after its first field.
fn numbers_columns(row: &[Field]) -> bool {
    row.len() > 2 && counts_from(1, &row[1..].iter().collect_vec())
}

fn counts_from(start: usize, fields: &[&Field]) -> bool {
    fields
        .iter()
        .zip(start..)
        .all(|(field, count)| field.text.parse() == Ok(count))
}

impl Field {
    fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    fn is_missing(&self) -> bool {
        self.is_blank()
            || MISSING
                .iter()
                .any(|word| word.eq_ignore_ascii_case(&self.text))
    }

    fn is_word(&self) -> bool {
        !self.is_missing()
            && number(&self.text).is_none()
            && self.text.contains(char::is_alphabetic)
    }

    /// Also as a float, such as `5.0` or `1e+05`.
    fn whole(&self) -> Result<i64> {
        let text = self.text.replace('−', "-");
        // A spreadsheet may show a thousand as 1,000 or 1.000, which would be read as 1.
        let may_group_thousands = text.ends_with(",000") || text.ends_with(".000");
        match (text.parse(), number(&text)) {
            (Ok(whole), _) => Ok(whole),
            _ if self.is_missing() => fail!("a number is missing, and a table has no blanks"),
            (_, Some(float)) if float.fract() == 0.0 && !may_group_thousands => Ok(float as i64),
            (_, None) => fail!("{} is not a number", quoted(&text)),
            _ => fail!(
                "{} is not written as a whole number; leave out any mark of thousands, or scale the table to whole numbers",
                quoted(&text)
            ),
        }
    }
}
