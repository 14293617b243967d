//! A draw, and how a sample went.

use getset::CopyGetters;

use crate::base::message::Message;
use crate::base::record::{Field, Record};
use crate::puzzle::Puzzle;

/// One grid of a sample.
#[derive(Debug, Clone, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Draw {
    #[getset(skip)]
    pub(super) grid: Vec<i64>,
    /// Its Q as [`Puzzle::check`](crate::Puzzle::check) gives it, without the plan's weights.
    pub(super) q: f64,
    /// Its place in the sample, from 1.
    pub(super) number: u64,
    /// The seed of the sample.
    pub(super) seed: u64,
}

impl Draw {
    /// The fields of the draw, for the puzzle that was sampled.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        let record = Record::default()
            .with("puzzle", puzzle.name())
            .with("status", if self.q == 0.0 { "solved" } else { "drawn" })
            .with("grid", Field::Grid(self.grid.clone(), puzzle.columns()))
            .with("q", Field::Q(self.q))
            .with("seed", self.seed)
            .with("draw", self.number);
        puzzle.with_labels(record)
    }

    /// The grid, row by row.
    pub fn grid(&self) -> &[i64] {
        &self.grid
    }
}

/// How a sample went. Its draws have been delivered.
#[derive(Debug, Clone, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Sample {
    /// The draws that were made: fewer than planned if the budget ended or the work was cancelled.
    pub(super) draws: u64,
    #[getset(skip)]
    pub(super) doubt: Option<Message>,
    /// The seed that repeats the same plan's draws.
    pub(super) seed: u64,
    /// Steps in all replicas.
    pub(super) steps: u64,
    /// Wall time.
    pub(super) seconds: f64,
}

impl Sample {
    /// Whether the ladder mixed, so that the draws pass as independent ones from their distribution.
    pub fn is_fair(&self) -> bool {
        self.doubt.is_none()
    }

    /// Why it is not fair, and what to change.
    pub fn doubt(&self) -> Option<&Message> {
        self.doubt.as_ref()
    }
}
