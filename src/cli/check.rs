//! `pt-solve check`.

use std::path::PathBuf;

use itertools::Itertools;
use serde_json::json;

use super::Exit;
use super::count::Format;
use super::options::PUZZLE_HELP;
use super::terminal::print;
use crate::error::{At, Result};
use crate::input::source::PuzzleOptions;
use crate::input::{givens, text};
use crate::output::json::value;
use crate::puzzle::Energy;
use crate::puzzle::verify::{Fault, verify};

#[derive(clap::Args)]
pub struct Check {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// The filled grid; - for standard input
    #[arg(long, value_name = "FILE")]
    grid: PathBuf,
    /// The Q of a sudoku
    #[arg(long, default_value = "missing")]
    energy: Energy,
    /// Short for --energy sorted
    #[arg(long, conflicts_with = "energy")]
    paper: bool,
    /// How to print the verdict
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    puzzle: PuzzleOptions,
}

impl Check {
    pub fn run(self) -> Result<Exit> {
        let puzzle = self.puzzle.open_one(&self.name)?;
        let grid = givens::filled(&text::read(&self.grid)?, &puzzle.rules).at(self.grid.display())?;
        let verdict = verify(&puzzle, &grid, if self.paper { Energy::Sorted } else { self.energy });
        let (name, q, solved) = (puzzle.name(), verdict.q, verdict.solved());
        print(match self.format {
            Format::Json => {
                let fault = |Fault { name, by, message }: &Fault| json!({ "name": name, "by": value(*by), "message": message });
                let broken = verdict.broken.iter().map(fault).collect_vec();
                format!("{}\n", json!({ "puzzle": name, "q": value(q), "solved": solved, "broken": broken }))
            }
            Format::Text => {
                let broken = verdict.broken.iter().map(|fault| format!("  {}\n", fault.message)).join("");
                format!("{name}: {}a solution; Q = {q}\n{broken}", if solved { "" } else { "not " })
            }
        })?;
        Ok(if solved { Exit::Done } else { Exit::NotFound })
    }
}
