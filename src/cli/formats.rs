//! The formats that several commands print, and the printing that they share.

use clap::ValueEnum;

use super::terminal::{print_unless, spelled};
use crate::base::error::Result;
use crate::{Diagnostics, Record};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// One object
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum GridFormat {
    /// For people
    Grid,
    /// One line a grid
    Line,
    /// The grid as comma-separated rows
    Csv,
    /// One CSV with a row for each cell
    Long,
    /// One object a line
    Json,
}

/// One line of JSON, in which messages name options as flags.
pub fn json(record: Record) -> String {
    record.spelled(spelled).json() + "\n"
}

/// The table goes to standard output only `for_people`, where it cannot confuse a program.
pub fn show_diagnostics(measured: &Diagnostics, for_people: bool) -> Result<()> {
    let gap = if for_people { "\n" } else { "" };
    print_unless(!for_people, format!("{gap}{}", measured.text()))
}
