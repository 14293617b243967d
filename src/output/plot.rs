//! Figures as SVG.

use itertools::{Itertools, chain};
use plotters::prelude::*;

use super::axis::{Axis, Scale};
use crate::base::error::{Error, Result};
use crate::base::words::printable;

/// Okabe and Ito's colours, which the colour-blind can tell apart, and a few more.
const COLOURS: [(u8, u8, u8); 10] = [
    (0, 114, 178),
    (230, 159, 0),
    (0, 158, 115),
    (204, 121, 167),
    (213, 94, 0),
    (86, 180, 233),
    (0, 0, 0),
    (150, 150, 150),
    (120, 60, 160),
    (140, 120, 20),
];
pub const MOST_SERIES: usize = COLOURS.len();
/// The size of a figure, and the width of its part with the axes.
const SIZE: (u32, u32) = (960, 380);
const AXES_WIDTH: u32 = 660;
/// The width of the captions on an upright axis, and about that of one of their characters.
const TICKS_WIDTH: u32 = 70;
const CHARACTER_WIDTH: u32 = 8;
/// The characters that fit in the title, in the caption of a row, and in a line of the legend.
const TITLE_LENGTH: usize = 100;
const ROW_LENGTH: usize = 70;
const LEGEND_LENGTH: usize = 40;
/// A caption in the legend takes up to this many lines, each of this height.
const LEGEND_LINES: usize = 3;
const LINE_HEIGHT: i32 = 16;
/// The room above the legend, and between its captions.
const LEGEND_TOP: i32 = 14;
const LEGEND_GAP: i32 = 6;
const TITLE_HEIGHT: i32 = 36;
const FONT: (&str, i32) = ("sans-serif", 15);

type Point = (f64, f64);

#[derive(Default)]
pub struct Series {
    pub caption: String,
    pub line: Vec<Point>,
    /// For a line with many corners, which a thick line would blot out.
    pub is_thin: bool,
    /// The outline of a band around the line.
    pub band: Vec<Point>,
    pub dots: Vec<Point>,
    /// Lower bounds, drawn as triangles that point up.
    pub bounds: Vec<Point>,
    /// The two ends of each interval. An end beyond all places on its axis is drawn as an arrow at the edge.
    pub bars: Vec<[Point; 2]>,
}

impl Series {
    fn points(&self) -> impl Iterator<Item = &Point> {
        chain!(
            &self.line,
            &self.band,
            &self.dots,
            &self.bounds,
            self.bars.as_flattened()
        )
    }
}

/// The legend stands to the right of the axes, where it hides nothing. Rows have their captions on the axis instead.
pub fn figure(title: &str, x: Axis, y: Axis, series: &[Series]) -> Result<String> {
    let mut svg = String::new();
    draw(&mut svg, title, x, y, series)
        .map_err(|error| Error::new(format!("cannot draw the figure: {error}")))?;
    Ok(svg)
}

fn draw(
    svg: &mut String,
    title: &str,
    x: Axis,
    y: Axis,
    series: &[Series],
) -> Result<(), Box<dyn std::error::Error>> {
    let place = |&(at, height): &Point| (x.place(at), y.place(height));
    let is_finite = |(at, height): &Point| (at + height).is_finite();
    let placed = |points: &[Point]| points.iter().map(place).filter(is_finite).collect_vec();
    let captions = series.iter().map(|own| cut_to(&own.caption, ROW_LENGTH));
    let places = || series.iter().flat_map(Series::points).map(place);
    let x_scale = x.scale(places().map(|(at, _)| at));
    let (y_scale, axes_width, ticks_width) = if y.has_rows() {
        let longest = captions
            .clone()
            .map(|caption| caption.chars().count())
            .max();
        let ticks_width = CHARACTER_WIDTH * longest.unwrap_or(0) as u32;
        (
            Scale::of_rows(captions.clone().collect()),
            SIZE.0,
            ticks_width.max(TICKS_WIDTH),
        )
    } else {
        (
            y.scale(places().map(|(_, height)| height)),
            AXES_WIDTH,
            TICKS_WIDTH,
        )
    };

    let in_legend = series.iter().filter(|_| !y.has_rows());
    let entries = in_legend.map(|own| wrapped(&own.caption)).collect_vec();
    let entry_height = |lines: &Vec<String>| LINE_HEIGHT * lines.len() as i32 + LEGEND_GAP;
    let needed = TITLE_HEIGHT + LEGEND_TOP + entries.iter().map(entry_height).sum::<i32>();

    let root =
        SVGBackend::with_string(svg, (SIZE.0, SIZE.1.max(needed as u32))).into_drawing_area();
    root.fill(&WHITE)?;
    root.draw(&Text::new(
        cut_to(title, TITLE_LENGTH),
        (12, 12),
        (FONT.0, 20),
    ))?;
    let (_, below_title) = root.split_vertically(TITLE_HEIGHT);
    let (axes, legend) = below_title.split_horizontally(axes_width);
    let mut chart = ChartBuilder::on(&axes)
        .margin(12)
        .margin_right(24)
        .x_label_area_size(42)
        .y_label_area_size(ticks_width)
        .build_cartesian_2d(x_scale.clone(), y_scale.clone())?;
    chart
        .configure_mesh()
        .x_desc(x.caption)
        .y_desc(y.caption)
        .x_label_formatter(&|&place| x_scale.tick_label(place))
        .y_label_formatter(&|&place| y_scale.tick_label(place))
        .label_style(FONT)
        .bold_line_style(BLACK.mix(0.08))
        .draw()?;

    let colours = COLOURS.map(|(r, g, b)| RGBColor(r, g, b));
    for (own, colour) in series.iter().zip(colours) {
        let stroke = colour.stroke_width(if own.is_thin { 1 } else { 2 });
        let dot = |point| Circle::new(point, 4, colour.filled());
        let bound = |point| TriangleMarker::new(point, 6, colour.filled());
        if !own.band.is_empty() {
            chart.draw_series([Polygon::new(placed(&own.band), colour.mix(0.15))])?;
        }
        chart.draw_series(LineSeries::new(placed(&own.line), stroke))?;
        chart.draw_series(placed(&own.dots).into_iter().map(dot))?;
        chart.draw_series(placed(&own.bounds).into_iter().map(bound))?;
        for bar in &own.bars {
            let ends = bar.each_ref().map(place);
            if ends
                .iter()
                .any(|(at, height)| at.is_nan() || height.is_nan())
            {
                continue;
            }
            let shown = ends.map(|(at, height)| (x_scale.clamp(at), y_scale.clamp(height)));
            chart.draw_series([PathElement::new(shown, stroke)])?;
            for (end, tip) in ends.iter().zip(&shown).filter(|(end, _)| !is_finite(end)) {
                root.draw(&PathElement::new(
                    arrowhead(chart.backend_coord(tip), end),
                    stroke,
                ))?;
            }
        }
    }
    let mut top = LEGEND_TOP;
    for (lines, colour) in entries.iter().zip(colours) {
        legend.draw(&Rectangle::new(
            [(0, top + 3), (14, top + 9)],
            colour.filled(),
        ))?;
        for (line, row) in lines.iter().zip(0..) {
            legend.draw(&Text::new(
                line.as_str(),
                (20, top + LINE_HEIGHT * row),
                FONT,
            ))?;
        }
        top += entry_height(lines);
    }
    Ok(root.present()?)
}

/// Printable text of at most `most` characters, which ends in dots if it was cut.
pub fn cut_to(text: &str, most: usize) -> String {
    let text = printable(text);
    match text.chars().count() > most {
        true => text.chars().take(most - 1).chain(['…']).collect(),
        false => text,
    }
}

/// The lines of a caption in the legend.
fn wrapped(caption: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in caption.split(' ') {
        let is_last = lines.len() == LEGEND_LINES;
        match lines.last_mut() {
            Some(line)
                if is_last || line.chars().count() + word.chars().count() < LEGEND_LENGTH =>
            {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    lines
        .iter()
        .map(|line| cut_to(line, LEGEND_LENGTH))
        .collect()
}

/// The pixels of the corners of an arrowhead, which points from `tip` towards an infinite place.
fn arrowhead(tip: (i32, i32), towards: &Point) -> [(i32, i32); 3] {
    let length = |place: f64| {
        if place.is_finite() {
            0
        } else {
            6 * place.signum() as i32
        }
    };
    // Pixels count downwards.
    let (right, down) = (length(towards.0), -length(towards.1));
    let (x, y) = (tip.0 - right, tip.1 - down);
    [(x - down, y - right), tip, (x + down, y + right)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_has_its_label_once_and_an_interval_may_lack_a_bound() {
        let with_bar = |high| Series {
            caption: "chain λ=2".into(),
            dots: vec![(1.0, 0.0), (9.0, 0.0)],
            bars: vec![[(3.0, 0.0), (high, 0.0)]],
            ..Series::default()
        };
        let svg = |high| figure("", Axis::log(""), Axis::rows(), &[with_bar(high)]).unwrap();
        let thick_lines = |high| {
            svg(high)
                .matches(r##"stroke="#0072B2" stroke-width="2""##)
                .count()
        };

        assert_eq!(svg(5.0).matches("chain λ=2").count(), 1);
        assert_eq!([5.0, f64::INFINITY].map(thick_lines), [1, 2]);
    }
}
