//! `generate`: make puzzles, and write their sheets.

use std::path::PathBuf;

use super::outputs::check_distinct;
use super::shared::{Command, FrontEnd, read_solver};
use crate::base::error::Result;
use crate::base::message::option::HTML;
use crate::base::option::Setter::File;
use crate::base::option::{OptionGroup, Reader, option, set};
use crate::search::options::{BUDGET, HEADING, SEED, SIMD, THREADS};
use crate::{Document, GeneratePlan, Generation, Made, Puzzle, PuzzleOptions, Solver};

#[derive(Clone)]
pub struct Generate {
    plan: GeneratePlan,
    pub puzzle: PuzzleOptions,
    solver: Solver,
    pub html: Option<PathBuf>,
}

const SEARCH: OptionGroup<Solver> = OptionGroup {
    heading: HEADING,
    options: &[SEED, THREADS, SIMD],
};

impl Command for Generate {
    fn read<R: Reader>(reader: &mut R) -> Result<Self, R::Error> {
        let own = Self {
            plan: reader.read(GeneratePlan::new(1), &GeneratePlan::OPTIONS)?,
            puzzle: PuzzleOptions::read(reader)?,
            solver: read_solver(reader, &[SEARCH, BUDGET])?,
            html: None,
        };
        reader.read(own, &Self::OPTIONS)
    }
}

impl Generate {
    const OPTIONS: OptionGroup<Self> = OptionGroup {
        heading: None,
        options: &[option("html", "FILE", File(set!(|path| html = Some(path))))
            .help("Also write sheets to print, with the answers apart")],
    };

    /// The puzzles that were asked for.
    pub fn puzzles(&self) -> u64 {
        self.plan.puzzles
    }

    /// The words before a generation's shortfall, which name the puzzle that it is about.
    pub fn shortfall_heading(generation: &Generation) -> String {
        format!(
            "puzzle {} was not made within the budget",
            generation.made() + 1
        )
    }

    pub fn run(
        &self,
        puzzle: &Puzzle,
        front_end: &dyn FrontEnd,
        mut show: impl FnMut(&Made) -> Result<()> + Send,
    ) -> Result<Generation> {
        check_distinct(&[(HTML, self.html.as_ref())], front_end)?;
        let page = self.html.as_ref().map(Document::page).transpose()?;
        front_end.work_begins();
        let mut kept = Vec::new();
        let generation = self
            .solver
            .generate(puzzle, &self.plan, front_end, |made| {
                if self.html.is_some() {
                    kept.push(made.clone());
                }
                show(made)
            })?;
        if let Some(page) = page.filter(|_| !kept.is_empty()) {
            page.save(
                &puzzle.sheets_html(&kept)?,
                generation.made() == self.puzzles(),
                front_end,
            )?;
        }
        Ok(generation)
    }
}
