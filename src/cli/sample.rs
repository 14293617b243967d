//! `pt-solve sample`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{GridFormat as Format, json};
use super::signals;
use super::terminal::{Screen, buffered, note, note_doubt, print};
use crate::base::error::Result;
use crate::commands::LongTable;
use crate::{Draw, Puzzle, commands};

#[derive(clap::Args)]
pub struct Sample {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// How to print the grids
    #[arg(long, default_value = "grid")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Sample>,
}

impl Sample {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, &self.name)?;
        let format = self.format;
        let mut long = LongTable::default();
        let show = |draw: &Draw| print(text(&puzzle, draw, format, &mut long)?);
        let sample = buffered(|| command.run(&puzzle, &screen, show))?;
        screen.clear();
        note(sample.text(&puzzle));
        let heading = match sample.draws() {
            0 => "no fair draws",
            _ => "these draws are not fair",
        };
        note_doubt(heading, sample.doubt());
        let wanted = command.draws();
        if sample.is_fair() && sample.draws() < wanted && signals::caught().is_none() {
            note(format_args!(
                "the budget ended before all {wanted} were drawn"
            ));
        }
        Ok(Exit::found(sample.is_fair() && sample.draws() == wanted))
    }
}

fn text(puzzle: &Puzzle, draw: &Draw, format: Format, long: &mut LongTable) -> Result<String> {
    let gap = if draw.number() > 1 { "\n" } else { "" };
    Ok(match format {
        Format::Grid => {
            let grid = puzzle.grid_text(draw.grid())?;
            format!("{gap}draw {}: Q = {}\n\n{grid}", draw.number(), draw.q())
        }
        Format::Line => puzzle.grid_line(draw.grid())? + "\n",
        Format::Csv => format!("{gap}{}", puzzle.grid_csv(draw.grid())?),
        Format::Long => long.rows(puzzle, draw.grid())?,
        Format::Json => json(draw.record(puzzle)),
    })
}
