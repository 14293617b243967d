//! `grade` and `candidates`, which take the same options. The work is all the solver's.

use super::shared::{Command, read_solver};
use crate::base::option::{OptionGroup, Reader};
use crate::search::options::{BUDGET, HEADING, THREADS};
use crate::{PuzzleOptions, Solver};

pub struct Grade {
    pub puzzle: PuzzleOptions,
    pub solver: Solver,
}

const SEARCH: OptionGroup<Solver> = OptionGroup {
    heading: HEADING,
    options: &[THREADS],
};

impl Command for Grade {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        Ok(Self {
            puzzle: PuzzleOptions::read(reader)?,
            solver: read_solver(reader, &[SEARCH, BUDGET])?,
        })
    }
}
