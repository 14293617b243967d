//! The terminal's alternate screen, which leaves the user's own as it is. It has the keys while it is shown.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::keys;
use crate::base::error::{At, Result};

const ENTER: &str = "\x1b[?1049h";
const LEAVE: &str = "\x1b[?1049l";

static IS_ENTERED: AtomicBool = AtomicBool::new(false);

/// The screen is left when this is dropped.
pub struct AlternateScreen;

impl AlternateScreen {
    pub fn enter() -> Result<Self> {
        #[cfg(unix)]
        leave_on_signals();
        keys::listen();
        IS_ENTERED.store(true, Relaxed);
        // If the switch fails, dropping this gives the keys back.
        let screen = Self;
        switch(true).map(|()| screen)
    }
}

impl Drop for AlternateScreen {
    fn drop(&mut self) {
        let _output = io::stdout().lock();
        IS_ENTERED.store(false, Relaxed);
        let _ = switch(false);
    }
}

fn switch(to_alternate: bool) -> Result<()> {
    keys::take_keys(to_alternate);
    write_now(if to_alternate { ENTER } else { LEAVE })
}

/// Ctrl-\ and Ctrl-Z act as usual, but on the user's own screen.
#[cfg(unix)]
fn leave_on_signals() {
    use signal_hook::consts::{SIGQUIT, SIGTSTP};

    crate::cli::signals::around_default_action(&[SIGQUIT, SIGTSTP], |default_action| {
        // The lock keeps frames off the user's screen.
        let _output = io::stdout().lock();
        let is_entered = IS_ENTERED.load(Relaxed);
        is_entered.then(|| switch(false));
        default_action();
        is_entered.then(|| switch(true));
    });
}

pub fn write_now(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
        .at("standard output")
}
