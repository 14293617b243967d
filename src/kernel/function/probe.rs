//! Tries the function on a few random grids, to find its scale.

use itertools::Itertools;

use super::FunctionKernel;
use super::replica::Replica;
use crate::base::error::Result;
use crate::math::seed;
use crate::problem::Problem;

/// The random states that are tried, each with one swap. A function of stacks gets as many as fill one call.
const LEAST_STATES: usize = 4;

impl FunctionKernel {
    /// About how far a swap moves the function in a random state. If none is seen to, it is how far the states differ,
    /// or else 1. Fails if the function does.
    pub fn typical_change(&self, problem: &Problem) -> Result<f64> {
        let rng = &mut seed::stream(0, 0);
        let grids = self.calls.function.grids_per_call(self.calls.shape);
        let mut stack = Vec::new();
        for _ in 0..LEAST_STATES.max(grids / 2) {
            let mut replica = Replica::new(problem, &self.scorer, &problem.random_state(rng));
            let swap = replica.propose(&self.swaps, 0.0, rng);
            replica.push_grid(&replica.stay(), &mut stack);
            replica.push_grid(&swap.unwrap_or(replica.stay()), &mut stack);
        }
        let mut costs = Vec::new();
        self.calls.costs(&stack, &mut costs)?;
        let of_swaps = median_gap(costs.iter().tuples());
        let of_states = || median_gap(costs.iter().filter(|cost| cost.is_finite()).tuple_windows());
        Ok(of_swaps.or_else(of_states).unwrap_or(1.0))
    }
}

/// Of the pairs that are finite and differ.
fn median_gap<'a>(pairs: impl Iterator<Item = (&'a f64, &'a f64)>) -> Option<f64> {
    let gaps = pairs
        .map(|(a, b)| (a - b).abs())
        .filter(|gap| gap.is_normal());
    let gaps = gaps.sorted_by(f64::total_cmp).collect_vec();
    gaps.get(gaps.len() / 2).copied()
}
