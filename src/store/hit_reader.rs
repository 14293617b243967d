//! Reads the records of a hit-time CSV.

use std::io::Read;
use std::path::Path;

use itertools::Itertools;

use super::fields::{self, TORN_MARK};
use super::hit_row::Row;
use crate::base::error::{At, Error, Result, fail};
use crate::base::limits;
use crate::base::message::message;
use crate::base::observer::{Observer, Progress};
use crate::base::words::plural;
use crate::batch::StoredRun;
use crate::input::decode::{self, Lines};
use crate::input::paths;
use crate::report::HitTimes;

/// How the files that we write begin.
const OUR_START: &str = "puzzle,method,replicas,";
const REQUIRED: [&str; 4] = ["puzzle", "method", "solved", "seconds"];
/// Titles and empty rows may stand above the header.
const MOST_LINES_ABOVE: usize = 20;

impl HitTimes {
    /// Adds the runs of a hit-time CSV, also after R, pandas or a spreadsheet has saved it again; `-` is
    /// standard input, and `*` and `?` match several files. If the observer cancels, the rest is left out.
    /// Fails if the file or one of its rows cannot be read.
    pub fn read_file(
        &mut self,
        path: impl AsRef<Path>,
        observer: &dyn Observer,
    ) -> Result<(), Error> {
        for path in paths::expanded(path.as_ref()) {
            self.add_shard(&path);
            self.read(&path.display().to_string(), decode::open(&path)?, observer)?;
        }
        Ok(())
    }

    /// As [`HitTimes::read_file`], from text that messages call `name`.
    pub fn read(
        &mut self,
        name: &str,
        input: impl Read,
        observer: &dyn Observer,
    ) -> Result<(), Error> {
        let add = |stored| {
            self.add_stored(stored);
            Ok(())
        };
        read(name, input, observer, add)
    }
}

/// Hands each run of a file to `take`, and tells the observer of what is left out.
pub fn read(
    name: &str,
    input: impl Read,
    observer: &dyn Observer,
    mut take: impl FnMut(StoredRun) -> Result<()>,
) -> Result<()> {
    let mut lines = Lines::new(input);
    let Some((header, mut splitter)) = find_header(&mut lines).at(name)? else {
        observer.note(&message!("{name}: this file is empty"));
        return Ok(());
    };
    let mut torn = Vec::new();
    while let Some(line) = lines.next().filter(|_| !observer.is_cancelled()) {
        let (number, mut record) = line.at(name)?;
        let place = format_args!("{name}: line {number}");
        observer.progress(&Progress::new(None, place));
        let is_closed = close_quotes(&mut record, &mut lines, &mut splitter).at(place)?;
        let fields = fields::split(&mut splitter, &record);
        if fields.iter().all(String::is_empty) || is_header(&fields, &header) {
            continue;
        }
        let is_torn = !lines.had_line_break() && fields::stops_short(&fields, &header);
        if is_torn || !is_closed || record.ends_with(TORN_MARK) {
            torn.push(number);
            continue;
        }
        let fields = under_header(&fields, header.len()).at(place)?;
        Row {
            header: &header,
            fields,
        }
        .parse()
        .and_then(&mut take)
        .at(place)?;
    }
    if let Some(first) = torn.first() {
        observer.note(&message!(
            "{name}: {} left out, from line {first} on",
            plural(torn.len(), "torn line")
        ));
    }
    Ok(())
}

/// The names of the columns, and what splits them. `None` for a file that is empty, but for the start of
/// our header.
fn find_header<R: Read>(lines: &mut Lines<R>) -> Result<Option<(Vec<String>, csv_core::Reader)>> {
    let mut is_empty = true;
    for _ in 0..MOST_LINES_ABOVE {
        let Some((number, line)) = lines.next().transpose()? else {
            break;
        };
        let is_torn = !lines.had_line_break()
            && (line.starts_with(OUR_START) || OUR_START.starts_with(&line));
        if is_torn || line.trim().is_empty() {
            continue;
        }
        is_empty = false;
        for delimiter in *b",;\t| " {
            let mut splitter = csv_core::ReaderBuilder::new().delimiter(delimiter).build();
            let header = fields::split(&mut splitter, &line)
                .iter()
                .map(|name| column_name(name))
                .collect_vec();
            let missing = REQUIRED
                .iter()
                .filter(|&&name| !header.iter().any(|own| own == name))
                .collect_vec();
            if missing.is_empty() {
                return Ok(Some((header, splitter)));
            }
            if 2 * missing.len() < REQUIRED.len() && delimiter != b' ' {
                fail!(
                    "line {number}: the header has no column {}",
                    missing.iter().join(", ")
                );
            }
        }
    }
    if !is_empty {
        fail!(
            "not a hit-time CSV: it has no header with {}",
            REQUIRED.join(", ")
        );
    }
    Ok(None)
}

/// Adds lines to a record while it ends inside quotes. Returns false if the file is cut off there.
fn close_quotes<R: Read>(
    record: &mut String,
    lines: &mut Lines<R>,
    splitter: &mut csv_core::Reader,
) -> Result<bool> {
    let mut is_open = fields::is_open(splitter, record);
    if is_open && !lines.had_line_break() {
        return Ok(false);
    }
    while is_open {
        let next = lines
            .next()
            .transpose()?
            .filter(|_| record.len() < limits::LINE_BYTES);
        let Some((_, line)) = next else {
            fail!("a quote opens here, and never closes");
        };
        is_open = fields::is_open(splitter, &format!("\"{line}"));
        record.push('\n');
        record.push_str(&line);
    }
    Ok(true)
}

/// Files joined by `cat` repeat their header.
fn is_header(fields: &[String], header: &[String]) -> bool {
    let is_seconds = |field: &String| field.eq_ignore_ascii_case("seconds");
    let names = fields.iter().map(|name| column_name(name));
    fields.iter().any(is_seconds) && names.eq(header.iter().cloned())
}

/// The fields that the header names. Some programs leave out empty ones at the end.
fn under_header(fields: &[String], width: usize) -> Result<&[String]> {
    if fields.iter().skip(width).all(String::is_empty) {
        return Ok(fields);
    }
    // R's `write.table` gives row names no heading.
    if fields.len() == width + 1 && fields[0].parse::<u64>().is_ok() {
        return Ok(&fields[1..]);
    }
    fail!("{} fields under a header of {width}", fields.len())
}

/// `Max Steps` and `max.steps` are `max_steps`.
fn column_name(heading: &str) -> String {
    heading
        .trim_start_matches('\u{feff}')
        .to_lowercase()
        .replace([' ', '.', '-'], "_")
}
