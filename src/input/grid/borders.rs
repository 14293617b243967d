//! The boxes that the borders in a sudoku's rows draw.

use itertools::Itertools;

use crate::input::text::line::{Cut, Line};
use crate::puzzle::Shape;

/// `rows` are the grid's own lines, so a jump in their numbers is a border or a gap between bands.
/// An error says what is odd about borders that draw no boxes.
pub fn boxes(rows: &[&Line], cut: Cut) -> Result<Option<Shape>, String> {
    let side = rows.len();
    let has_bars = rows.iter().any(|row| row.text.contains('|'));
    let of_row = |row: &&Line| widths(row, cut, side, has_bars);
    let widths = rows.iter().map(of_row).all_equal_value().ok();
    if has_bars && widths.is_none() {
        return Err("the borders are irregular".into());
    }
    let columns = widths.and_then(|widths| regular(&widths, side));
    let bands = rows.chunk_by(|above, below| below.number == above.number + 1);
    let heights = bands.map(<[_]>::len).collect_vec();
    let is_square_number = side.isqrt().pow(2) == side;
    match (regular(&heights, side), columns) {
        (Some(rows), Some(columns)) if rows * columns == side => {
            Ok(Some(Shape::new(rows, columns)))
        }
        (Some(rows), Some(columns)) if has_bars => Err(format!(
            "the borders draw boxes of {rows}x{columns}, which do not hold the {side} digits"
        )),
        (None, Some(columns)) if has_bars || !is_square_number => {
            Ok(Some(Shape::new(side / columns, columns)))
        }
        (Some(rows), None) if !is_square_number => Ok(Some(Shape::new(rows, side / rows))),
        _ => Ok(None),
    }
}

/// The one size of several equal parts that make up the side, if it is above 1.
fn regular(parts: &[usize], side: usize) -> Option<usize> {
    let size = *parts.first()?;
    let is_regular = parts.iter().all_equal() && parts.len() * size == side;
    (is_regular && 1 < size && size < side).then_some(size)
}

/// How many cells stand between each two borders of a row. Labels at its ends are left out.
fn widths(row: &Line, cut: Cut, side: usize, has_bars: bool) -> Vec<usize> {
    let count = |text: &str| Line::plain(0, text).tokens(cut).len();
    let mut widths = match cut {
        Cut::Slots(slots) => return vec![slots.cells; side / slots.cells],
        Cut::Fields('|') => return between_heavy_bars(row),
        Cut::Characters if !has_bars => row.words().map(count).collect_vec(),
        Cut::Words | Cut::Characters | Cut::Columns => row.text.split('|').map(count).collect_vec(),
        Cut::Fields(_) => return Vec::new(),
    };
    widths.retain(|&width| width > 0);
    if widths.iter().all(|&width| width == 1) {
        return between_heavy_bars(row);
    }
    if widths.iter().sum::<usize>() > side && widths[0] == 1 {
        widths.remove(0);
    }
    if widths.iter().sum::<usize>() > side && widths[widths.len() - 1] == 1 {
        widths.pop();
    }
    widths
}

/// With a bar between each two cells, the heavy ones are the borders.
fn between_heavy_bars(row: &Line) -> Vec<usize> {
    let text = row.text.trim();
    let bars = text.matches('|').count();
    // The ends of the row count as bars, and as heavy ones.
    let first = if text.starts_with('|') { 0 } else { -1 };
    let last = bars as isize - isize::from(text.ends_with('|'));
    let heavy = row.heavy_bars.iter().map(|&bar| bar as isize);
    let inner = heavy.filter(|&bar| first < bar && bar < last);
    let borders = [first].into_iter().chain(inner).chain([last]).collect_vec();
    if borders.len() == 2 {
        return Vec::new();
    }
    let width = |two: &[isize]| two[0].abs_diff(two[1]);
    borders.windows(2).map(width).collect()
}
