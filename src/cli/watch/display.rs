//! Draws frames on the terminal's alternate screen.

use console::{Style, Term, measure_text_width, truncate_str};
use itertools::Itertools;

use super::alternate_screen::{AlternateScreen, write_now};
use crate::Puzzle;
use crate::base::error::{Result, fail};
use crate::commands::Frame;

/// The lines around the grid: two of the heading, a gap on each side, one fault and the legend.
const OTHER_LINES: usize = 6;
const LEGEND: &str = "Yellow: in a broken term. Red: in more. Inverse: just moved. q ends.";

/// Terminal codes.
const TO_TOP_LEFT: &str = "\x1b[H";
const CLEAR_REST_OF_LINE: &str = "\x1b[K";
const CLEAR_REST_OF_SCREEN: &str = "\x1b[J";

/// Holds the alternate screen from the first frame until it is dropped.
#[derive(Default)]
pub struct Display {
    screen: Option<AlternateScreen>,
    last_grid: Option<Vec<i64>>,
}

impl Display {
    pub fn draw(&mut self, puzzle: &Puzzle, frame: Frame) -> Result<()> {
        let (rows, columns) = Term::stdout().size();
        let (rows, columns) = (usize::from(rows), usize::from(columns));
        let grid = frame.grid_text(puzzle, &|cell, text| {
            self.style(&frame, cell).apply_to(text).to_string()
        });
        let high = grid.lines().count() + OTHER_LINES;
        if self.last_grid.is_none() {
            let wide = grid.lines().map(measure_text_width).fold(0, usize::max) + 1;
            if high > rows || wide > columns {
                fail!(
                    "--watch needs a terminal of {wide} columns and {high} rows for this grid, not {columns} and {rows}"
                );
            }
            self.screen = Some(AlternateScreen::enter()?);
        }

        let faults = listed(&frame.faults, rows.saturating_sub(high) + 1);
        let text = format!("{}\n\n{grid}\n{faults}\n{LEGEND}", frame.heading);
        // A line that wrapped, or one too many, would scroll the screen. The window may have shrunk.
        let cut = |line| {
            format!(
                "{}{CLEAR_REST_OF_LINE}",
                truncate_str(line, columns.saturating_sub(1), "")
            )
        };
        let lines = text.lines().take(rows).map(cut).join("\n");
        self.last_grid = Some(frame.grid);
        write_now(&format!("{TO_TOP_LEFT}{lines}{CLEAR_REST_OF_SCREEN}"))
    }

    fn style(&self, frame: &Frame, cell: usize) -> Style {
        let style = match frame.broken_terms[cell] {
            0 => Style::new(),
            1 => Style::new().yellow(),
            _ => Style::new().red(),
        };
        let has_moved = self
            .last_grid
            .as_ref()
            .is_some_and(|last| last[cell] != frame.grid[cell]);
        if has_moved { style.reverse() } else { style }
    }
}

/// The faults on exactly `lines` lines, so that the legend keeps its place.
fn listed(faults: &[String], lines: usize) -> String {
    let mut shown = faults.to_vec();
    if faults.is_empty() {
        shown.push("solved".into());
    } else if faults.len() > lines {
        shown[lines - 1] += &format!(" (and {} more)", faults.len() - lines);
    }
    shown.resize(lines, String::new());
    shown.join("\n")
}
