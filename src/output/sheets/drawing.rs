//! One grid as SVG, with its boxes, regions and cages. A cell is 100 units wide.

use std::fmt::Write;

use itertools::Itertools;

use super::cages::{Cage, SIDES, neighbour};
use crate::making::Made;
use crate::output::html::escape;
use crate::puzzle::groups::hexagon_rows;
use crate::puzzle::overlapping::SIDE as SUDOKU_SIDE;
use crate::puzzle::{Family, Property, Puzzle, Shape};

const CELL: f64 = 100.0;
/// Around the grid, for its frame, or for the numbers of its rows and columns.
const MARGIN: f64 = 5.0;
const LABEL_MARGIN: f64 = 50.0;
/// A cage's outline lies this far within its cells.
const INSET: f64 = 9.0;
/// The frame of an overlapping sudoku lies this far within it, so that its heavy line stays within the margin.
const FRAME_INSET: f64 = 4.0;
/// The size of a number's font: alone in its cell, and beside a cage's sum.
const FONT: f64 = 62.0;
const FONT_WITH_CAGES: f64 = 50.0;
/// The most that the font's size times a number's letters may be, so that it fits in its cell.
const NUMBER_WIDTH: f64 = 105.0;

pub struct Drawing<'a> {
    puzzle: &'a Puzzle,
    /// The middle of each cell.
    middles: Vec<(f64, f64)>,
    margin: f64,
    has_cages: bool,
    /// All but the numbers in the cells.
    lines: String,
}

impl<'a> Drawing<'a> {
    /// With `has_labels`, the rows and columns are numbered.
    pub fn new(puzzle: &'a Puzzle, cages: &[Cage], has_labels: bool) -> Self {
        let structure = &puzzle.structure;
        let shape = structure.shape;
        let is_hexagon = structure.spec.family == Some(Family::Hexagon);
        let has_labels = has_labels && !is_hexagon;
        let in_grid = |cell: usize| {
            (
                (cell % shape.columns) as f64 + 0.5,
                (cell / shape.columns) as f64 + 0.5,
            )
        };
        let middles = if is_hexagon {
            in_hexagon(Family::Hexagon.side(shape))
        } else {
            (0..shape.cells()).map(in_grid).collect()
        };
        let mut drawing = Self {
            puzzle,
            middles: middles
                .into_iter()
                .map(|(x, y)| (CELL * x, CELL * y))
                .collect(),
            margin: if has_labels { LABEL_MARGIN } else { MARGIN },
            has_cages: !cages.is_empty(),
            lines: String::new(),
        };
        if is_hexagon {
            let circle = |(x, y): &(f64, f64)| {
                format!(r#"<circle class="thin" cx="{x:.0}" cy="{y:.0}" r="48"/>"#)
            };
            drawing.lines = drawing.middles.iter().map(circle).collect();
            return drawing;
        }
        drawing.lines = drawing.guides() + &drawing.borders() + &drawing.frames();
        for cage in cages {
            drawing.lines += &drawing.cage(cage);
        }
        if has_labels {
            drawing.lines += &labels(shape);
        }
        drawing
    }

    /// Its width and height, in cells.
    pub fn size(&self) -> (f64, f64) {
        let (right, bottom) = self.middles.iter().fold((0f64, 0f64), |most, own| {
            (most.0.max(own.0), most.1.max(own.1))
        });
        let whole = |last: f64| (last + self.margin + MARGIN) / CELL + 0.5;
        (whole(right), whole(bottom))
    }

    /// A cell is `cell` millimetres wide. An answer has every number.
    pub fn svg(&self, made: &Made, is_answer: bool, cell: f64) -> String {
        let (wide, high) = self.size();
        let show = |cell: usize| self.puzzle.show(cell, made.grid()[cell]);
        let letters = (0..made.grid().len())
            .map(|cell| show(cell).chars().count())
            .fold(1, usize::max);
        let font = (NUMBER_WIDTH / letters as f64).min(if self.has_cages {
            FONT_WITH_CAGES
        } else {
            FONT
        });
        let mut svg = format!(
            r#"<svg width="{:.1}mm" height="{:.1}mm" viewBox="-{margin} -{margin} {:.0} {:.0}" font-size="{font:.0}">{}"#,
            wide * cell,
            high * cell,
            wide * CELL,
            high * CELL,
            self.lines,
            margin = self.margin
        );
        for (index, (x, y)) in self.middles.iter().enumerate() {
            let class = match made.givens()[index] {
                Some(_) => "clue",
                None if is_answer && !self.puzzle.structure.is_outside(index) => "found",
                None => continue,
            };
            let _ = write!(
                svg,
                r#"<text class="{class}" x="{x:.0}" y="{:.0}">{}</text>"#,
                y + 2.0,
                escape(&show(index))
            );
        }
        svg + "</svg>"
    }

    /// One side of a cell, `inset` within it. Each of its ends stops short by that much, times its entry in `ends`.
    fn side(
        &self,
        cell: usize,
        (down, right): (isize, isize),
        inset: f64,
        ends: [f64; 2],
    ) -> String {
        let (x, y) = self.middles[cell];
        let (down, right) = (down as f64, right as f64);
        let out = CELL / 2.0 - inset;
        let [from, to] = [
            -(CELL / 2.0 - inset * ends[0]),
            CELL / 2.0 - inset * ends[1],
        ];
        let point = |along: f64| {
            format!(
                "{} {}",
                x + right * out + down.abs() * along,
                y + down * out + right.abs() * along
            )
        };
        format!("M{}L{}", point(from), point(to))
    }

    /// The lines between cells. Those around the grid, its boxes, its regions or its layers are thick.
    fn borders(&self) -> String {
        let structure = &self.puzzle.structure;
        let shape = structure.shape;
        let blocks = match structure.spec.family {
            Some(Family::Cube | Family::Graeco) => Shape::square(shape.columns),
            _ => structure.blocks.unwrap_or(shape),
        };
        let mut areas = (0..shape.cells())
            .map(|cell| {
                (
                    cell / shape.columns / blocks.rows,
                    cell % shape.columns / blocks.columns,
                )
            })
            .collect_vec();
        if structure.spec.regions.is_some() || structure.spec.is_overlapping() {
            for (number, pool) in structure.pools.iter().enumerate() {
                pool.cells
                    .iter()
                    .for_each(|&cell| areas[cell] = (number, 0));
            }
        }
        let [mut thin, mut thick] = [String::new(), String::new()];
        for (cell, side) in (0..shape.cells())
            .filter(|&cell| !structure.is_outside(cell))
            .cartesian_product(SIDES)
        {
            match neighbour(cell, side, shape).filter(|&other| !structure.is_outside(other)) {
                Some(other) if other < cell => {}
                Some(other) if areas[other] == areas[cell] => {
                    thin += &self.side(cell, side, 0.0, [0.0; 2])
                }
                _ => thick += &self.side(cell, side, 0.0, [0.0; 2]),
            }
        }
        format!(r#"<path class="thin" d="{thin}"/><path class="thick" d="{thick}"/>"#)
    }

    /// A heavy line around each of some overlapping sudoku.
    fn frames(&self) -> String {
        let side = CELL * SUDOKU_SIDE as f64 - 2.0 * FRAME_INSET;
        let frame = |&(row, column): &(usize, usize)| {
            let [x, y] = [column, row].map(|line| CELL * line as f64 + FRAME_INSET);
            format!(r#"<rect class="frame" x="{x}" y="{y}" width="{side}" height="{side}"/>"#)
        };
        self.puzzle
            .structure
            .spec
            .sudokus
            .iter()
            .map(frame)
            .collect()
    }

    /// The shaded boxes of a windoku, and the diagonals that hold each digit.
    fn guides(&self) -> String {
        let structure = &self.puzzle.structure;
        let [mut shades, mut diagonals] = [String::new(), String::new()];
        for term in structure
            .terms
            .iter()
            .filter(|term| structure.digits && !term.is_of_rule)
        {
            let (left, top) = self.middles[term.cells[0]];
            let (right, bottom) = self.middles[term.cells[term.cells.len() - 1]];
            if term.kind == "windows" {
                let [x, y, side] = [left - CELL / 2.0, top - CELL / 2.0, right - left + CELL];
                shades += &format!(
                    r#"<rect class="shade" x="{x}" y="{y}" width="{side}" height="{side}"/>"#
                );
            } else if term.kind == "diagonals"
                && !structure.spec.with.contains(&Property::Pandiagonal)
            {
                // From corner to corner, which is half a cell beyond the middles.
                let [across, down] =
                    [right - left, bottom - top].map(|way| way.signum() * CELL / 2.0);
                diagonals += &format!(
                    r#"<path class="guide" d="M{} {}L{} {}"/>"#,
                    left - across,
                    top - down,
                    right + across,
                    bottom + down
                );
            }
        }
        shades + &diagonals
    }

    fn cage(&self, cage: &Cage) -> String {
        let shape = self.puzzle.structure.shape;
        let holds = |cell: usize, step| {
            neighbour(cell, step, shape).is_some_and(|other| cage.cells.contains(&other))
        };
        let mut outline = String::new();
        for (&cell, (down, right)) in cage
            .cells
            .iter()
            .cartesian_product(SIDES)
            .filter(|&(&cell, side)| !holds(cell, side))
        {
            // The outline turns inwards at an end, goes straight on, or turns outwards.
            let end = |way: isize| {
                let along = (way * right.abs(), way * down.abs());
                match (
                    holds(cell, along),
                    holds(cell, (along.0 + down, along.1 + right)),
                ) {
                    (false, _) => 1.0,
                    (true, false) => 0.0,
                    (true, true) => -1.0,
                }
            };
            outline += &self.side(cell, (down, right), INSET, [end(-1), end(1)]);
        }
        let (x, y) = self.middles[cage.cells[0]];
        let [x, y] = [x - CELL / 2.0 + INSET, y - CELL / 2.0 + 2.0 * INSET];
        format!(
            r#"<path class="cage" d="{outline}"/><text class="sum" x="{x}" y="{y}">{}</text>"#,
            cage.total
        )
    }
}

/// The middles of a hexagon's cells, in cells.
fn in_hexagon(side: usize) -> Vec<(f64, f64)> {
    let row = |(row, length): (usize, usize)| {
        let left = (2 * side - length) as f64 / 2.0;
        (0..length).map(move |place| (left + place as f64, 0.5 + row as f64 * 0.75f64.sqrt()))
    };
    hexagon_rows(side).enumerate().flat_map(row).collect()
}

fn labels(shape: Shape) -> String {
    let label = |x: f64, y: f64, index: usize| {
        format!(
            r#"<text class="label" x="{x}" y="{y}">{}</text>"#,
            index + 1
        )
    };
    let middle = |index: usize| CELL * (index as f64 + 0.5);
    let rows = (0..shape.rows).map(|row| label(-LABEL_MARGIN / 2.0, middle(row), row));
    rows.chain((0..shape.columns).map(|column| label(middle(column), -LABEL_MARGIN / 2.0, column)))
        .collect()
}
