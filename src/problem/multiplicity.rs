//! How many states show the same grid. Such states differ only in the order of the spare values.

use itertools::Itertools;

use super::{Problem, State, log_arrangements, log_orders};

pub struct Multiplicity<'a> {
    problem: &'a Problem,
    /// Whether all grids have the same multiplicity. That fails only if a pool has both spare and repeated values.
    are_even: bool,
    /// The log of the least multiplicity of any grid.
    pub least_log: f64,
}

impl<'a> Multiplicity<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut spares = problem.cells() - problem.shown_cells();
        let are_even = spares == 0 || problem.has_distinct_pools();
        // The spares have the fewest orders when they are the commonest values.
        let counts = problem.ascending.chunk_by(u32::eq).map(<[u32]>::len);
        let taken = counts.sorted_unstable().rev().map(|count| {
            let taken = count.min(spares);
            spares -= taken;
            taken
        });
        Self {
            problem,
            are_even,
            least_log: log_arrangements(taken),
        }
    }

    /// The log of the number of states that show the same grid as `state`.
    pub fn log(&self, state: impl FnOnce() -> State) -> f64 {
        if self.are_even {
            return self.least_log;
        }
        let mut spares = state().split_off(self.problem.shown_cells());
        spares.sort_unstable();
        log_orders(&spares)
    }
}
