//! `check`: score a filled grid.

use super::shared::Command;
use crate::base::error::Result;
use crate::base::option::{OptionGroup, Reader, one_of, option, switch};
use crate::{Energy, Observer, Puzzle, PuzzleOptions, Solver, Verdict};

pub struct Check {
    pub energy: Energy,
    pub puzzle: PuzzleOptions,
}

const OPTIONS: OptionGroup<Energy> = OptionGroup {
    heading: None,
    options: &[
        switch("paper", |_| Energy::Sorted).help("Short for the paper's energy, which is sorted"),
        option("energy", "ENERGY", one_of!(Energy, |_, energy| energy))
            .help("The Q of a sudoku [default: missing]"),
    ],
};

impl Command for Check {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        Ok(Self {
            energy: reader.read(Energy::default(), &OPTIONS)?,
            puzzle: PuzzleOptions::read(reader)?,
        })
    }
}

impl Check {
    /// A grid is not called a solution of a puzzle that may have lost a rule.
    pub fn confirm(
        &self,
        puzzle: &Puzzle,
        verdict: &Verdict,
        observer: &dyn Observer,
    ) -> Result<()> {
        if verdict.solved() {
            Solver::new().check_unused(puzzle, observer)?;
        }
        Ok(())
    }
}
