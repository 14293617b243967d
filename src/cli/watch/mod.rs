//! `pt-solve trace --watch`: draws a chain in the terminal, slowly enough to follow.

mod alternate_screen;
mod display;
mod keys;
mod pace;

use console::Term;

use super::exit::Exit;
use super::flags::Flags;
use super::terminal::{Screen, is_stdout, print};
use crate::base::error::{Result, fail};
use crate::commands::{FrontEnd, Trace};
use crate::{Message, Observer};
use display::Display;
use pace::Pace;

/// The first hit stays on the screen for this many frames.
const FRAMES_OF_A_HIT: u32 = 20;

pub fn watch(flags: &Flags<Trace>, name: &str) -> Result<Exit> {
    let mut command = flags.read()?;
    let ends_at_hit = !flags.is_given("steps");
    check_outputs(&command, ends_at_hit)?;
    if ends_at_hit {
        command.end_at_hit();
    } else {
        command.show_hit();
    }
    if !["method", "replicas", "ladder"]
        .iter()
        .any(|name| flags.is_given(name))
    {
        command.use_one_chain();
    }
    let watcher = Watcher {
        screen: Screen::new(),
    };
    let puzzle = watcher.screen.open_one(&command.puzzle, name)?;

    let mut display = Display::default();
    let mut pace = Pace::new(!flags.is_given("every"));
    let (trace, _) = command.run(&puzzle, &watcher, |row| {
        let is_first_hit = row.hit.is_some();
        if !row.is_coldest() || !(is_first_hit || pace.is_due(row.step())) {
            return Ok(());
        }
        display.draw(&puzzle, command.frame(&puzzle, row)?)?;
        pace.wait(
            row.step(),
            if is_first_hit { FRAMES_OF_A_HIT } else { 1 },
            &watcher,
        );
        Ok(())
    })?;
    drop(display);
    print(trace.text(&puzzle)?)?;
    Ok(Exit::Done)
}

fn check_outputs(command: &Trace, ends_at_hit: bool) -> Result<()> {
    let terminal = Term::stdout();
    if !terminal.is_term() || std::env::var_os("TERM").is_some_and(|kind| kind == "dumb") {
        fail!(
            "--watch needs a terminal as standard output; without one, record the run with --csv or --plot"
        );
    }
    // On Windows, this question also switches the terminal's codes on.
    terminal.features().colors_supported();
    for (flag, path) in [("--csv", &command.csv), ("--plot", &command.plot)] {
        if is_stdout(path.as_ref()) {
            fail!("--watch draws on standard output, so {flag} needs a file");
        }
        if path.is_some() && ends_at_hit {
            fail!("{flag} needs --steps, also with --watch");
        }
    }
    Ok(())
}

/// Passes notes on, and shows no progress bar.
struct Watcher {
    screen: Screen,
}

impl Observer for Watcher {
    fn note(&self, message: &Message) {
        self.screen.note(message);
    }

    fn is_cancelled(&self) -> bool {
        keys::has_quit() || self.screen.is_cancelled()
    }
}

impl FrontEnd for Watcher {
    fn work_begins(&self) {
        self.screen.work_begins();
    }

    fn prints(&self) -> bool {
        true
    }
}
