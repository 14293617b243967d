//! Ladder diagnostics as a table and as CSV.

use std::path::Path;

use super::csv_file::{CsvFile, Lock};
use super::record::as_text;
use super::text::{optional, table};
use crate::error::Result;
use crate::search::diagnostics::Diagnostics;
use crate::words::{grouped, rounded};

pub const COLUMNS: [&str; 11] = [
    "puzzle",
    "seed",
    "rung",
    "lambda",
    "mean_q",
    "swap_acceptance",
    "exchange_acceptance",
    "log_z",
    "barrier",
    "round_trips",
    "predicted_round_trips",
];

/// For each rung: λ, mean Q, swap acceptance, exchange acceptance with the next rung, and ln(Z / Z₀).
fn figures(measured: &Diagnostics) -> impl Iterator<Item = [Option<f64>; 5]> {
    measured.rungs.iter().zip(measured.log_z()).enumerate().map(|(i, (rung, log_z))| {
        let exchange = rung.exchange_chance / rung.exchanges as f64;
        [measured.lambdas[i], rung.q / measured.rounds as f64, measured.acceptance(i), exchange, log_z]
            .map(|x| x.is_finite().then_some(x))
    })
}

pub fn text(measured: &Diagnostics) -> String {
    let mut rows = vec![
        ["rung", "λ", "mean Q", "swap acceptance", "exchange acceptance", "log Z"].map(String::from).to_vec(),
    ];
    for (figures, rung) in figures(measured).zip(1..) {
        let figures = figures.into_iter().zip([4, 4, 3, 3, 6]).map(|(x, digits)| optional(x, digits));
        rows.push([format!("{rung}")].into_iter().chain(figures).collect());
    }
    let (barrier, predicted) = (rounded(measured.barrier(), 3), rounded(measured.predicted_round_trips(), 3));
    let (trips, rounds) = (grouped(measured.round_trips), grouped(measured.rounds));
    table(&rows, 0)
        + &format!(
            "barrier Λ = {barrier}; round trips: {trips} observed, {predicted} predicted, in {rounds} rounds\n"
        )
}

pub fn open(path: &Path) -> Result<CsvFile> {
    CsvFile::open(Some(path), &COLUMNS, Lock::EachWrite, |line| {
        line.matches(',').count() >= COLUMNS.len() - 1
    })
}

pub fn write(file: &mut CsvFile, puzzle: &str, seed: u64, measured: &Diagnostics) -> Result<()> {
    let overall =
        [measured.barrier(), measured.round_trips as f64, measured.predicted_round_trips()].map(Some);
    for (figures, rung) in figures(measured).zip(1..) {
        let figures = figures.into_iter().chain(overall).map(|x| x.map_or(String::new(), |x| x.to_string()));
        file.push([as_text(puzzle), seed.to_string(), format!("{rung}")].into_iter().chain(figures))?;
    }
    file.flush()
}
