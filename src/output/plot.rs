//! Figures as SVG.

use itertools::Itertools;
use plotters::prelude::*;

use crate::error::{Error, Result};
use crate::study::survival::Curve;
use crate::study::trace::Trace;
use crate::study::trace::outline::Track;
use crate::words::{printable, rounded};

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
/// The most corners in a survival curve.
const MOST_CORNERS: usize = 200;

/// Linear, or in powers of ten.
#[derive(Clone, Copy)]
pub struct Axis<'a> {
    pub label: &'a str,
    pub log: bool,
}

#[derive(Default)]
pub struct Series {
    pub label: String,
    pub line: Vec<(f64, f64)>,
    pub dots: Vec<(f64, f64)>,
    /// x, and the ends of an interval in y.
    pub bars: Vec<(f64, f64, f64)>,
}

impl Axis<'_> {
    fn place(self, x: f64) -> f64 {
        if self.log { x.log10() } else { x }
    }

    fn tick(self, place: f64) -> String {
        let nearest = (place * 1e9).round() / 1e9;
        if self.log {
            rounded(10f64.powf(place), 2)
        } else if nearest.abs() >= 1e6 {
            format!("{:e}", nearest as f32)
        } else {
            // Adding zero turns −0 into 0.
            (nearest + 0.0).to_string()
        }
    }
}

fn span(places: impl Iterator<Item = f64>) -> std::ops::Range<f64> {
    let (low, high) = places
        .filter(|place| place.is_finite())
        .minmax()
        .into_option()
        .unwrap_or((0.0, 1.0));
    let margin = if high > low {
        0.03 * (high - low)
    } else {
        0.5 * high.abs().max(1.0)
    };
    low - margin..high + margin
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
    let place = |&(at, height): &(f64, f64)| {
        Some((x.place(at), y.place(height))).filter(|(a, b)| (a + b).is_finite())
    };
    let ends = |own: &Series| {
        own.bars
            .iter()
            .flat_map(|&(at, low, high)| [(at, low), (at, high)])
            .collect_vec()
    };
    let all = series
        .iter()
        .flat_map(|own| [own.line.clone(), own.dots.clone(), ends(own)].concat());
    let all = all.filter_map(|point| place(&point)).collect_vec();

    let root = SVGBackend::with_string(svg, (920, 380)).into_drawing_area();
    root.fill(&WHITE)?;
    let (axes, legend) = root.split_horizontally(660);
    let mut chart = ChartBuilder::on(&axes)
        .caption(short(title, 70), ("sans-serif", 20))
        .margin(12)
        .x_label_area_size(42)
        .y_label_area_size(70)
        .build_cartesian_2d(
            span(all.iter().map(|point| point.0)),
            span(all.iter().map(|point| point.1)),
        )?;
    chart
        .configure_mesh()
        .x_desc(x.label)
        .y_desc(y.label)
        .x_labels(8)
        .y_labels(8)
        .x_label_formatter(&|&place| x.tick(place))
        .y_label_formatter(&|&place| y.tick(place))
        .label_style(("sans-serif", 15))
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.08))
        .draw()?;
    for ((own, (r, g, b)), row) in series.iter().zip(COLOURS).zip(0..) {
        let colour = RGBColor(r, g, b);
        let top = 50 + 22 * row;
        chart.draw_series(LineSeries::new(own.line.iter().filter_map(place), colour))?;
        chart.draw_series(
            own.dots
                .iter()
                .filter_map(place)
                .map(|dot| Circle::new(dot, 3, colour.filled())),
        )?;
        chart.draw_series(
            ends(own)
                .chunks(2)
                .map(|bar| PathElement::new(bar.iter().filter_map(place).collect_vec(), colour)),
        )?;
        legend.draw(&Rectangle::new(
            [(0, top + 3), (14, top + 9)],
            colour.filled(),
        ))?;
        legend.draw(&Text::new(
            short(&own.label, 36),
            (20, top),
            ("sans-serif", 15),
        ))?;
    }
    Ok(root.present()?)
}

/// The steps of a survival curve, thinned to a fixed size.
pub fn survival(label: String, curve: &Curve) -> Series {
    let stride = curve.points.len().div_ceil(MOST_CORNERS).max(1);
    let mut line = Vec::new();
    let mut height = 1.0;
    for point in curve
        .points
        .iter()
        .step_by(stride)
        .chain(curve.points.last())
    {
        line.extend([(point.time, height), (point.time, point.survival)]);
        height = point.survival;
    }
    line.push((curve.end, height));
    // A dot shows where runs were cut off.
    Series {
        label,
        line,
        dots: Vec::from_iter((height > 0.0).then_some((curve.end, height))),
        bars: Vec::new(),
    }
}

impl Trace {
    /// A figure of Q along the run, for up to four rungs.
    ///
    /// # Errors
    ///
    /// If it cannot be drawn.
    pub fn svg(&self) -> Result<String, Error> {
        let outline = &self.outline;
        let mut series = outline.tracks.iter().map(track).collect_vec();
        series.push(Series {
            label: if outline.hits.is_empty() {
                "no hit"
            } else {
                "hits (Q = 0)"
            }
            .into(),
            dots: outline
                .hits
                .iter()
                .map(|&step| (step as f64, 0.0))
                .collect(),
            line: vec![(outline.first_step as f64, 0.0)],
            ..Series::default()
        });
        let title = format!("{}, seed {}", self.name, self.seed());
        figure(
            &title,
            Axis {
                label: "step",
                log: false,
            },
            Axis {
                label: "Q",
                log: false,
            },
            &series,
        )
    }
}

fn track(track: &Track) -> Series {
    let ends = [track.least_lambda, track.most_lambda].map(|lambda| rounded(lambda, 4));
    let mut line = Vec::new();
    for stretch in &track.stretches {
        line.push((stretch.end as f64, stretch.most));
        line.push((stretch.end as f64, stretch.least));
    }
    Series {
        label: format!("λ = {}", ends.iter().dedup().join(" to ")),
        line,
        ..Series::default()
    }
}
