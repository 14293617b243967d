//! Listens for the key that ends the watching.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static HAS_QUIT: AtomicBool = AtomicBool::new(false);

/// Whether `q` has been pressed.
pub fn has_quit() -> bool {
    HAS_QUIT.load(Relaxed)
}

/// Waits for `q` among the `keys`, on a thread of its own.
fn wait_for_quit(mut keys: impl Iterator<Item = char> + Send + 'static) {
    let wait = move || HAS_QUIT.store(keys.any(|key| matches!(key, 'q' | 'Q')), Relaxed);
    // Without that thread, Ctrl-C still ends the run.
    let _ = std::thread::Builder::new().spawn(wait);
}

#[cfg(unix)]
pub use unix::{listen, take_keys};

/// Windows hands over single keys without a change to the terminal.
#[cfg(not(unix))]
pub fn listen() {
    let keys = std::iter::from_fn(|| console::Term::stdout().read_char().ok());
    wait_for_quit(keys);
}

#[cfg(not(unix))]
pub fn take_keys(_is_taken: bool) {}

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::{self, BufReader, IsTerminal, Read};
    use std::os::fd::AsFd;
    use std::sync::OnceLock;

    use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

    /// The terminal, and the user's own settings of it.
    static TERMINAL: OnceLock<(File, Termios)> = OnceLock::new();

    pub fn listen() {
        if let Some(terminal) = open().ok().filter(is_in_foreground)
            && let Ok(settings) = termios::tcgetattr(&terminal)
        {
            let (terminal, _) = TERMINAL.get_or_init(|| (terminal, settings));
            let bytes = BufReader::new(terminal).bytes().map_while(Result::ok);
            super::wait_for_quit(bytes.map(char::from));
        }
    }

    /// While the keys are taken, each arrives without Enter and is not shown. Ctrl-C and Ctrl-Z work as ever.
    pub fn take_keys(is_taken: bool) {
        if let Some((terminal, own)) = TERMINAL.get() {
            let mut settings = own.clone();
            if is_taken {
                settings.local_modes -= LocalModes::ICANON | LocalModes::ECHO;
                settings.special_codes[SpecialCodeIndex::VMIN] = 1;
            }
            let _ = termios::tcsetattr(terminal, OptionalActions::Now, &settings);
        }
    }

    /// Standard input may have held the puzzle.
    fn open() -> io::Result<File> {
        if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned().map(File::from)
        } else {
            File::open("/dev/tty")
        }
    }

    /// A process in the background would be stopped for reading the terminal.
    fn is_in_foreground(terminal: &File) -> bool {
        let foreground = termios::tcgetpgrp(terminal).ok();
        foreground.is_none_or(|group| group == rustix::process::getpgrp())
    }
}
