//! Puzzles as a page to print, with the answers on sheets of their own.

mod cages;
mod drawing;
mod wording;

use super::html::escape;
use itertools::Itertools;

use crate::base::error::Error;
use crate::making::Made;
use crate::puzzle::Puzzle;
use drawing::Drawing;

/// With margins of 15 mm, this many millimetres of a sheet are left on both A4 and Letter, with a little to spare.
const WIDTH: f64 = 178.0;
const HEIGHT: f64 = 244.0;
/// In millimetres: a line of text, a caption with the gap below a grid, and the gap between two grids.
const LINE: f64 = 4.6;
const CAPTION: f64 = 11.0;
const GAP: f64 = 8.0;
/// The letters in a line of the rules, at the least.
const LINE_LETTERS: usize = 95;
/// Rules that take more lines get a sheet of their own, and are not repeated on each.
const MOST_LINES: usize = 12;
/// The least side of a cell in millimetres, if the sheet has room: to write in, beside a cage's sum, and to read.
const CELL: f64 = 7.0;
const CELL_WITH_CAGES: f64 = 9.0;
const ANSWER_CELL: f64 = 5.0;
/// A small grid is drawn with cells no larger than this.
const LARGEST_CELL: f64 = 18.0;
const MOST_COLUMNS: usize = 3;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Puzzles</title><style>
@page { margin: 15mm }
body { font: 10pt/4.6mm sans-serif; color: #000; background: #fff; width: 178mm; margin: 0 auto }
section + section { break-before: page }
@media screen { section { margin: 15mm 0 } }
h1 { font-size: 12pt; margin: 0 }
p { margin: 0; overflow-wrap: anywhere }
div { display: flex; flex-wrap: wrap; justify-content: center; column-gap: 8mm }
figure { margin: 0; break-inside: avoid }
figcaption { padding: 5mm 0 1.4mm; font-size: 9pt; text-align: center }
svg { display: block; margin: 0 auto; fill: none; stroke: #000; stroke-linecap: square }
text { fill: #000; stroke: none; text-anchor: middle; dominant-baseline: central }
.thin { stroke: #777; stroke-width: 2 } .thick { stroke-width: 8 } .frame { stroke-width: 18 } .guide { stroke: #aaa; stroke-width: 4 }
.cage { stroke-width: 2; stroke-dasharray: 7 7; stroke-linecap: butt } .shade { fill: #ddd; stroke: none }
.clue { font-weight: bold } .found { fill: #555 } .label { fill: #555; font-size: 30px }
.sum { font-size: 25px; text-anchor: start; stroke: #fff; stroke-width: 9; paint-order: stroke }
</style></head><body>
"#;

impl Puzzle {
    /// One self-contained page with puzzles that were made from this one. It prints on A4 and on Letter.
    /// Fails if they were made from a puzzle of another size.
    pub fn sheets_html(&self, made: &[Made]) -> Result<String, Error> {
        made.iter()
            .try_for_each(|own| self.check_size(own.grid()))?;
        let cages = cages::find(&self.structure);
        let wording = wording::rules(self, &cages);
        let drawing = Drawing::new(self, &cages, wording.names_cells);

        let rules = wording
            .sentences
            .iter()
            .map(|sentence| format!("<p>{}</p>\n", escape(sentence)))
            .join("");
        let lines: usize = wording
            .sentences
            .iter()
            .map(|sentence| sentence.len().div_ceil(LINE_LETTERS))
            .sum();
        let mut page = HEAD.to_owned();
        let mut heading = (rules.as_str(), lines);
        if lines > MOST_LINES {
            page += &format!("<section><h1>Rules</h1>\n{rules}</section>\n");
            heading = ("", 0);
        }
        let cell = if cages.is_empty() {
            CELL
        } else {
            CELL_WITH_CAGES
        };
        page += &sheets(&drawing, made, heading, cell, false);
        page += &sheets(&drawing, made, ("<h1>Answers</h1>\n", 1), ANSWER_CELL, true);
        Ok(page + "</body></html>\n")
    }
}

/// As many grids on each sheet as fit with cells of at least `cell`. The heading comes with its number of lines.
fn sheets(
    drawing: &Drawing,
    made: &[Made],
    (heading, lines): (&str, usize),
    cell: f64,
    are_answers: bool,
) -> String {
    let (wide, high) = drawing.size();
    let height = HEIGHT - LINE * lines as f64;
    let columns = (((WIDTH + GAP) / (wide * cell + GAP)) as usize)
        .clamp(1, MOST_COLUMNS - usize::from(!are_answers));
    let rows = ((height / (high * cell + CAPTION)) as usize).clamp(1, columns + 1);
    let by_width = ((WIDTH + GAP) / columns as f64 - GAP) / wide;
    let by_height = (height / rows as f64 - CAPTION) / high;
    let cell = by_width.min(by_height).min(LARGEST_CELL);

    let figure = |own: &Made| {
        let caption = if are_answers {
            format!("Puzzle {}", own.number())
        } else {
            own.title()
        };
        // Each takes its whole column, so that no further one slips into the row.
        let width = (WIDTH + GAP) / columns as f64 - GAP - 0.1;
        let svg = drawing.svg(own, are_answers, cell);
        format!(
            "<figure style=\"width: {width:.1}mm\"><figcaption>{caption}</figcaption>{svg}</figure>\n"
        )
    };
    let sheet = |some: &[Made]| {
        format!(
            "<section>{heading}<div>\n{}</div></section>\n",
            some.iter().map(figure).join("")
        )
    };
    made.chunks(rows * columns).map(sheet).collect()
}
