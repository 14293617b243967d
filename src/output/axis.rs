//! The axes of a figure, with ticks at round numbers.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint, Ranged};
use plotters::coord::types::RangedCoordf64;

use super::notation::Notation;

/// More ticks than this would crowd their captions, and fewer than the second leave the scale unclear.
const MOST_TICKS: usize = 9;
const LEAST_TICKS: usize = 3;
/// The room at each end of an axis, as a share of its span.
const MARGIN: f64 = 0.04;

#[derive(Clone, Copy)]
pub struct Axis<'a> {
    pub caption: &'a str,
    spacing: Spacing,
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    /// Linear, and long enough to show 0.
    FromZero,
    Log,
    /// Logarithmic, with ticks at the data if those are few.
    Levels,
    /// A row for each series, with its caption.
    Rows,
}

/// An axis fitted to its data. It works in *places*, which are the data or, on a logarithmic axis, their decimal
/// logs.
#[derive(Clone)]
pub struct Scale {
    span: Range<f64>,
    /// The place and the caption of each tick.
    ticks: Vec<(f64, String)>,
}

impl<'a> Axis<'a> {
    pub const fn linear(caption: &'a str) -> Self {
        Self {
            caption,
            spacing: Spacing::Linear,
        }
    }

    pub fn from_zero(caption: &'a str) -> Self {
        Self {
            caption,
            spacing: Spacing::FromZero,
        }
    }

    pub fn log(caption: &'a str) -> Self {
        Self {
            caption,
            spacing: Spacing::Log,
        }
    }

    /// For a few whole numbers that were chosen, such as 8, 32 and 128.
    pub const fn levels(caption: &'a str) -> Self {
        Self {
            caption,
            spacing: Spacing::Levels,
        }
    }

    /// For things that only stand one below another.
    pub fn rows() -> Self {
        Self {
            caption: "",
            spacing: Spacing::Rows,
        }
    }

    /// The height of a row. The first stands at the top.
    pub fn row(index: usize) -> f64 {
        -(index as f64)
    }

    pub fn has_rows(self) -> bool {
        self.spacing == Spacing::Rows
    }

    fn is_linear(self) -> bool {
        !matches!(self.spacing, Spacing::Log | Spacing::Levels)
    }

    pub fn place(self, x: f64) -> f64 {
        if self.is_linear() { x } else { libm::log10(x) }
    }

    fn value(self, place: f64) -> f64 {
        let value = if self.is_linear() {
            place
        } else {
            libm::pow(10.0, place)
        };
        // Nine digits drop the error of the arithmetic, and adding zero turns −0 into 0.
        format!("{value:.8e}").parse().unwrap_or(value) + 0.0
    }

    /// Fits the axis to the places that are finite.
    pub fn scale(self, places: impl Iterator<Item = f64>) -> Scale {
        let zero = (self.spacing == Spacing::FromZero).then_some(0.0);
        let places = places.filter(|place| place.is_finite()).chain(zero);
        let levels = places.sorted_by(f64::total_cmp).dedup().collect_vec();
        let ends = levels.first().zip(levels.last());
        let (&low, &high) = ends.unwrap_or((&0.0, &1.0));
        let margin = if high > low {
            MARGIN * (high - low)
        } else {
            0.5 * self.unit(high)
        };
        let span = low - margin..high + margin;
        let ticks = match self.spacing {
            Spacing::Linear | Spacing::FromZero | Spacing::Rows => even_ticks(span.clone()),
            Spacing::Levels if levels.len() <= MOST_TICKS => levels,
            Spacing::Log | Spacing::Levels => log_ticks(&span),
        };

        let notation = Notation::of(ticks.iter().map(|&tick| self.value(tick)));
        let labelled = |tick| match self.value(tick) {
            value if value == 0.0 || notation == Notation::Plain => (tick, value.to_string()),
            value => (tick, format!("{value:e}")),
        };
        let ticks = ticks.into_iter().map(labelled).collect();
        Scale { span, ticks }
    }

    fn unit(self, place: f64) -> f64 {
        if self.is_linear() {
            place.abs().max(1.0)
        } else {
            1.0
        }
    }
}

impl Scale {
    pub fn of_rows(captions: Vec<String>) -> Self {
        let span = Axis::row(captions.len()) + 0.5..0.5;
        let ticks = (0..).map(Axis::row).zip(captions).collect();
        Self { span, ticks }
    }

    /// The nearest place that is shown.
    pub fn clamp(&self, place: f64) -> f64 {
        place.clamp(self.span.start, self.span.end)
    }

    pub fn tick_label(&self, place: f64) -> String {
        let tick = self.ticks.iter().find(|(own, _)| *own == place);
        tick.map_or(String::new(), |(_, caption)| caption.clone())
    }
}

/// Multiples of 1, 2 or 5 times a power of ten.
fn even_ticks(span: Range<f64>) -> Vec<f64> {
    let least = (span.end - span.start) / MOST_TICKS as f64;
    let power = libm::pow(10.0, libm::log10(least).floor());
    let step = [1.0, 2.0, 5.0]
        .map(|times| times * power)
        .into_iter()
        .find(|&step| step >= least);
    let step = step.unwrap_or(10.0 * power);
    let first = (span.start / step).ceil();
    let ticks = (0..=MOST_TICKS).map(|index| (first + index as f64) * step);
    ticks.filter(|tick| span.contains(tick)).collect()
}

/// 1, 2 and 5 in each decade; or only some decades; or, within a decade, even steps.
fn log_ticks(span: &Range<f64>) -> Vec<f64> {
    let in_each_decade = |multiples: &[f64]| {
        let decades = span.start.floor() as i32..=span.end.ceil() as i32;
        let places = decades
            .cartesian_product(multiples)
            .map(|(decade, &times)| f64::from(decade) + libm::log10(times));
        places.filter(|place| span.contains(place)).collect_vec()
    };
    let fine = in_each_decade(&[1.0, 2.0, 5.0]);
    if fine.len() < LEAST_TICKS {
        let even = even_ticks(libm::pow(10.0, span.start)..libm::pow(10.0, span.end));
        return even.into_iter().map(libm::log10).collect();
    }
    if fine.len() <= MOST_TICKS {
        return fine;
    }
    let decades = in_each_decade(&[1.0]);
    let stride = decades.len().div_ceil(MOST_TICKS);
    decades.into_iter().step_by(stride).collect()
}

impl Ranged for Scale {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, place: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(place, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks.iter().map(|&(place, _)| place).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_numbers() {
        let cases = [
            (Axis::levels(""), [8.0, 32.0], "8 32"),
            (Axis::log(""), [8.0, 32.0], "10 15 20 25 30"),
            (Axis::log(""), [7e4, 3e6], "1e5 2e5 5e5 1e6 2e6"),
            (Axis::log(""), [2e4, 2e5], "2e4 5e4 1e5 2e5"),
            (
                Axis::from_zero(""),
                [30.0, 40.0],
                "0 5 10 15 20 25 30 35 40",
            ),
            (Axis::log(""), [3e-5, 40.0], "0.0001 0.001 0.01 0.1 1 10"),
            (
                Axis::linear(""),
                [-0.3, 0.3],
                "-0.3 -0.2 -0.1 0 0.1 0.2 0.3",
            ),
            (Axis::linear(""), [0.0, 2.5e6], "0 5e5 1e6 1.5e6 2e6 2.5e6"),
        ];
        for (axis, ends, captions) in cases {
            let ticks = axis
                .scale(ends.into_iter().map(|end| axis.place(end)))
                .ticks;
            assert_eq!(ticks.iter().map(|(_, caption)| caption).join(" "), captions);
        }
    }
}
