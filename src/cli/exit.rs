//! How a command ended.

use crate::Status;

/// With many puzzles the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done,
    NotFound,
    Impossible,
    BadInput,
    Interrupted,
    Terminated,
}

impl Exit {
    /// `Done` if all that was sought was found.
    pub fn found(all: bool) -> Self {
        if all { Self::Done } else { Self::NotFound }
    }

    pub fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::NotFound => 1,
            Self::BadInput => 2,
            Self::Impossible => 3,
            Self::Interrupted => 130,
            Self::Terminated => 143,
        }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Solved => Self::Done,
            Status::Unsolved => Self::NotFound,
            Status::Impossible => Self::Impossible,
        }
    }
}
