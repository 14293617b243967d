//! `sample`: draw solutions, or grids from exp(−λQ).

use super::shared::{Command, FrontEnd, read_solver};
use crate::base::error::Result;
use crate::base::option::{OptionGroup, Reader};
use crate::search::options::{BUDGET, CHAINS, HEADING, LADDER, REPLICAS};
use crate::{Draw, DrawPlan, Puzzle, PuzzleOptions, Solver};

pub struct Sample {
    plan: DrawPlan,
    pub puzzle: PuzzleOptions,
    solver: Solver,
}

const RUNGS: OptionGroup<Solver> = OptionGroup {
    heading: HEADING,
    options: &[
        REPLICAS,
        LADDER.help("A fixed ladder to the solutions; λ = 0 is put before it [default: chosen for the puzzle]"),
    ],
};

impl Command for Sample {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        Ok(Self {
            plan: reader.read(DrawPlan::new(1), &DrawPlan::OPTIONS)?,
            puzzle: PuzzleOptions::read(reader)?,
            solver: read_solver(reader, &[RUNGS, CHAINS, BUDGET])?,
        })
    }
}

impl Sample {
    /// The draws that were asked for.
    pub fn draws(&self) -> u64 {
        self.plan.draws
    }

    pub fn run(
        &self,
        puzzle: &Puzzle,
        front_end: &dyn FrontEnd,
        show: impl FnMut(&Draw) -> Result<()> + Send,
    ) -> Result<crate::Sample> {
        front_end.work_begins();
        self.solver.sample(puzzle, &self.plan, front_end, show)
    }
}
