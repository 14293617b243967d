//! Standard output, notes, the progress display and Ctrl-C.

use std::fmt::Display;
use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::error::{At, Result, fail};

/// Shorter work shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);
/// After Ctrl-C, the time for work to wind down. It runs out only on a read or write that is stuck.
const GRACE: Duration = Duration::from_secs(2);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
/// The bar on the screen, if any. Other output steps around it.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

fn around_bar<T>(write: impl FnOnce() -> T) -> T {
    match BAR.lock().ok().and_then(|bar| bar.clone()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub fn print(text: impl AsRef<str>) -> Result<()> {
    static ON_SCREEN: OnceLock<bool> = OnceLock::new();
    let write = || io::stdout().write_all(text.as_ref().as_bytes());
    if *ON_SCREEN.get_or_init(|| io::stdout().is_terminal()) { around_bar(write) } else { write() }
        .at("standard output")
}

/// One line on standard error. If that is closed there is nobody to tell.
pub fn note(text: impl Display) {
    let _ = around_bar(|| io::stderr().write_all(format!("{text}\n").as_bytes()));
}

/// A page or figure to be written later. Opening it now makes a bad path fail before a long run.
pub struct Document<'a>(&'a Path, File);

impl<'a> Document<'a> {
    /// Only an earlier file of the same kind, which starts with `signature`, is ever replaced.
    pub fn open(path: &'a Path, signature: &str) -> Result<Self> {
        let mut start = Vec::new();
        if path.is_file() {
            io::Read::read_to_end(&mut io::Read::take(File::open(path).at(path.display())?, 16), &mut start)
                .at(path.display())?;
        }
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !start.is_empty()
            && !start.starts_with(signature.as_bytes())
            && !["svg", "html", "htm"].contains(&&*extension)
        {
            fail!("{}: this file holds something else, and is left as it is; use a new file", path.display());
        }
        Ok(Self(
            path,
            OpenOptions::new().write(true).create(true).truncate(false).open(path).at(path.display())?,
        ))
    }

    pub fn write(mut self, text: &str) -> Result<()> {
        let emptied = if self.0.is_file() { self.1.set_len(0) } else { Ok(()) };
        emptied.and_then(|()| self.1.write_all(text.as_bytes())).at(self.0.display())
    }
}

/// Work that can be followed and interrupted. Its display appears on a terminal after a second.
pub struct Progress {
    began: Instant,
    /// How many items there are, if known.
    total: Option<u64>,
    /// The display, once it is due; `None` inside if there is no terminal.
    bar: OnceLock<Option<ProgressBar>>,
}

impl Progress {
    pub fn new(total: Option<u64>) -> Self {
        // Without a handler Ctrl-C just ends the process, which leaves files whole too.
        let _ = ctrlc::set_handler(|| {
            INTERRUPTED.store(true, Relaxed);
            std::thread::sleep(GRACE);
            std::process::exit(super::Exit::Interrupted.code().into());
        });
        Self { began: Instant::now(), total, bar: OnceLock::new() }
    }

    /// Shows how far the work is, and returns whether it should go on.
    pub fn show(&self, done: u64, message: impl FnOnce() -> String) -> bool {
        let due = self.bar.get().is_some() || self.began.elapsed() >= QUIET_TIME;
        if let Some(bar) = due.then(|| self.bar.get_or_init(|| self.new_bar())).and_then(Option::as_ref) {
            bar.update(|state| state.set_pos(done));
            bar.set_message(message());
        }
        !is_interrupted()
    }

    fn new_bar(&self) -> Option<ProgressBar> {
        let template = if self.total.is_some() {
            "{elapsed:>4} [{bar:30}] {percent:>3}% {wide_msg}"
        } else {
            "{elapsed:>4} {spinner} {wide_msg}"
        };
        let style = ProgressStyle::with_template(template).ok().filter(|_| io::stderr().is_terminal())?;
        let bar = ProgressBar::new(self.total.unwrap_or(0))
            .with_style(style.progress_chars("=> "))
            .with_elapsed(self.began.elapsed());
        *BAR.lock().ok()? = Some(bar.clone());
        Some(bar)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = BAR.lock().ok().and_then(|mut bar| bar.take()) {
            bar.finish_and_clear();
        }
    }
}
