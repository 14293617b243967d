//! The library's errors and messages, as Python raises and spells them.

use std::fmt::Display;
use std::io;

use pt_solve::{ErrorKind, Message};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// An exception. It can be made on any thread, without the GIL.
pub struct Error(PyErr);

pub type Result<T> = std::result::Result<T, Error>;

pub fn bad_value(cause: impl Into<String>) -> Error {
    Error(PyValueError::new_err(cause.into()))
}

/// An option's keyword. Python reserves `lambda` and `with`.
pub fn keyword(option: &str) -> &str {
    match option {
        "lambda" => "lambda_",
        "rule" => "rules",
        "with" => "properties",
        _ => option,
    }
}

/// A message with its options as keywords.
pub fn spelled(message: &Message) -> String {
    message.spelled(|option| format!("`{}`", keyword(option)))
}

/// For a fault in the value of an argument.
pub fn at(place: impl Display) -> impl Fn(pt_solve::Error) -> Error {
    move |error| bad_value(format!("{place}: {}", spelled(error.message())))
}

impl From<pt_solve::Error> for Error {
    fn from(error: pt_solve::Error) -> Self {
        let text = spelled(error.message());
        if let Some((code, file)) = error.os_error() {
            return os_error(code, file.map(String::from));
        }
        match error.kind() {
            ErrorKind::Io(kind) => Self(io::Error::new(kind, text).into()),
            ErrorKind::UnknownName => bad_value(format!("{text}; `pt-solve list` shows the names")),
            _ => bad_value(text),
        }
    }
}

/// Python picks the subclass, such as `FileNotFoundError`.
fn os_error(code: i32, file: Option<String>) -> Error {
    let text = io::Error::from_raw_os_error(code).to_string();
    let cause = text.replace(&format!(" (os error {code})"), "");
    Error(if cfg!(windows) {
        PyOSError::new_err((0, cause, file, code))
    } else {
        PyOSError::new_err((code, cause, file))
    })
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}
