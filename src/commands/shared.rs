//! What all commands have in common.

use crate::base::observer::Observer;
use crate::base::option::{OptionGroup, Reader};
use crate::input::PuzzleOptions;
use crate::search::Solver;

/// The options of one command.
pub trait Command: Sized {
    /// Reads each group of options in turn, and checks that they fit together.
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error>;
}

/// What a command tells the program that called it.
pub trait FrontEnd: Observer {
    /// The files are open, and the long work is about to begin.
    fn work_begins(&self) {}

    /// Whether it prints results on standard output.
    fn prints(&self) -> bool {
        false
    }
}

impl Command for PuzzleOptions {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let options = reader.read(Self::new(), &Self::OPTIONS)?;
        reader.read(options, &Self::OBJECTIVE)
    }
}

/// The options of a puzzle that is searched or traced.
pub fn read_weighed_puzzle<R: Reader>(reader: &mut R) -> Result<PuzzleOptions, R::Error> {
    let options = PuzzleOptions::read(reader)?;
    reader.read(options, &PuzzleOptions::WEIGHTS)
}

/// A solver with these groups of options.
pub fn read_solver<R: Reader>(
    reader: &mut R,
    groups: &[OptionGroup<Solver>],
) -> Result<Solver, R::Error> {
    let mut solver = Solver::new();
    for group in groups {
        solver = reader.read(solver, group)?;
    }
    solver.validate()?;
    Ok(solver)
}
