//! How many states show the same grid. Such states differ only in the order of the spare values.

use std::ops::Range;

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
        let least_log = |pool: &Range<usize>| {
            let mut spares = problem.hidden_in(pool).len();
            // The spares have the fewest orders when they are the commonest values.
            let counts = problem.ascending[pool.clone()]
                .chunk_by(u32::eq)
                .map(<[u32]>::len);
            log_arrangements(counts.sorted_unstable().rev().map(|count| {
                let taken = count.min(spares);
                spares -= taken;
                taken
            }))
        };
        Self {
            problem,
            are_even: problem.cells() == problem.shown_cells() || problem.has_distinct_pools(),
            least_log: problem.pools.iter().map(least_log).sum(),
        }
    }

    /// The log of the number of states that show the same grid as `state`.
    pub fn log(&self, state: impl FnOnce() -> State) -> f64 {
        if self.are_even {
            return self.least_log;
        }
        let mut state = state();
        let of_pool = |pool| {
            let spares = &mut state[self.problem.hidden_in(pool)];
            spares.sort_unstable();
            log_orders(spares)
        };
        self.problem.pools.iter().map(of_pool).sum()
    }
}
