//! How far a batch has come.

use std::fmt;

use getset::CopyGetters;

use crate::base::words::grouped;

/// How many runs a batch has made. It displays as `12 of 100 runs, 9 solved`.
#[derive(Debug, Clone, Copy, CopyGetters)]
pub struct Tally {
    pub(super) due: u64,
    /// The runs that were delivered.
    #[getset(get_copy = "pub")]
    pub(super) done: u64,
    pub(super) solved: u64,
    /// The seed from which the seeds of all runs follow.
    #[getset(get_copy = "pub")]
    pub(super) master_seed: u64,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = if self.due == 1 { "run" } else { "runs" };
        write!(
            f,
            "{} of {} {runs}, {} solved",
            grouped(self.done),
            grouped(self.due),
            grouped(self.solved)
        )
    }
}
