//! The vector kernel for distinct groups, such as the lines of a sudoku.

mod cells;
mod pools;

use fearless_simd::Simd as Token;

use super::interface::{Kernel, KernelInput, Start};
use super::lanes::accumulators::Accumulators;
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;

use crate::problem::FreeTerm;
use cells::BitCells;
use pools::PoolTables;

struct Digits {
    format: LaneFormat,
    pools: PoolTables,
    /// The sums, if the puzzle has any.
    accumulators: Accumulators,
}

/// It suits a problem with distinct groups if its ranks fit a lane's bits, no pool holds one twice, and no
/// weight is negative.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    let problem = input.problem;
    let has_groups = problem.terms.iter().any(FreeTerm::is_distinct);
    if !has_groups && problem.candidates.is_none() || problem.alphabet.len() > 64 {
        return None;
    }
    if !problem.has_distinct_pools() || problem.has_negative_weights() {
        return None;
    }
    let format = LaneFormat::new(input, problem.alphabet.len())?;
    let accumulators = Accumulators::new(problem, |term| !term.is_distinct())?;
    let pools = PoolTables::new(problem, &accumulators);
    Some(Box::new(Digits {
        format,
        pools,
        accumulators,
    }))
}

impl Kernel for Digits {
    fn name(&self) -> &'static str {
        "digits"
    }

    fn lanes(&self) -> usize {
        self.format.lanes()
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
