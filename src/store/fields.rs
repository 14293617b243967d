//! The fields of a line of CSV, and how to tell that a line was cut off.

use itertools::Itertools;

/// The one column of a fixed length. It comes last, so that a line which is cut anywhere is seen to be.
pub const HASH_COLUMN: &str = "puzzle_hash";
const HASH_LENGTH: usize = 17;
/// Where a torn line cannot be removed, it is ended with this.
pub const TORN_MARK: &str = "[torn]";

/// The trimmed fields of one record.
pub fn split(splitter: &mut csv_core::Reader, record: &str) -> Vec<String> {
    let mut bytes = vec![0; record.len() + 1];
    let mut ends = vec![0; record.len() + 2];
    splitter.reset();
    let (_, _, _, mut count) = splitter.read_record(record.as_bytes(), &mut bytes, &mut ends);
    count += splitter.read_record(&[], &mut [0], &mut ends[count..]).3;
    let starts = [0].into_iter().chain(ends.iter().copied());
    let field =
        |(start, &end): (usize, &usize)| String::from_utf8_lossy(&bytes[start..end]).trim().into();
    starts.zip(&ends[..count]).map(field).collect()
}

/// Whether a record ends inside a quoted field, so that a line break would be part of that field.
pub fn is_open(splitter: &mut csv_core::Reader, record: &str) -> bool {
    if !record.contains('"') {
        return false;
    }
    let record = format!("{record}\n");
    splitter.reset();
    let (result, ..) = splitter.read_record(
        record.as_bytes(),
        &mut vec![0; record.len()],
        &mut vec![0; record.len()],
    );
    result == csv_core::ReadRecordResult::InputEmpty
}

/// Whether a record stops short: it lacks a field, or the end of its hash.
///
/// Such a record is *torn* if no line break follows it, as when its writer was killed.
pub fn stops_short(fields: &[String], header: &[String]) -> bool {
    let last = header.len() - 1;
    let is_cut_hash = |field: &String| {
        header[last] == HASH_COLUMN && field.starts_with('h') && field.len() < HASH_LENGTH
    };
    fields.len() <= last || is_cut_hash(&fields[fields.len() - 1])
}

/// A name behind a `'` if R or a spreadsheet would take it for a number, a missing value or a formula.
pub fn as_text(name: &str) -> String {
    let words = [
        "na", "n/a", "<na>", "null", "none", "true", "false", "t", "f",
    ];
    let special = name.starts_with(['=', '+', '-', '@', '\'', '#'])
        || name.starts_with(|c: char| c.is_whitespace() || c.is_control())
        || name.parse::<f64>().is_ok()
        || is_hexadecimal(name)
        || words.iter().contains(&name.to_lowercase().as_str());
    if special {
        format!("'{name}")
    } else {
        name.into()
    }
}

/// As R reads one, such as `0x10` or `0x1.8p3`.
fn is_hexadecimal(name: &str) -> bool {
    let digits = name.strip_prefix("0x").or(name.strip_prefix("0X"));
    digits.is_some_and(|digits| {
        digits
            .chars()
            .all(|c| c.is_ascii_hexdigit() || ".pP+-i".contains(c))
    })
}

/// A field in quotes, if it needs them.
pub fn quoted_field(text: String) -> String {
    match text.contains([',', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
