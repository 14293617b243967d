//! Rows of text in aligned columns.

use itertools::Itertools;

/// Rows under a header. The first `left` columns are aligned left, the others right.
pub fn table(rows: &[Vec<String>], left: usize) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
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
    rows.iter()
        .map(|row| {
            row.iter()
                .zip(&widths)
                .enumerate()
                .map(cell)
                .join("  ")
                .trim_end()
                .to_owned()
                + "\n"
        })
        .collect()
}
