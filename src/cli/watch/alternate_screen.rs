//! The terminal's alternate screen, which leaves the user's own as it is.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
        IS_ENTERED.store(true, Relaxed);
        write_now(ENTER).map(|()| Self)
    }
}

impl Drop for AlternateScreen {
    fn drop(&mut self) {
        let _output = io::stdout().lock();
        IS_ENTERED.store(false, Relaxed);
        let _ = write_now(LEAVE);
    }
}

/// Ctrl-\ and Ctrl-Z act as usual, but on the user's own screen.
#[cfg(unix)]
fn leave_on_signals() {
    use signal_hook::consts::{SIGQUIT, SIGTSTP};

    crate::cli::signals::around_default_action(&[SIGQUIT, SIGTSTP], |default_action| {
        // The lock keeps frames off the user's screen.
        let _output = io::stdout().lock();
        let switch = |code| IS_ENTERED.load(Relaxed).then(|| write_now(code));
        switch(LEAVE);
        default_action();
        switch(ENTER);
    });
}

pub fn write_now(text: &str) -> Result<()> {
    let mut output = io::stdout().lock();
    output
        .write_all(text.as_bytes())
        .and_then(|()| output.flush())
        .at("standard output")
}
