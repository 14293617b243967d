//! How far a batch has come.

use std::fmt;

use crate::words::grouped;

/// How many runs a batch has made. It displays as `12 of 100 runs, 9 solved`.
#[derive(Debug, Clone, Copy)]
pub struct Tally {
    pub(super) due: u64,
    pub(super) done: u64,
    pub(super) solved: u64,
    pub(super) master_seed: u64,
}

impl Tally {
    /// The runs that were delivered.
    pub fn done(&self) -> u64 {
        self.done
    }

    /// The seed from which the seeds of all runs follow.
    pub fn master_seed(&self) -> u64 {
        self.master_seed
    }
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
