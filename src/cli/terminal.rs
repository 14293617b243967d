//! Standard output, notes and the progress display.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::exit::Exit;
use super::signals;
use crate::base::error::{At, Result};
use crate::base::words::printable;
use crate::commands::FrontEnd;
use crate::{Error, ErrorKind, Message, Observer, Progress, Puzzle, PuzzleOptions};

/// Shorter work shows no progress.
const QUIET_TIME: Duration = Duration::from_secs(1);
/// The positions of a bar.
const BAR_LENGTH: u64 = 1000;

/// The arguments of the command.
static ARGUMENTS: OnceLock<Vec<OsString>> = OnceLock::new();

/// The progress bar on the screen, if any. It is hidden while other output is written.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// The buffer of standard output, while [`buffered`] work runs.
static BUFFER: Mutex<Option<Buffer>> = Mutex::new(None);
/// One write of this many bytes fills a pipe.
const BUFFER_BYTES: usize = 1 << 16;
/// Nobody who watches the output notices this delay.
const BUFFER_TIME: Duration = Duration::from_millis(20);

struct Buffer {
    writer: BufWriter<Stdout>,
    since: Instant,
    has_failed: bool,
}

/// Gathers what `work` prints into large writes, as a write takes longer than an easy sudoku. Notes and progress
/// flush the buffer, so a result does not wait for a slow puzzle. It must not be used for work that waits for
/// input.
pub fn buffered<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    if !io::stdout().is_terminal()
        && let Ok(mut buffer) = BUFFER.lock()
    {
        *buffer = Some(Buffer {
            writer: BufWriter::with_capacity(BUFFER_BYTES, io::stdout()),
            since: Instant::now(),
            has_failed: false,
        });
    }
    let result = work();
    let buffer = BUFFER.lock().ok().and_then(|mut buffer| buffer.take());
    let written = buffer.map_or(Ok(()), |mut buffer| buffer.writer.flush());
    result.and_then(|result| written.at("standard output").map(|()| result))
}

/// Flushes the buffer if it was last flushed `after` ago or earlier. What cannot be written stays in it, so that
/// the next print or the last flush meets the error again.
fn flush_after(after: Duration) {
    if let Ok(mut buffer) = BUFFER.lock()
        && let Some(buffer) = buffer.as_mut()
        && buffer.since.elapsed() >= after
    {
        buffer.has_failed = buffer.writer.flush().is_err();
        buffer.since = Instant::now();
    }
}

fn around_bar<T>(write: impl FnOnce() -> T) -> T {
    match BAR.lock().ok().and_then(|bar| bar.clone()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

pub fn print(text: impl AsRef<str>) -> Result<()> {
    if let Ok(mut buffer) = BUFFER.lock()
        && let Some(buffer) = buffer.as_mut()
    {
        if buffer.has_failed {
            buffer.writer.flush().at("standard output")?;
        }
        return buffer
            .writer
            .write_all(text.as_ref().as_bytes())
            .at("standard output");
    }
    static ON_SCREEN: OnceLock<bool> = OnceLock::new();
    let write = || io::stdout().write_all(text.as_ref().as_bytes());
    let on_screen = *ON_SCREEN.get_or_init(|| io::stdout().is_terminal());
    let written = if on_screen {
        around_bar(write)
    } else {
        write()
    };
    written.at("standard output")
}

/// Whether an output's path is `-`.
pub fn is_stdout(path: Option<&PathBuf>) -> bool {
    path.is_some_and(|path| path == "-")
}

/// Prints a result, unless a table, a figure or a page has standard output to itself. Then it is a note.
pub fn print_unless(is_taken: bool, text: String) -> Result<()> {
    if is_taken {
        note(text.trim_end());
        return Ok(());
    }
    print(text)
}

/// One line on standard error. If that is closed there is nobody to tell.
pub fn note(text: impl Display) {
    flush_after(Duration::ZERO);
    let _ = around_bar(|| io::stderr().write_all(format!("{text}\n").as_bytes()));
}

/// Notes why a result is in doubt, if it is.
pub fn note_doubt(heading: &str, doubt: Option<&Message>) {
    if let Some(doubt) = doubt {
        note(format_args!("{heading}: {}", spelled(doubt)));
    }
}

/// A message of the library, with its options spelled as flags. If it ends by suggesting any values, the
/// whole command for that follows.
pub fn spelled(message: &Message) -> String {
    let text = message.spelled(|option| format!("--{}", option.replace('_', "-")));
    if text.ends_with("try --values any")
        && let Some(command) = with_any_values()
    {
        return format!("{text}: {command}");
    }
    text
}

/// Keeps the arguments, for messages that suggest another command.
pub fn remember(arguments: &[OsString]) {
    ARGUMENTS.get_or_init(|| arguments.to_vec());
}

fn with_any_values() -> Option<String> {
    let mut words = vec!["pt-solve".to_owned()];
    let mut arguments = ARGUMENTS.get()?.iter();
    while let Some(argument) = arguments.next() {
        match argument.to_str()? {
            "--values" => _ = arguments.next(),
            word if word.starts_with("--values=") => {}
            word => words.push(shlex::try_quote(word).ok()?.into_owned()),
        }
    }
    Some(printable(&(words.join(" ") + " --values any")))
}

/// Shows an error, and returns the ending that it stands for.
pub fn report_error(error: &Error) -> Exit {
    let text = spelled(error.message());
    match error.kind() {
        // The reader of our output has left, as `head` does.
        ErrorKind::Io(io::ErrorKind::BrokenPipe) => return Exit::Done,
        ErrorKind::Impossible => {
            note(text);
            return Exit::Impossible;
        }
        ErrorKind::UnknownName => note(format_args!(
            "error: {text}; `pt-solve list` shows the names"
        )),
        _ => note(format_args!("error: {text}")),
    }
    Exit::BadInput
}

/// Shows notes and progress on standard error. Progress appears on a terminal after a second.
pub struct Screen {
    began: Instant,
    has_bar: bool,
    bar: OnceLock<ProgressBar>,
}

impl Screen {
    pub fn new() -> Self {
        Self {
            began: Instant::now(),
            has_bar: io::stderr().is_terminal(),
            bar: OnceLock::new(),
        }
    }

    /// For work whose rows go to `path`. Rows on the screen are their own progress display.
    pub fn beside_rows(path: Option<&PathBuf>) -> Self {
        let mut screen = Self::new();
        screen.has_bar &= !(is_stdout(path) && io::stdout().is_terminal());
        screen
    }

    /// Opens one puzzle, and shows its notes.
    pub fn open_one(&self, options: &PuzzleOptions, source: &str) -> Result<Puzzle> {
        let puzzle = options.open_one(source)?;
        puzzle.show_notes(self);
        Ok(puzzle)
    }

    /// Takes the progress display away.
    pub fn clear(&self) {
        if let Some(bar) = BAR.lock().ok().and_then(|mut bar| bar.take()) {
            bar.finish_and_clear();
        }
    }

    fn new_bar(&self, has_share: bool) -> ProgressBar {
        let template = if has_share {
            "{elapsed:>4} [{bar:16}] {percent:>3}% {wide_msg}"
        } else {
            "{elapsed:>4} {spinner} {wide_msg}"
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(BAR_LENGTH)
            .with_style(style.progress_chars("=> "))
            .with_elapsed(self.began.elapsed());
        if let Ok(mut shown) = BAR.lock() {
            *shown = Some(bar.clone());
        }
        bar
    }
}

impl Observer for Screen {
    fn progress(&self, progress: &Progress) {
        flush_after(BUFFER_TIME);
        if self.has_bar && self.began.elapsed() >= QUIET_TIME {
            let bar = self
                .bar
                .get_or_init(|| self.new_bar(progress.share().is_some()));
            let position = progress.share().unwrap_or(0.0) * BAR_LENGTH as f64;
            bar.update(|state| state.set_pos(position as u64));
            bar.set_message(progress.to_string());
        }
    }

    fn note(&self, message: &Message) {
        note(format_args!("note: {}", spelled(message)));
    }

    fn is_cancelled(&self) -> bool {
        signals::caught().is_some()
    }
}

impl FrontEnd for Screen {
    fn work_begins(&self) {
        signals::catch();
    }

    fn prints(&self) -> bool {
        true
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.clear();
    }
}
