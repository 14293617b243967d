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
    let mut cuts = Vec::new();
    for cut in lines.iter().flat_map(Line::cuts) {
        if !cuts.contains(&cut) {
            cuts.push(cut);
        }
    }
    cuts.extend(slots(lines));
    cuts.sort_by_key(|cut| !keeps_empty_cells(cut));
    cuts
}

/// The cut for a square whose bars stand in line, and whose blanks are only spaces.
fn slots(lines: &[Line]) -> Option<Cut> {
    let rows = lines
        .iter()
        .filter(|line| line.border_mark().is_none() && line.text.contains('|'))
        .collect_vec();
    let bars = |row: &&Line| row.text.chars().positions(|c| c == '|').collect_vec();
    let is_plain = |row: &&Line| {
        row.text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || " |".contains(c))
    };
    let has_frame = rows
        .iter()
        .all(|row| row.text.trim_start().starts_with('|'));
    let segments = rows.first()?.segments(has_frame).len();
    let cells = rows.len() / segments;
    let all_segments = rows.iter().flat_map(|row| row.segments(has_frame));
    let width = all_segments.map(str::len).max()?;
    let has_gaps = rows.iter().any(|row| row.words().count() != rows.len());
    let is_drawn = rows.iter().map(bars).all_equal() && rows.iter().all(is_plain);
    (is_drawn && has_gaps && cells > 1 && (cells..=WIDEST_SLOT * cells).contains(&width)).then_some(
        Cut::Slots(Slots {
            cells,
            width,
            has_frame,
        }),
    )
}
