//! What passes between any part of the library and its user: options and their limits, errors, progress and results.

pub mod choice;
pub mod cpu;
pub mod error;
pub mod limits;
pub mod message;
pub mod objective_value;
pub mod observer;
#[allow(missing_docs, reason = "only the hidden `commands` exports it")]
pub mod option;
pub mod record;
pub mod words;
