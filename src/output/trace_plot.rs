//! The figure of a trace.

use itertools::Itertools;

use super::axis::Axis;
use super::plot::{Series, figure};
use crate::base::error::Error;
use crate::base::words::{rounded, shortened};
use crate::trace::Trace;
use crate::trace::plot_data::Track;

impl Trace {
    /// A figure of Q along the run, or of the objective if there is one, for up to four rungs.
    pub fn svg(&self) -> Result<String, Error> {
        let plot_data = &self.plot_data;
        let mut series = plot_data.tracks.iter().map(track).collect_vec();
        let hits = &plot_data.hits;
        let mut title = format!("{}, seed {}", shortened(&self.name), self.seed());
        if plot_data.has_objective {
            return figure(
                &title,
                Axis::linear("step"),
                Axis::linear("objective"),
                &series,
            );
        }
        if !hits.is_empty() {
            series.push(Series {
                caption: "hits (Q = 0)".into(),
                dots: hits.iter().map(|&step| (step as f64, 0.0)).collect(),
                ..Series::default()
            });
        } else if self.first_hit().is_none() {
            title += ": no hit";
        }
        figure(&title, Axis::linear("step"), Axis::from_zero("Q"), &series)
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
        caption: format!("λ = {}", ends.iter().dedup().join(" to ")),
        line,
        is_thin: true,
        ..Series::default()
    }
}
