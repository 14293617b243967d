//! The ways in which the lines of one grid may be cut into cells.

use itertools::Itertools;

use super::line::{Cut, Line, Slots};

/// The most characters that a drawn cell takes.
const WIDEST_SLOT: usize = 8;

pub fn keeps_empty_cells(cut: &Cut) -> bool {
    matches!(cut, Cut::Fields(_) | Cut::Slots(_))
}

/// Those that keep empty cells come first.
pub fn cuts(lines: &[Line]) -> Vec<Cut> {
    let mut cuts = lines.iter().flat_map(Line::cuts).unique().collect_vec();
    cuts.extend(slots(lines));
    cuts.sort_by_key(|cut| !keeps_empty_cells(cut));
    cuts
}

/// The cut for a square whose bars stand in line, and whose blanks are only spaces.
fn slots(lines: &[Line]) -> Option<Cut> {
    let is_row = |line: &&Line| !line.is_border() && line.text.contains('|');
    let rows = lines.iter().filter(is_row).collect_vec();
    let texts = || rows.iter().map(|row| &row.text);
    let has_frame = texts().all(|text| text.trim_start().starts_with('|'));
    let cells = rows.len() / rows.first()?.segments(has_frame).len();
    let segments = rows.iter().flat_map(|row| row.segments(has_frame));
    let width = segments.map(str::len).max()?;
    let bars = |text: &String| text.chars().positions(|c| c == '|').collect_vec();
    let is_plain = |c: char| c.is_ascii_alphanumeric() || " |".contains(c);
    let is_drawn = texts().map(bars).all_equal() && texts().all(|own| own.chars().all(is_plain));
    let has_gaps = rows.iter().any(|row| row.words().count() != rows.len());
    let fits = cells > 1 && (cells..=WIDEST_SLOT * cells).contains(&width);
    (is_drawn && has_gaps && fits).then_some(Cut::Slots(Slots {
        cells,
        width,
        has_frame,
    }))
}
