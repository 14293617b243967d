//! The CSV files that results are kept in: appending safely, and reading back.

pub mod csv_file;
pub mod hit_file;
mod hit_reader;
pub mod rung_file;
pub mod trace_file;
