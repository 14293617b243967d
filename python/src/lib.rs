//! `pt_solve._native`: turns keywords into calls of the library, and runs those off Python's thread.
//!
//! Each function returns a running [`job::Job`]. The Python files add signatures, NumPy and pandas.

mod batch;
mod buffer;
mod count;
mod diagnostics;
mod error;
mod job;
mod keywords;
mod model;
mod puzzle;
mod solve;
mod solver;
mod trace;
mod value;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `pt-solve` command, and returns its exit code.
#[pyfunction]
fn command(arguments: Vec<OsString>) -> u8 {
    pt_solve::command_line_with(arguments)
}

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::batch::{bench, report};
    #[pymodule_export]
    use super::command;
    #[pymodule_export]
    use super::count::{count, count_each};
    #[pymodule_export]
    use super::job::Job;
    #[pymodule_export]
    use super::model::{fit, sample};
    #[pymodule_export]
    use super::puzzle::{Opened, check, open};
    #[pymodule_export]
    use super::solve::{solve, solve_each};
    #[pymodule_export]
    use super::trace::trace;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
