//! `pt-solve bench`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::signals;
use super::terminal::{Screen, note, report_error};
use crate::base::error::Result;
use crate::commands;

#[derive(clap::Args)]
pub struct Bench {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    #[command(flatten)]
    flags: Flags<commands::Bench>,
}

impl Bench {
    pub fn run(self) -> Result<Exit> {
        let mut command = self.flags.read()?;
        let mut batch = command.batch()?;
        let has_file = command.csv.is_some();
        let screen = Screen::beside_rows(Some(command.csv.get_or_insert("-".into())));
        let puzzles = command.puzzle.open(&self.puzzles)?;
        let mut exit = Exit::Done;
        batch.add_each(puzzles, &screen, |error| {
            exit = exit.max(report_error(error))
        })?;
        if exit != Exit::Done && batch.due() == 0 {
            return Ok(exit);
        }

        let tally = command.run(batch, &screen, |_| Ok(()))?;
        screen.clear();
        let can_resume = has_file && signals::caught().is_some();
        let rest = if can_resume {
            "; --resume runs the rest"
        } else {
            ""
        };
        note(format_args!("{tally}, seed {}{rest}", tally.master_seed()));
        Ok(exit)
    }
}
