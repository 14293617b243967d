//! The vector kernel for sums, and for whatever else can be kept as running accumulators.

mod cells;
mod list;
mod moves;
mod pairs;
mod roles;

use std::ops::RangeInclusive;

use fearless_simd::Simd as Token;

use super::focused;
use super::interface::{Descent, Kernel, KernelInput, Start};
use super::lanes::accumulators::Accumulators;
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;

use crate::problem::Problem;
pub use cells::ValueCells;
pub use moves::MoveTable;
pub use roles::RuleRoles;

/// Set by `pt-solve bench` on the puzzles of `hit/pandiagonal-7`, `hit/hexagon-5` and `hit/magic8-blocks`. Puzzles
/// with few solutions are near its low end, and folds near its high end.
pub const BEST_ACTIVITY: RangeInclusive<f64> = 0.3..=0.8;

struct Sums {
    format: LaneFormat,
    accumulators: Accumulators,
    moves: MoveTable,
}

/// It suits any problem whose cells and accumulators can be numbered in 16 bits.
pub fn try_new(input: &KernelInput) -> Option<Box<dyn Kernel>> {
    let format = LaneFormat::new(input, 0)?;
    let accumulators = Accumulators::new(input.problem, |_| true)?;
    let moves = MoveTable::new(input.problem, &accumulators, None);
    Some(Box::new(Sums {
        format,
        accumulators,
        moves,
    }))
}

impl Kernel for Sums {
    fn name(&self) -> &'static str {
        "sums"
    }

    fn lanes(&self) -> usize {
        self.format.lanes()
    }

    fn best_activity(&self) -> Option<RangeInclusive<f64>> {
        Some(BEST_ACTIVITY)
    }

    fn descent(&self, problem: &Problem) -> Option<Descent> {
        focused::descent_for_lanes(problem)
    }

    fn accumulators(&self, _: &Problem) -> usize {
        self.accumulators.len()
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        self.format.start(self, from)
    }
}

impl InLanes for Sums {
    #[inline(always)]
    fn replicas<'a, S: Token, V: Vector<S>>(
        &'a self,
        simd: S,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        let cells = ValueCells::<V>::new(
            simd,
            from.problem,
            &self.accumulators,
            &self.moves,
            from.states,
        );
        self.format.walk(simd, cells, from.rng)
    }
}
