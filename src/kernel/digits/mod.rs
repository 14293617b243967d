//! The vector kernel for distinct groups, such as the lines of a sudoku.

mod cells;
mod pools;

use fearless_simd::Simd as Token;

use super::interface::{Built, Kernel, KernelInput, MOST_DEPTH, Start, require, time_in_lanes};
use super::lanes::accumulators::{Accumulators, TOO_MANY};
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;

use crate::problem::FreeTerm;
use cells::BitCells;
use pools::PoolTables;

/// The tables of a pool grow as the square of its groups. A pool of one cell can afford more, as in a dense graph.
const MOST_DEPTH_OF_ONE_CELL: usize = 1024;

struct Digits {
    format: LaneFormat,
    pools: PoolTables,
    /// The sums, if the puzzle has any.
    accumulators: Accumulators,
    /// The steps that one update of a cell's costs serves. In a pool of one cell, it serves a step to each other value.
    steps_per_update: usize,
}

pub fn build(input: &KernelInput) -> Built {
    let problem = input.problem;
    let has_groups = problem.terms.iter().any(FreeTerm::is_distinct);
    require(
        has_groups || problem.candidates.is_some(),
        "it needs distinct groups",
    )?;
    require(
        !problem.has_rules(),
        "it takes no rules but sums and distinct groups",
    )?;
    require(
        problem.alphabet.len() <= 64,
        "it takes at most 64 different values",
    )?;
    require(problem.has_distinct_pools(), "it takes no repeated values")?;
    require(!problem.has_negative_weights(), "it takes no λ below 0")?;
    let most_depth = if problem.has_pools_of_one_cell() {
        MOST_DEPTH_OF_ONE_CELL
    } else {
        MOST_DEPTH
    };
    require(input.depth <= most_depth, "a cell is in too many groups")?;
    let format = LaneFormat::new(input, problem.alphabet.len())?;
    let accumulators =
        Accumulators::new(problem, |term| problem.terms[term].is_running_sum()).ok_or(TOO_MANY)?;
    let pools = PoolTables::new(problem, &accumulators);
    Ok(Box::new(Digits {
        format,
        pools,
        accumulators,
        steps_per_update: if problem.has_pools_of_one_cell() {
            problem.alphabet.len() - 1
        } else {
            1
        },
    }))
}

impl Kernel for Digits {
    fn lanes(&self) -> usize {
        self.format.lanes()
    }

    fn step_time(&self, depth: usize) -> f64 {
        time_in_lanes(self.lanes(), depth.div_ceil(self.steps_per_update))
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        self.format.start(self, from)
    }
}

impl InLanes for Digits {
    #[inline(always)]
    fn replicas<'a, S: Token, V: Vector<S>>(
        &'a self,
        simd: S,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        let cells = BitCells::<V>::new(
            simd,
            from.problem,
            &self.accumulators,
            &self.pools,
            from.states,
        );
        self.format.walk(simd, cells, from.rng)
    }
}
