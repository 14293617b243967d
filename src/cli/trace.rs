//! `pt-solve trace`.

use super::exit::Exit;
use super::flags::{Flags, PUZZLE_HELP};
use super::terminal::{Screen, is_stdout, print_unless};
use super::watch::watch;
use crate::base::error::Result;
use crate::commands;

#[derive(clap::Args)]
#[command(mut_arg("steps", |steps| steps.required(false).required_unless_present("watch")))]
pub struct Trace {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// Draw the grid in the terminal as the chain runs. Without --steps, it ends at a hit
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    flags: Flags<commands::Trace>,
}

impl Trace {
    pub fn run(self) -> Result<Exit> {
        if self.watch {
            return watch(&self.flags, &self.name);
        }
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
