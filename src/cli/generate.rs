//! `pt-solve generate`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::formats::{GridFormat as Format, json};
use super::terminal::{Screen, buffered, is_stdout, note, note_doubt, print_unless};
use crate::base::error::Result;
use crate::commands::LongTable;
use crate::{Made, Puzzle, commands};

#[derive(clap::Args)]
pub struct Generate {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// How to print the puzzles
    #[arg(long, default_value = "grid")]
    format: Format,
    #[command(flatten)]
    flags: Flags<commands::Generate>,
}

impl Generate {
    pub fn run(self) -> Result<Exit> {
        let command = self.flags.read()?;
        let screen = Screen::new();
        let puzzle = screen.open_one(&command.puzzle, &self.name)?;
        let is_taken = is_stdout(command.html.as_ref());
        let format = self.format;
        let mut long = LongTable::default();
        let show = |made: &Made| print_unless(is_taken, text(&puzzle, made, format, &mut long)?);
        let generation = buffered(|| command.run(&puzzle, &screen, show))?;
        screen.clear();
        note(generation.text());
        let heading = commands::Generate::shortfall_heading(&generation);
        note_doubt(&heading, generation.shortfall());
        Ok(Exit::found(generation.made() == command.puzzles()))
    }
}

fn text(puzzle: &Puzzle, made: &Made, format: Format, long: &mut LongTable) -> Result<String> {
    let gap = if made.number() > 1 { "\n" } else { "" };
    Ok(match format {
        Format::Grid => format!("{gap}{}", made.text(puzzle)?),
        Format::Line => puzzle.givens_line(made.givens())? + "\n",
        Format::Csv => format!("{gap}{}", puzzle.givens_csv(made.givens())?),
        Format::Long => long.rows(puzzle, made.givens())?,
        Format::Json => json(made.record(puzzle)),
    })
}
