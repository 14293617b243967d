//! `pt-solve trace`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::terminal::{Screen, is_stdout, print_unless};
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
        let screen = Screen::beside_rows(command.csv.as_ref());
        let puzzle = screen.open_one(&command.puzzle, &self.name)?;
        let (trace, _) = command.run(&puzzle, &screen, |_| Ok(()))?;
        screen.clear();
        let is_taken = is_stdout(command.csv.as_ref()) || is_stdout(command.plot.as_ref());
        print_unless(is_taken, trace.text(&puzzle)?)?;
        Ok(Exit::Done)
    }
}
