//! The CSV files that results are kept in: appending safely, and reading back.

mod csv_file;
pub mod fields;
pub mod hit_file;
mod hit_reader;
mod hit_row;
pub mod rung_file;
#[cfg(test)]
mod tests;
pub mod trace_file;
