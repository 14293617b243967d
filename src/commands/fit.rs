//! `fit`: estimate λ from grids, and draw its confidence curves.

use std::path::PathBuf;

use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd, read_solver};
use crate::base::error::Result;
use crate::base::message::option::PLOT;
use crate::base::option::Setter::File;
use crate::base::option::{OptionGroup, Reader, option, set, switch};
use crate::search::options::{BUDGET, CHAINS, HEADING, REPLICAS};
use crate::{Document, Puzzle, PuzzleOptions, Solver};

#[derive(Clone, Default)]
pub struct Fit {
    pub puzzle: PuzzleOptions,
    solver: Solver,
    by_kind: bool,
    pub plot: Option<PathBuf>,
}

const RUNGS: OptionGroup<Solver> = OptionGroup {
    heading: HEADING,
    options: &[REPLICAS],
};

impl Command for Fit {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let mut own = reader.read(Self::default(), &Self::OPTIONS)?;
        own.puzzle = PuzzleOptions::read(reader)?;
        own.solver = read_solver(reader, &[RUNGS, CHAINS, BUDGET])?;
        Ok(own)
    }
}

impl Fit {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            switch("by_kind", set!(by_kind = true)).help("Fit a λ for each kind of term"),
            option("plot", "FILE.svg", File(set!(|path| plot = Some(path))))
                .help("Draw the confidence curves"),
        ],
    };

    /// Shows the fit before it draws the figure, and returns what `show` does.
    pub fn run<T>(
        &self,
        puzzle: &Puzzle,
        grids: &[Vec<i64>],
        front_end: &dyn FrontEnd,
        show: impl FnOnce(&crate::Fit) -> Result<T>,
    ) -> Result<T> {
        check_distinct(&[(PLOT, self.plot.as_ref())], front_end)?;
        let figure = self.plot.as_ref().map(Document::figure).transpose()?;
        front_end.work_begins();
        let fit = if self.by_kind {
            self.solver.fit_by_kind(puzzle, grids, front_end)?
        } else {
            self.solver.fit(puzzle, grids, front_end)?
        };
        let shown = show(&fit)?;
        if let Some(figure) = figure {
            figure.save(&fit.svg()?, fit.has_estimate(), front_end)?;
        }
        Ok(shown)
    }
}
