//! Figures as SVG.

use itertools::{Itertools, chain};
use plotters::prelude::*;

use super::axis::Axis;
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
/// The characters that fit in the title, and in a line of the legend.
const TITLE_LENGTH: usize = 70;
const LABEL_LENGTH: usize = 42;
const FONT: (&str, i32) = ("sans-serif", 15);

type Point = (f64, f64);

#[derive(Default)]
pub struct Series {
    pub label: String,
    pub line: Vec<Point>,
    /// The outline of a band around the line.
    pub band: Vec<Point>,
    pub dots: Vec<Point>,
    /// Lower bounds, drawn as triangles that point up.
    pub bounds: Vec<Point>,
    /// The two ends of each interval.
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

/// The legend stands to the right of the axes, where it hides nothing.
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
    let short = |text: &str, most: usize| printable(text).chars().take(most).collect::<String>();
    let place = |&(at, height): &Point| {
        Some((x.place(at), y.place(height))).filter(|(a, b)| (a + b).is_finite())
    };
    let placed = |points: &[Point]| points.iter().filter_map(place).collect_vec();
    let points = series.iter().flat_map(Series::points);
    let (xs, ys): (Vec<f64>, Vec<f64>) = points.filter_map(place).unzip();

    let root = SVGBackend::with_string(svg, SIZE).into_drawing_area();
    root.fill(&WHITE)?;
    let (axes, legend) = root.split_horizontally(AXES_WIDTH);
    let mut chart = ChartBuilder::on(&axes)
        .caption(short(title, TITLE_LENGTH), (FONT.0, 20))
        .margin(12)
        .x_label_area_size(42)
        .y_label_area_size(70)
        .build_cartesian_2d(x.scale(&xs), y.scale(&ys))?;
    chart
        .configure_mesh()
        .x_desc(x.label)
        .y_desc(y.label)
        .x_label_formatter(&|&place| x.tick_label(place))
        .y_label_formatter(&|&place| y.tick_label(place))
        .label_style(FONT)
        .bold_line_style(BLACK.mix(0.08))
        .draw()?;
    for ((own, (r, g, b)), row) in series.iter().zip(COLOURS).zip(0..) {
        let colour = RGBColor(r, g, b);
        let dot = |point| Circle::new(point, 3, colour.filled());
        let bound = |point| TriangleMarker::new(point, 6, colour.filled());
        if !own.band.is_empty() {
            chart.draw_series([Polygon::new(placed(&own.band), colour.mix(0.15))])?;
        }
        chart.draw_series(LineSeries::new(placed(&own.line), colour))?;
        chart.draw_series(placed(&own.dots).into_iter().map(dot))?;
        chart.draw_series(placed(&own.bounds).into_iter().map(bound))?;
        chart.draw_series(
            own.bars
                .iter()
                .map(|bar| PathElement::new(placed(bar), colour)),
        )?;
        let top = 50 + 22 * row;
        legend.draw(&Rectangle::new(
            [(0, top + 3), (14, top + 9)],
            colour.filled(),
        ))?;
        legend.draw(&Text::new(short(&own.label, LABEL_LENGTH), (20, top), FONT))?;
    }
    Ok(root.present()?)
}
