//! `pt-solve trace`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::terminal::{Screen, note, print};
use crate::commands;
use crate::error::Result;

#[derive(clap::Args)]
pub struct Trace {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    #[command(flatten)]
    flags: Flags<commands::Trace>,
}

impl Trace {
    pub fn run(self) -> Result<Exit> {
        let mut command = self.flags.read()?;
        match (&command.csv, &command.plot) {
            (None, None) => command.csv = Some("-".into()),
            (None, Some(_)) => command.thin_for_figure(),
            (Some(_), _) => {}
        }
        let screen = Screen::beside_rows(command.csv.as_deref());
        let puzzle = screen.open_one(&command.puzzle, &self.name)?;
        let (trace, _) = command.run(&puzzle, &screen, |_| Ok(()))?;
        screen.clear();
        let summary = trace.text(&puzzle)?;
        if command.csv.is_some_and(|path| path == *"-") {
            note(summary.trim_end());
        } else {
            print(summary)?;
        }
        Ok(Exit::Done)
    }
}
