//! `pt-solve fit`.

use std::path::PathBuf;

use super::choices::Format;
use super::exit::Exit;
use super::options::{Budget, LadderFlags, PUZZLE_HELP, PuzzleFlags};
use super::signals;
use super::terminal::{Screen, note, print, spelled};
use crate::Document;
use crate::error::Result;
use crate::output::model;

#[derive(clap::Args)]
pub struct Fit {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// The filled grids, as `sample` writes them; - for standard input
    #[arg(long, value_name = "FILE")]
    grids: PathBuf,
    /// Fit a λ for each kind of term
    #[arg(long)]
    by_kind: bool,
    /// Draw the confidence curves
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// How to print the estimates; JSON has one object for each
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    puzzle: PuzzleFlags,
    #[command(flatten)]
    search: LadderFlags,
    #[command(flatten)]
    budget: Budget,
}

impl Fit {
    pub fn run(self) -> Result<Exit> {
        let solver = self.search.solver(&self.budget);
        solver.validate()?;
        let puzzle = self.puzzle.open_one(&self.name)?;
        let grids = puzzle.read_grids(&self.grids)?;
        let figure = self.plot.as_ref().map(Document::figure).transpose()?;
        let screen = Screen::new();
        signals::catch();
        let fit = if self.by_kind {
            solver.fit_by_kind(&puzzle, &grids, &screen)?
        } else {
            solver.fit(&puzzle, &grids, &screen)?
        };
        screen.clear();
        let doubt = fit.doubt().map(spelled);
        print(match self.format {
            Format::Json => model::fit_json(&fit, doubt.as_deref()),
            Format::Text => model::fit_text(&fit),
        })?;
        if let Some(doubt) = doubt {
            note(format_args!("not reliable: {doubt}"));
        }
        if let Some(figure) = figure {
            figure.write(&fit.svg()?)?;
        }
        Ok(if fit.has_estimate() {
            Exit::Done
        } else {
            Exit::NotFound
        })
    }
}
