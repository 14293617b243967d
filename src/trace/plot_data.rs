//! What the figure of a trace needs. It does not grow with the length of the run.

use itertools::Itertools;

use crate::kernel::Engine;
use crate::tempering::Ensemble;

/// The stretches into which a run is cut: about one for each pixel of the figure.
pub const STRETCHES: u64 = 600;
/// More rungs than this would hide one another.
const DRAWN_RUNGS: usize = 4;

#[derive(Debug, Clone)]
pub struct PlotData {
    /// Whether the tracks have the objective in place of Q.
    pub has_objective: bool,
    pub tracks: Vec<Track>,
    /// The last step of each stretch that held a visit to Q = 0, seen by a row or not.
    pub hits: Vec<u64>,
}

/// The λ and Q of one rung along the run.
#[derive(Debug, Clone)]
pub struct Track {
    rung: usize,
    pub least_lambda: f64,
    pub most_lambda: f64,
    pub stretches: Vec<Stretch>,
}

/// The least and greatest Q recorded up to a step.
#[derive(Debug, Clone)]
pub struct Stretch {
    pub end: u64,
    pub least: f64,
    pub most: f64,
}

impl PlotData {
    pub fn new(rungs: usize, has_objective: bool) -> Self {
        let drawn = (0..DRAWN_RUNGS)
            .map(|i| i * (rungs - 1) / (DRAWN_RUNGS - 1))
            .dedup();
        let track = |rung| Track {
            rung,
            least_lambda: f64::MAX,
            most_lambda: f64::MIN,
            stretches: Vec::new(),
        };
        Self {
            has_objective,
            tracks: drawn.map(track).collect(),
            hits: Vec::new(),
        }
    }

    pub fn add_hit(&mut self, stretch_end: u64) {
        if self.hits.last() != Some(&stretch_end) {
            self.hits.push(stretch_end);
        }
    }

    pub fn add(&mut self, stretch_end: u64, ensemble: &Ensemble<Engine>) {
        for track in &mut self.tracks {
            let q = ensemble
                .objective(track.rung)
                .map_or(ensemble.q(track.rung), |value| value.as_f64());
            let lambda = ensemble.lambdas()[track.rung];
            track.least_lambda = track.least_lambda.min(lambda);
            track.most_lambda = track.most_lambda.max(lambda);
            match track.stretches.last_mut() {
                Some(stretch) if stretch.end == stretch_end => {
                    stretch.least = stretch.least.min(q);
                    stretch.most = stretch.most.max(q);
                }
                _ => track.stretches.push(Stretch {
                    end: stretch_end,
                    least: q,
                    most: q,
                }),
            }
        }
    }
}
