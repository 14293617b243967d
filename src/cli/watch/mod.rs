//! `pt-solve trace --watch`: draws a chain in the terminal, slowly enough to follow.

mod display;
mod pace;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use console::Term;

use super::exit::Exit;
use super::flags::Flags;
use super::terminal::{Screen, is_stdout, print};
use crate::commands::{FrontEnd, Trace};
use crate::error::{Result, fail};
use crate::{Message, Observer};
use display::Display;
use pace::Pace;

/// The first hit stays on the screen for so many frames.
const FRAMES_OF_A_HIT: u32 = 20;

pub fn watch(flags: &Flags<Trace>, name: &str) -> Result<Exit> {
    let mut command = flags.read()?;
    let ends_at_hit = !flags.is_given("steps");
    check_outputs(&command, ends_at_hit)?;
    if ends_at_hit {
        command.run_without_end();
    }
    if !["method", "replicas", "ladder"]
        .iter()
        .any(|name| flags.is_given(name))
    {
        command.use_one_chain();
    }
    let watcher = Watcher {
        screen: Screen::new(),
        has_ended: AtomicBool::new(false),
    };
    let puzzle = watcher.screen.open_one(&command.puzzle, name)?;

    let mut display = Display::default();
    let mut pace = Pace::new(!flags.is_given("every"));
    let mut has_hit = false;
    let (trace, _) = command.run(&puzzle, &watcher, |row| {
        let is_first_hit = !has_hit && row.q() == 0.0;
        if !row.is_coldest() || !(is_first_hit || pace.is_due(row.step())) {
            return Ok(());
        }
        display.draw(&puzzle, command.frame(&puzzle, row)?)?;
        pace.wait(
            row.step(),
            if is_first_hit { FRAMES_OF_A_HIT } else { 1 },
            &watcher,
        );
        has_hit |= is_first_hit;
        watcher.has_ended.store(has_hit && ends_at_hit, Relaxed);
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

/// Passes notes on, shows no progress bar, and can end the run.
struct Watcher {
    screen: Screen,
    has_ended: AtomicBool,
}

impl Observer for Watcher {
    fn note(&self, message: &Message) {
        self.screen.note(message);
    }

    fn is_cancelled(&self) -> bool {
        self.has_ended.load(Relaxed) || self.screen.is_cancelled()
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
