//! Turns a grid that is written in labels into one of numbers, line by line. The usual readers then take it.

use std::borrow::Cow;

use itertools::Itertools;

use super::line::Token;
use crate::base::error::{At, Result, fail, quoted};
use crate::base::message::option::LABELS;
use crate::puzzle::Labels;

const DELIMITERS: [u8; 3] = *b"\t,;";

/// A text that is not in labels stays as it is. One that holds a label must be all labels and blanks, as the usual readers
/// give letters other meanings. A label that is a number counts only in a text that is all so.
pub fn in_numbers<'t>(text: &'t str, labels: &Labels) -> Result<Cow<'t, str>> {
    if labels.is_empty() {
        return Ok(text.into());
    }
    let mut reader = Reader {
        labels,
        cells: 0,
        has_label: false,
        has_word: false,
        header: None,
    };
    let lines = text
        .lines()
        .zip(1..)
        .map(|(line, number)| reader.line(line).at(format_args!("line {number}")));
    match lines.collect_vec().into_iter().collect::<Result<Vec<_>>>() {
        // Without labels below it, what looks like a header may be a row of numbers.
        Ok(_) if reader.header.is_some() && !reader.has_label => Ok(text.into()),
        Ok(lines) => Ok((lines.join("\n") + "\n").into()),
        Err(error) if reader.has_word => Err(error),
        Err(_) => Ok(text.into()),
    }
}

/// The fields of one line of CSV, trimmed.
pub fn csv_fields(line: &str, delimiter: u8) -> Vec<String> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder
        .has_headers(false)
        .delimiter(delimiter)
        .from_reader(line.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    record.iter().map(|field| field.trim().to_owned()).collect()
}

/// The line that R or pandas writes above a matrix, such as `"","V1","V2"` or `0,1,2`.
#[derive(Clone, Copy)]
struct Header {
    delimiter: u8,
    has_row_names: bool,
}

impl Header {
    fn of(line: &str, labels: &Labels) -> Option<Self> {
        let delimiter = delimiter_in(line)?;
        let fields = csv_fields(line, delimiter);
        let has_row_names = fields.first()?.is_empty();
        let names = &fields[usize::from(has_row_names)..];
        let prefix = names
            .first()?
            .trim_end_matches(|c: char| c.is_ascii_digit());
        let counts_from = |first: usize| {
            let mut numbered = names.iter().zip(first..);
            numbered.all(|(name, number)| *name == format!("{prefix}{number}"))
        };
        // A bare 1, 2, 3 is more likely a row of the grid.
        let is_numbered = counts_from(0) || counts_from(1) && (has_row_names || !prefix.is_empty());
        let is_label = |name: &String| labels.of_cell(0).any(|(label, _)| label == name);
        let is_too_long_for_a_row = has_row_names && names.len() == labels.columns();
        let may_be_row = !is_too_long_for_a_row && names.iter().any(is_label);
        (is_numbered && !may_be_row).then_some(Self {
            delimiter,
            has_row_names,
        })
    }
}

fn delimiter_in(line: &str) -> Option<u8> {
    let mut delimiters = DELIMITERS.into_iter();
    delimiters.find(|delimiter| line.as_bytes().contains(delimiter))
}

struct Reader<'a> {
    labels: &'a Labels,
    /// Those read so far.
    cells: usize,
    /// Whether it has met a label.
    has_label: bool,
    /// Whether it has met a label that is no number.
    has_word: bool,
    header: Option<Header>,
}

impl Reader<'_> {
    fn line(&mut self, line: &str) -> Result<String> {
        let line = line.trim_matches([' ', '\u{feff}']);
        let is_comment = line.starts_with('#') && self.label_at_start(line).is_none();
        let is_border = line.contains("--") && line.chars().all(|c| "-+| ".contains(c));
        if is_comment || is_border {
            return Ok(line.into());
        }
        if let Some(header) = self.header {
            return self.fields(line, header.delimiter, header.has_row_names.into());
        }
        if self.cells == 0 {
            self.header = Header::of(line, self.labels);
            if self.header.is_some() {
                return Ok(String::new());
            }
        }
        let first_cell = self.cells;
        let as_words = self.words(line);
        let has_fields = as_words.is_err() || line.contains('\t');
        let Some(delimiter) = delimiter_in(line).filter(|_| has_fields) else {
            return as_words;
        };
        self.cells = first_cell;
        self.fields(line, delimiter, 0)
    }

    /// For a line with delimiters, whose first `skipped` fields are no cells.
    fn fields(&mut self, line: &str, delimiter: u8, skipped: usize) -> Result<String> {
        let fields = csv_fields(line, delimiter).into_iter().skip(skipped);
        let cells = fields.map(|field| self.cell(&field)).collect_vec();
        Ok(cells.into_iter().collect::<Result<Vec<_>>>()?.join(" "))
    }

    /// For a line without delimiters. A label may hold spaces, and labels of one character need none between them.
    fn words(&mut self, line: &str) -> Result<String> {
        let mut words = Vec::new();
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next() {
            let length = match self.label_at_start(rest) {
                Some(length) => length,
                None if ".|".contains(first) => 1,
                None => rest.find(char::is_whitespace).unwrap_or(rest.len()),
            };
            let (word, after) = rest.split_at(length);
            let is_bar = word == "|" && self.label_at_start(word).is_none();
            words.push(if is_bar {
                Ok(word.into())
            } else {
                self.cell(word)
            });
            rest = after.trim_start();
        }
        Ok(words.into_iter().collect::<Result<Vec<_>>>()?.join(" "))
    }

    /// The length of the longest label that is the first word or words of `text`.
    fn label_at_start(&self, text: &str) -> Option<usize> {
        let labels = self.labels.of_cell(self.cells).map(|(label, _)| label);
        let is_letter = |label: &str| label.chars().count() == 1;
        let word = text.split(char::is_whitespace).next()?;
        let is_known =
            |c: char| ".|".contains(c) || labels.clone().any(|label| label.starts_with(c));
        let is_packed = labels.clone().all(is_letter) && word.chars().all(is_known);
        let fits = |label: &&str| {
            let after = text.strip_prefix(label);
            after.is_some_and(|after| {
                is_packed || after.chars().next().is_none_or(char::is_whitespace)
            })
        };
        labels.clone().filter(fits).map(str::len).max()
    }

    /// The number of a label, or a dot for a blank. A quote in front keeps a label text in a CSV.
    fn cell(&mut self, word: &str) -> Result<String> {
        let mut named = self.labels.of_cell(self.cells);
        self.cells += 1;
        let unquoted = word.strip_prefix('\'');
        let found = named.clone().find(|&(label, _)| Some(label) == unquoted);
        if let Some((label, value)) = found.or_else(|| named.find(|&(label, _)| label == word)) {
            self.has_label = true;
            self.has_word |= label.parse::<i64>().is_err();
            return Ok(value.to_string());
        }
        match Token::of_word(word) {
            Token::Empty | Token::Mark(_) => Ok(".".into()),
            _ => fail!(
                "{} is neither one of the {LABELS} nor a blank",
                quoted(word)
            ),
        }
    }
}
