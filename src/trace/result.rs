//! The result of a trace.

use getset::CopyGetters;

use super::plot_data::PlotData;
use crate::base::objective_value::ObjectiveValue;
use crate::base::record::{Field, Record};
use crate::puzzle::Puzzle;

/// What a trace saw, at every step of every replica, recorded or not.
#[derive(Debug, Clone, CopyGetters)]
#[getset(get_copy = "pub")]
pub struct Trace {
    #[getset(skip)]
    pub(crate) name: String,
    /// The seed that repeats the trace.
    pub(super) seed: u64,
    /// Steps of each replica; fewer than planned if it was cancelled.
    pub(super) steps: u64,
    /// The first step at which a replica had Q = 0. With an objective, it must also meet the goal or be optimal.
    pub(super) first_hit: Option<u64>,
    /// Steps that ended at such a grid after the first, in all replicas.
    pub(super) later_visits: u64,
    #[getset(skip)]
    pub(super) last_grid: Vec<i64>,
    /// Q of that grid.
    pub(super) last_q: f64,
    /// Its objective, if the puzzle has one.
    pub(super) last_objective: Option<ObjectiveValue>,
    #[getset(skip)]
    pub(crate) plot_data: PlotData,
}

impl Trace {
    /// The fields of the result, for the puzzle that was traced.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        let grid = Field::Grid(self.last_grid.clone(), puzzle.columns());
        Record::default()
            .with("seed", self.seed)
            .with("steps", self.steps)
            .with("first_hit", self.first_hit)
            .with("later_visits", self.later_visits)
            .with("last_q", Field::Q(self.last_q))
            .with("last_grid", grid)
            .with("last_objective", self.last_objective)
    }

    /// The coldest rung's last grid, row by row.
    pub fn last_grid(&self) -> &[i64] {
        &self.last_grid
    }
}
