//! The vector kernel for sums, and for whatever else can be kept as running accumulators.

mod cells;
mod list;
mod moves;
mod pairs;
mod roles;

use fearless_simd::Simd as Token;

use super::interface::{Built, Kernel, KernelInput, Start, require};
use super::lanes::accumulators::{Accumulators, TOO_MANY};
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;

use crate::problem::{FreeTerm, Problem};
pub use cells::ValueCells;
pub use moves::MoveTable;
pub use roles::RuleRoles;

struct Sums {
    format: LaneFormat,
    accumulators: Accumulators,
    moves: MoveTable,
}

pub fn build(input: &KernelInput) -> Built {
    let problem = input.problem;
    require(
        problem.terms.iter().all(FreeTerm::is_running_sum) && problem.candidates.is_none(),
        "it takes only sums, and no rules or distinct groups",
    )?;
    let format = LaneFormat::new(input, 0)?;
    let accumulators = Accumulators::new(problem, |_| true).ok_or(TOO_MANY)?;
    let moves = MoveTable::new(problem, &accumulators, None);
    Ok(Box::new(Sums {
        format,
        accumulators,
        moves,
    }))
}

impl Kernel for Sums {
    fn lanes(&self) -> usize {
        self.format.lanes()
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
