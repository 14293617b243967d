//! A list of numbers, as a function of the index.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::Range;
use crate::math::seed;

/// The range of more entries than this is taken to be that of the whole list, which needs no scan.
const MOST_SCANNED: usize = 256;

/// Its copies share the list. Indices count from 0, and one beyond an end stands for that end.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Lookup(Arc<Entries>);

#[derive(Debug, PartialEq, Eq)]
struct Entries {
    /// A hash of the list. It tells two long lists apart at once.
    digest: u64,
    list: Vec<i64>,
    range: Range,
}

impl Lookup {
    /// The list is not empty.
    pub fn new(list: Vec<i64>) -> Self {
        let mut hash = seed::Hash::default();
        hash.list(list.iter().map(|&entry| entry as u64));
        Self(Arc::new(Entries {
            digest: hash.finish(),
            range: range_of(&list),
            list,
        }))
    }

    #[inline(always)]
    pub fn entries(&self) -> &[i64] {
        &self.0.list
    }

    #[inline(always)]
    pub fn at(&self, index: i64) -> i64 {
        self.entries()[self.clamped(index)]
    }

    /// The least and the greatest entry.
    pub fn range(&self) -> Range {
        self.0.range
    }

    /// A range that holds the entries at some indices. It is exact for a single index.
    pub(super) fn range_at(&self, indices: Range) -> Range {
        let entries = &self.entries()[self.clamped(indices.least)..=self.clamped(indices.most)];
        if entries.len() > MOST_SCANNED {
            self.range()
        } else {
            range_of(entries)
        }
    }

    #[inline(always)]
    fn clamped(&self, index: i64) -> usize {
        (index.max(0) as usize).min(self.entries().len() - 1)
    }
}

fn range_of(entries: &[i64]) -> Range {
    let ranges = entries.iter().copied().map(Range::only);
    ranges.reduce(Range::hull).expect("there is an entry")
}

impl Ord for Lookup {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        (self.0.digest, self.entries()).cmp(&(other.0.digest, other.entries()))
    }
}

impl PartialOrd for Lookup {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Lookup {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.digest.hash(hasher);
    }
}
