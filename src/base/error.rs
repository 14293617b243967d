//! The one error type.

use std::{fmt, io};

use getset::CopyGetters;

use crate::base::message::{Message, message};

/// Bad input, a bad option, or a file that cannot be read or written.
///
/// The message names the cause and the place. For a search or a count, a puzzle without a solution is
/// not an error: see [`Status`](crate::Status).
#[derive(Debug, Clone, CopyGetters)]
pub struct Error {
    /// What sort of fault this is.
    #[getset(get_copy = "pub")]
    kind: ErrorKind,
    message: Message,
    /// The system's number for a fault with a file.
    os_code: Option<i32>,
    file: Option<String>,
}

/// What sort of fault an [`Error`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A bad option or bad input.
    Input,
    /// A word that is no preset, family or file.
    UnknownName,
    /// The puzzle has no solution as it was read, but its text may mean another.
    Ambiguous,
    /// The work needs a puzzle that may have a solution, and this one is proved to have none.
    Impossible,
    /// A file cannot be read or written.
    Io(io::ErrorKind),
}

const INTERRUPTION: ErrorKind = ErrorKind::Io(io::ErrorKind::Interrupted);

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Returns an [`Error`] with a formatted message.
macro_rules! fail {
    ($($message:tt)*) => { return Err($crate::base::error::Error::new(format!($($message)*))) };
}
pub(crate) use fail;

impl Error {
    /// An error of the kind [`ErrorKind::Input`]. A callback can end the work with it.
    pub fn new(message: impl Into<String>) -> Self {
        Self::of_kind(ErrorKind::Input, message)
    }

    pub(crate) fn of_kind(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: Message::new(message),
            os_code: None,
            file: None,
        }
    }

    /// With this, a front end's function cancels the run that calls it. The run keeps what it has found.
    #[doc(hidden)]
    pub fn interruption() -> Self {
        Self::of_kind(
            INTERRUPTION,
            "the work was interrupted before it had a result",
        )
    }

    pub(crate) fn is_interruption(&self) -> bool {
        self.kind == INTERRUPTION
    }

    /// The place and the cause.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// The system's error number and the file, if the system refused to read or write one.
    pub fn os_error(&self) -> Option<(i32, Option<&str>)> {
        Some((self.os_code?, self.file.as_deref()))
    }

    /// Puts the place of the fault before its cause. The first place of a system's error is its file.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self {
            message: message!("{place}: {}", self.message.marked()),
            file: self.file.or(self.os_code.map(|_| place.to_string())),
            ..self
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self {
            os_code: error.raw_os_error(),
            ..Self::of_kind(ErrorKind::Io(error.kind()), error.to_string())
        }
    }
}

impl From<csv::Error> for Error {
    fn from(error: csv::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// [`Error::at`] for results.
pub(crate) trait At<T> {
    fn at(self, place: impl fmt::Display) -> Result<T>;
}

impl<T, E: Into<Error>> At<T> for Result<T, E> {
    fn at(self, place: impl fmt::Display) -> Result<T> {
        self.map_err(|error| error.into().at(place))
    }
}

/// The start of a user's text, quoted and escaped for a message.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("{start:?}{more}")
}
