//! What each command does in any front end: the options that it takes, and the files that it writes.
//!
//! The `pt-solve` command and the Python package both call this, and differ only in how they show results. It is
//! public so that the package can reach it, and is no part of the API that releases keep.

mod bench;
mod check;
mod count;
mod diagnostics;
mod fit;
mod generate;
mod grade;
mod outputs;
mod report;
mod sample;
mod shared;
mod solve;
mod sources;
mod trace;
mod typed;

pub use crate::base::cpu;
pub use crate::base::option::{Arity, Builder, Declaration, OptionGroup, Reader, Setter};
pub use crate::input::is_sudoku;
pub use crate::output::frame::Frame;
pub use crate::output::long::LongTable;
pub use crate::puzzle::{ObjectiveFunction, Sense, restore, save};
pub use bench::Bench;
pub use check::Check;
pub use count::Count;
pub use fit::Fit;
pub use generate::Generate;
pub use grade::Grade;
pub use report::Report;
pub use sample::Sample;
pub use shared::{Command, FrontEnd};
pub use solve::Solve;
pub use sources::{invalid, is_name, label_fields, laid_over, suit_open_puzzle, with_function};
pub use trace::Trace;
