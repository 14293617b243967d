//! Rows of text in aligned columns.

use itertools::Itertools;

/// Rows under a header. The first `left` columns are aligned left, the others right.
pub fn table(rows: &[Vec<String>], left: usize) -> String {
    let length = |cell: &String| cell.chars().count();
    let width = |column| {
        rows.iter()
            .fold(0, |most, row| length(&row[column]).max(most))
    };
    let widths = (0..rows[0].len()).map(width).collect_vec();
    let cell = |(column, (cell, width)): (usize, (&String, &usize))| {
        // A width in a format string cannot pass 65,535.
        let padding = " ".repeat(width - cell.chars().count());
        if column < left {
            format!("{cell}{padding}")
        } else {
            format!("{padding}{cell}")
        }
    };
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate();
        format!("{}\n", cells.map(cell).join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}
