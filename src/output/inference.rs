//! Counts, densities, samples and fits: as text, CSV and a figure.

use std::f64::consts::LN_10;

use itertools::Itertools;

use super::axis::Axis;
use super::notation::in_columns;
use super::plot::{Series, figure};
use super::search::effort;
use super::table::table;
use crate::base::error::Error;
use crate::base::words::{from_log, plural, rounded, shortened, shown};
use crate::inference::{Count, Density, Estimate, Fit, Parameter, Sample};
use crate::math::statistics::students_t;
use crate::puzzle::Puzzle;
use crate::tempering::sampling::SEGMENTS;

/// How a density file starts.
pub const DENSITY_COLUMNS: &str = "q,log10,log10_se";
/// The height at which intervals are drawn.
const LEVEL: f64 = 0.95;

impl Count {
    /// The count for people, with its error and the effort.
    pub fn text(&self, puzzle: &Puzzle) -> String {
        let mut text = format!("{}: ", puzzle.title());
        if let Some(reason) = self.reason() {
            return format!("{text}impossible: {reason}\n");
        }
        if let Some(solutions) = self.enumerated() {
            let solutions = plural(solutions, "solution");
            return match (self.is_exact(), self.enumerated()) {
                (true, Some(1)) => format!("{text}exactly {solutions}, so it is unique\n"),
                (true, _) => format!("{text}exactly {solutions}\n"),
                (false, _) => format!("{text}at least {solutions}\n"),
            };
        }
        if let Some(estimate) = self.estimate {
            text += &match self.diagnostics() {
                Some(_) => estimated(estimate, self.is_reliable()),
                None => "exactly 1 solution, by presolve alone\n".into(),
            };
            text += &format!(
                "chance that a random grid is a solution: {}\n",
                from_log(estimate.log_chance, 3)
            );
        } else {
            text += "no estimate, as no solution was seen\n";
        }
        text + &effort(self.seed(), self.steps(), self.seconds()) + "\n"
    }
}

fn estimated(Estimate { log, log_se, .. }: Estimate, is_reliable: bool) -> String {
    // One digit beyond the first that is uncertain.
    let digits = (2.0 - libm::log10(log_se.max(1e-6)).floor()).clamp(2.0, 7.0) as usize;
    let t = students_t(SEGMENTS - 1);
    let [middle, low, high] = [0.0, -t, t].map(|z| from_log(log + z * log_se, digits));
    let warning = if is_reliable { "" } else { " (not reliable)" };
    let mut text = format!("about {middle} solutions{warning}\n");
    if log_se.is_finite() {
        text += &format!("standard error {}%; ", rounded(100.0 * log_se, 2));
        text += &format!("95% interval {low} to {high}; ");
        text += &format!("log10 {:.5} ± {:.5}\n", log / LN_10, log_se / LN_10);
    }
    text
}

impl Density {
    /// The levels as a CSV of `q, log10, log10_se, reliable`.
    pub fn csv(&self) -> String {
        let mut text = format!("{DENSITY_COLUMNS},reliable\n");
        for level in self.levels() {
            let se = shown(level.log10_se());
            text += &format!(
                "{},{},{se},{}\n",
                level.q(),
                level.log10(),
                u8::from(level.is_reliable())
            );
        }
        text
    }
}

impl Sample {
    /// One line for people: the number of draws, and the effort.
    pub fn text(&self, puzzle: &Puzzle) -> String {
        format!(
            "{}: {}; {}",
            puzzle.title(),
            plural(self.draws(), "draw"),
            effort(self.seed(), self.steps(), self.seconds())
        )
    }
}

impl Fit {
    /// A table for people, with a row for each parameter.
    pub fn text(&self) -> String {
        let effort = effort(self.seed(), self.steps(), self.seconds());
        let heading = format!(
            "{}: {}",
            shortened(&self.name),
            plural(self.grids(), "grid")
        );
        if !self.has_estimate() {
            return format!("{heading}, and no estimate\n{effort}\n");
        }
        let header = [
            "term",
            "λ",
            "standard error",
            "95% from",
            "to",
            "Monte Carlo error",
        ];
        let mut rows = vec![header.map(String::from).to_vec()];
        let figures = |own: &Parameter| {
            [own.lambda(), own.se(), own.low(), own.high(), own.mc_se()].map(Some)
        };
        let figures = self.parameters().iter().map(figures).collect_vec();
        for (own, figures) in self
            .parameters()
            .iter()
            .zip(in_columns(&figures, [4, 2, 4, 4, 2]))
        {
            rows.push([own.term().into()].into_iter().chain(figures).collect());
        }
        let warning = if self.is_reliable() {
            ""
        } else {
            " (not reliable)"
        };
        format!("{heading}{warning}\n{}{effort}\n", table(&rows, 1))
    }

    /// A figure of the confidence curves, with a bar for each 95% interval.
    pub fn svg(&self) -> Result<String, Error> {
        let series = |own: &Parameter| {
            let high = own
                .curve()
                .last()
                .map_or(f64::NAN, |last| last.0.min(own.high()));
            Series {
                caption: own.term().replace('_', " "),
                line: own.curve().to_vec(),
                bars: vec![[(own.low(), LEVEL), (high, LEVEL)]],
                ..Series::default()
            }
        };
        let series = self.parameters().iter().map(series).collect_vec();
        let warning = if self.is_reliable() {
            ""
        } else {
            "not reliable: "
        };
        let title = format!(
            "{warning}{}, {}",
            shortened(&self.name),
            plural(self.grids(), "grid")
        );
        figure(
            &title,
            Axis::linear("λ"),
            Axis::linear("confidence"),
            &series,
        )
    }
}
