//! The CSV files that results are kept in: appending safely, and reading back.

mod csv_file;
pub mod fields;
mod hit_file;
mod hit_reader;
mod hit_row;
mod rung_file;
#[cfg(test)]
mod tests;
mod trace_file;

pub use hit_file::HitFile;
pub use rung_file::RungFile;
pub use trace_file::TraceFile;
