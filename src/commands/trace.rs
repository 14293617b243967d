//! `trace`: record Q along a run, and write its rows and its figure.

use std::path::PathBuf;

use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd, read_solver, read_weighed_puzzle};
use crate::base::error::Result;
use crate::base::message::option::{CSV, PLOT};
use crate::base::option::Setter::File;
use crate::base::option::{OptionGroup, Reader, option, set};
use crate::output::frame::Frame;
use crate::search::options::{ANY_METHOD, CHAINS};
use crate::trace::AtHit;
use crate::{Document, Method, Puzzle, PuzzleOptions, Solver, TraceFile, TracePlan, TraceRow};

/// For a figure without a CSV, this many recorded steps are plenty.
const STEPS_FOR_A_FIGURE: u64 = 1_000_000;

#[derive(Clone)]
pub struct Trace {
    pub puzzle: PuzzleOptions,
    solver: Solver,
    plan: TracePlan,
    pub csv: Option<PathBuf>,
    pub plot: Option<PathBuf>,
}

impl Command for Trace {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let own = Self {
            plan: reader.read(TracePlan::new(0), &TracePlan::OPTIONS)?,
            puzzle: read_weighed_puzzle(reader)?,
            solver: read_solver(reader, &[ANY_METHOD, CHAINS])?,
            csv: None,
            plot: None,
        };
        reader.read(own, &Self::OPTIONS)
    }
}

impl Trace {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[
            option("csv", "FILE", File(set!(|path| csv = Some(path)))).help(
                "Append the rows to this file [default: standard output, unless there is a plot]",
            ),
            option("plot", "FILE.svg", File(set!(|path| plot = Some(path)))).help("Draw the trace"),
        ],
    };

    /// Records no more than the figure needs, for a caller that does not keep the rows.
    pub fn thin_for_figure(&mut self) {
        self.plan = self.plan.thinned_to(STEPS_FOR_A_FIGURE);
    }

    /// Runs one chain in place of a ladder.
    pub fn use_one_chain(&mut self) {
        self.solver = self.solver.clone().method(Method::Chain);
    }

    /// Gives the first hit a row of its own, which goes to no file.
    pub fn show_hit(&mut self) {
        self.plan.at_hit = AtHit::Show;
    }

    /// Runs until that hit, in place of a number of steps.
    pub fn end_at_hit(&mut self) {
        self.plan.steps = u64::MAX;
        self.plan.at_hit = AtHit::ShowAndEnd;
    }

    /// What a row looks like on a screen.
    pub fn frame(&self, puzzle: &Puzzle, row: &TraceRow) -> Result<Frame> {
        Frame::new(puzzle, self.solver.energy, row)
    }

    /// Each row goes to the file, and then to `record`. Returns the names of the columns too.
    pub fn run(
        &self,
        puzzle: &Puzzle,
        front_end: &dyn FrontEnd,
        mut record: impl FnMut(&TraceRow) -> Result<()>,
    ) -> Result<(crate::Trace, Vec<&'static str>)> {
        check_distinct(
            &[(CSV, self.csv.as_ref()), (PLOT, self.plot.as_ref())],
            front_end,
        )?;
        let tracer = self.solver.tracer(puzzle, self.plan, front_end)?;
        let figure = self.plot.as_ref().map(Document::figure).transpose()?;
        let open = |path| TraceFile::open(path, &tracer, front_end);
        let mut file = self.csv.as_ref().map(open).transpose()?;
        front_end.work_begins();
        let trace = tracer.run(front_end, |row| {
            if let Some(file) = file.as_mut().filter(|_| row.hit.is_none()) {
                file.append(row)?;
            }
            record(row)
        })?;
        if let Some(file) = file {
            file.finish()?;
        }
        if let Some(figure) = figure {
            figure.save(&trace.svg()?, true, front_end)?;
        }
        Ok((trace, tracer.columns()))
    }
}
