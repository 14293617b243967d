//! `solve`: find solutions, and append each run to a hit-time file.

use std::path::PathBuf;

use super::diagnostics::DiagnosticsOptions;
use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd, read_solver, read_weighed_puzzle};
use crate::base::error::{Result, fail};
use crate::base::message::option::{CSV, DIAGNOSTICS_CSV, SOLUTIONS};
use crate::base::option::Setter::{File, NumberOr};
use crate::base::option::{OptionGroup, Reader, option, set};
use crate::search::options::{ANY_METHOD, BUDGET, CHAINS, WIDTH};
use crate::{HitFile, Invalid, PuzzleOptions, Puzzles, Run, Solver};

#[derive(Clone, Default)]
pub struct Solve {
    pub puzzle: PuzzleOptions,
    pub solver: Solver,
    /// `None` for all.
    solutions: Option<u64>,
    pub csv: Option<PathBuf>,
    pub diagnostics: DiagnosticsOptions,
}

impl Command for Solve {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let one = Self {
            solutions: Some(1),
            ..Self::default()
        };
        let mut own = reader.read(one, &Self::OPTIONS)?;
        own.puzzle = read_weighed_puzzle(reader)?;
        own.solver = read_solver(reader, &[ANY_METHOD, WIDTH, CHAINS, BUDGET])?;
        own.diagnostics = reader.read(own.diagnostics, &DiagnosticsOptions::OPTIONS)?;
        Ok(own)
    }
}

impl Solve {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            option(
                "solutions",
                "K",
                NumberOr("all", set!(|count| solutions = count)),
            )
            .help("Print K different solutions, or as many as the budget finds; `all` enumerates them [default: 1]"),
            option("csv", "FILE", File(set!(|path| csv = Some(path))))
                .help("Append one row a run to this hit-time CSV"),
        ],
    };

    /// Shows each run that adds a result, and each entry that cannot be read. Returns what [`Solver::solve_each`] does.
    pub fn run(
        &self,
        puzzles: Puzzles,
        front_end: &dyn FrontEnd,
        mut show: impl FnMut(Result<&Run, &Invalid>) -> Result<()> + Send,
    ) -> Result<bool> {
        let Some(solutions) = self.solutions else {
            return self.list_all(puzzles, front_end, show);
        };
        check_distinct(
            &[
                (CSV, self.csv.as_ref()),
                (DIAGNOSTICS_CSV, self.diagnostics.csv.as_ref()),
            ],
            front_end,
        )?;
        let open = |path| HitFile::shared(path, front_end);
        let mut hits = self.csv.as_ref().map(open).transpose()?;
        if let Some(file) = &hits {
            file.check_holds(&self.solver)?;
        }
        let mut rungs = self.diagnostics.open(front_end)?;
        let solver = self.solver.clone().log_z(self.diagnostics.are_wanted());
        let solver = solver.cpu_time(hits.is_some());
        front_end.work_begins();
        solver.solve_each(puzzles, solutions, front_end, |item| {
            let Ok(run) = item else { return show(item) };
            if run.number() == 1 {
                run.puzzle().show_notes(front_end);
            }
            // Neither the row nor the result is lost because the other cannot be written.
            let stored = hits.as_mut().map_or(Ok(()), |file| file.append(run));
            if !run.is_new() {
                return stored;
            }
            let shown = show(item).and_then(|()| match (&mut rungs, run.outcome().diagnostics()) {
                (Some(file), Some(measured)) => {
                    file.append(run.puzzle().name(), run.outcome().seed(), measured)
                }
                _ => Ok(()),
            });
            stored.and(shown)
        })
    }

    /// Whether it lists all solutions.
    pub fn enumerates(&self) -> bool {
        self.solutions.is_none()
    }

    fn list_all(
        &self,
        puzzles: Puzzles,
        front_end: &dyn FrontEnd,
        mut show: impl FnMut(Result<&Run, &Invalid>) -> Result<()> + Send,
    ) -> Result<bool> {
        if self.csv.is_some() || self.diagnostics.are_wanted() {
            fail!(
                "{SOLUTIONS} all runs no chains, so it has no hit times for {CSV} and no diagnostics"
            );
        }
        front_end.work_begins();
        self.solver.solve_all(puzzles, front_end, |item| {
            if let Ok(run) = item
                && run.number() == 1
            {
                run.puzzle().show_notes(front_end);
            }
            show(item)
        })
    }
}
