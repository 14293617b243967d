//! `pt_solve._native`: turns keywords into calls of the library, and runs those off Python's thread.
//!
//! Each function returns a running [`job::Job`]. The Python files add signatures, NumPy and pandas.

mod buffer;
mod error;
mod function;
mod inference;
mod job;
mod keywords;
mod making;
mod puzzle;
mod results;
mod runs;
mod search;
mod value;

use std::collections::HashMap;
use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `pt-solve` command, and returns its exit code.
#[pyfunction]
fn command(arguments: Vec<OsString>) -> u8 {
    pt_solve::command_line_with(arguments)
}

/// The names of the attributes of each result class.
#[pyfunction]
fn attributes() -> error::Result<HashMap<&'static str, Vec<&'static str>>> {
    Ok(results::attributes()?)
}

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::{
        attributes, command,
        inference::{count, count_each, fit, sample},
        job::Job,
        making::{candidates, generate, grade, grade_each},
        puzzle::{Opened, is_name, open},
        runs::{bench, report, trace},
        search::{check, solve, solve_each},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
