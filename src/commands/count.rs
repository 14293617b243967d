//! `count`: estimate the number of solutions, and write the density. An exact count needs only the solver.

use std::path::PathBuf;

use super::diagnostics::DiagnosticsOptions;
use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd, read_solver};
use crate::base::error::Result;
use crate::base::message::option::{DENSITY, DIAGNOSTICS_CSV};
use crate::base::option::Setter::Table;
use crate::base::option::{OptionGroup, Reader, option, set, switch};
use crate::search::options::{ANY_METHOD, BUDGET, CHAINS};
use crate::{Density, Document, Puzzle, PuzzleOptions, Solver};

#[derive(Clone, Default)]
pub struct Count {
    pub puzzle: PuzzleOptions,
    pub solver: Solver,
    pub exact: bool,
    /// Whether a density is wanted, and then its file if it has one.
    pub density: Option<Option<PathBuf>>,
    pub diagnostics: DiagnosticsOptions,
}

/// These have no meaning for an exact count.
const SAMPLING_OPTIONS: &[&str] = &[
    "density",
    "method",
    "replicas",
    "ladder",
    "lambda",
    "exchange_every",
    "diagnostics",
    "diagnostics_csv",
];

impl Command for Count {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let mut own = reader.read(Self::default(), &Self::OPTIONS)?;
        own.puzzle = PuzzleOptions::read(reader)?;
        own.solver = read_solver(reader, &[ANY_METHOD, CHAINS, BUDGET])?;
        own.diagnostics = reader.read(own.diagnostics, &DiagnosticsOptions::OPTIONS)?;
        Ok(own)
    }
}

impl Count {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            switch("exact", set!(exact = true))
                .excludes(SAMPLING_OPTIONS)
                .help("Count one by one: is a sudoku unique? Takes files of many puzzles too"),
            option("density", "FILE", Table(set!(|file| density = Some(file))))
                .help("Also write how many grids have each Q, as a CSV; - for standard output"),
        ],
    };

    /// Shows the count with its density, if that was asked for, and returns what `show` does.
    pub fn estimate<T>(
        &self,
        puzzle: &Puzzle,
        front_end: &dyn FrontEnd,
        show: impl FnOnce(&crate::Count, Option<&Density>) -> Result<T>,
    ) -> Result<T> {
        let path = self.density.clone().flatten();
        check_distinct(
            &[
                (DENSITY, path.as_ref()),
                (DIAGNOSTICS_CSV, self.diagnostics.csv.as_ref()),
            ],
            front_end,
        )?;
        let file = path.map(Document::density).transpose()?;
        let rungs = self.diagnostics.open(front_end)?;
        front_end.work_begins();
        let (count, density) = if self.density.is_some() {
            let density = self.solver.density(puzzle, front_end)?;
            (density.count().clone(), Some(density))
        } else {
            (self.solver.count(puzzle, front_end)?, None)
        };
        // Neither the table nor the count is lost because the other cannot be written.
        let saved = file
            .zip(density.as_ref())
            .map_or(Ok(()), |(file, density)| {
                file.save(&density.csv(), density.has_result(), front_end)
            });
        let shown = show(&count, density.as_ref())?;
        saved?;
        if let (Some(mut file), Some(measured)) = (rungs, count.diagnostics()) {
            file.append(puzzle.name(), count.seed(), measured)?;
        }
        Ok(shown)
    }
}
