//! A stream of puzzles, some of which may be unreadable.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::base::error::Error;
use crate::puzzle::Puzzle;

/// Files are read some way ahead, so below this size the bytes read say little of the work done.
const LEAST_BYTES_FOR_PROGRESS: u64 = 100_000;

/// An entry of a file that cannot be read. The other entries can.
#[derive(Debug, Clone)]
pub struct Invalid {
    pub(crate) name: String,
    pub(crate) error: Error,
}

impl Invalid {
    /// The name that the puzzle would have had.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it stands, and why it cannot be read.
    pub fn error(&self) -> &Error {
        &self.error
    }
}

pub type Item = Result<Puzzle, Invalid>;
pub type Items = Box<dyn Iterator<Item = Item> + Send>;

/// How far the input has been read.
#[derive(Clone, Default)]
pub struct ReadProgress {
    pub(super) bytes_read: Arc<AtomicU64>,
    /// `None` unless all input is files.
    pub(super) bytes: Option<u64>,
}

impl ReadProgress {
    pub fn share(&self) -> Option<f64> {
        let bytes = self
            .bytes
            .filter(|&bytes| bytes > LEAST_BYTES_FOR_PROGRESS)?;
        Some(self.bytes_read.load(Relaxed) as f64 / bytes as f64)
    }
}

/// Puzzles in order, read as they are asked for.
///
/// They come from [`PuzzleOptions::open`](crate::PuzzleOptions::open), from a `Vec<Puzzle>`, or from `collect`.
pub struct Puzzles {
    ahead: VecDeque<Item>,
    items: Items,
    read_progress: ReadProgress,
    /// Whether their writer may be waiting for an answer, so that reading ahead would hang.
    is_live: bool,
}

impl Puzzles {
    pub(super) fn new(items: Items, read_progress: ReadProgress, is_live: bool) -> Self {
        Self {
            ahead: VecDeque::new(),
            items: Box::new(items.fuse()),
            read_progress,
            is_live,
        }
    }

    pub(crate) fn read_progress(&self) -> ReadProgress {
        self.read_progress.clone()
    }

    /// Whether there is surely no more than one.
    pub(crate) fn is_single(&mut self) -> bool {
        if self.is_live {
            return false;
        }
        self.ahead.extend(self.items.by_ref().take(2));
        self.ahead.len() < 2
    }
}

impl Iterator for Puzzles {
    type Item = Result<Puzzle, Invalid>;

    fn next(&mut self) -> Option<Self::Item> {
        self.ahead.pop_front().or_else(|| self.items.next())
    }
}

impl FromIterator<Result<Puzzle, Invalid>> for Puzzles {
    fn from_iter<T: IntoIterator<Item = Item>>(items: T) -> Self {
        let items = Vec::from_iter(items);
        Self::new(Box::new(items.into_iter()), ReadProgress::default(), false)
    }
}

impl From<Vec<Puzzle>> for Puzzles {
    fn from(puzzles: Vec<Puzzle>) -> Self {
        puzzles.into_iter().map(Ok).collect()
    }
}
