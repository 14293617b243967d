//! When a replica starts afresh, as the earlier stages may have left its stage no solution.
//!
//! It waits for a multiple of the steps that led to the first release of that stage, so restarts cost a small share of the
//! time. The multiples follow the sequence of Luby, Sinclair and Zuckerman: 1, 1, 2, 1, 1, 2, 4 and so on.

/// The wait at a multiple of 1. A shorter one slows `hit/bimagic-14`, and a longer one small squares and folds.
const PATIENCE: u64 = 64;

pub struct Restarts {
    /// Since the last start.
    steps: u64,
    /// `None` before the first release of a stage.
    deadline: Option<u64>,
    /// The sequence is made of runs that double from 1. This is the number of the run, and where it stands.
    run: u64,
    multiple: u64,
}

impl Restarts {
    pub fn new() -> Self {
        Self {
            steps: 0,
            deadline: None,
            run: 1,
            multiple: 1,
        }
    }

    pub fn count(&mut self, steps: u64) {
        self.steps += steps;
    }

    pub fn begin_stage(&mut self) {
        self.deadline = None;
    }

    /// Is asked before each release. If it returns true, the replica must start afresh.
    pub fn is_due(&mut self) -> bool {
        let after_wait = self.steps.saturating_mul(1 + PATIENCE * self.multiple);
        if self.steps <= *self.deadline.get_or_insert(after_wait) {
            return false;
        }
        self.steps = 0;
        if self.multiple == 1 << self.run.trailing_zeros() {
            self.run += 1;
            self.multiple = 1;
        } else {
            self.multiple *= 2;
        }
        true
    }
}
