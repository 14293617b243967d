//! Keeps track of the runs that have been read, to find the rows that repeat one and the runs that are missing.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use crate::base::message::{Message, message};
use crate::base::words::plural;
use crate::batch::{StoredRun, StoredSeed};

/// No program rounds a seed below this.
const ROUNDED_FROM: u64 = 100_000_000_000;

/// What tells runs apart if their seeds may have been rounded.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Figures {
    setting: usize,
    run: u64,
    steps: u64,
    nanoseconds: u64,
}

#[derive(Debug, Default)]
pub struct SeenRuns {
    /// The setting, run and seed of each row.
    seen: HashSet<(usize, u64, u64)>,
    /// For each row with a long seed, whether a copy of it had that seed rounded.
    was_rounded: HashMap<Figures, bool>,
    duplicates: u64,
    rounded_seeds: u64,
    /// For each setting and master seed, how many runs there are, and the highest number among them.
    batches: BTreeMap<(usize, u64), (u64, u64)>,
    /// For each folder and number of shards, the shards that were read.
    shards: BTreeMap<(PathBuf, u64), BTreeSet<u64>>,
}

impl SeenRuns {
    /// Returns whether the run is new. Without a seed, every run is.
    pub fn enter(&mut self, setting: usize, stored: &StoredRun) -> bool {
        let run = stored.run.unwrap_or(0);
        let figures = Figures {
            setting,
            run,
            steps: stored.steps.unwrap_or_default() as u64,
            nanoseconds: (stored.seconds * 1e9).round() as u64,
        };
        let is_new = match stored.seed {
            StoredSeed::Unknown => true,
            StoredSeed::Exact(seed) if seed < ROUNDED_FROM => {
                self.seen.insert((setting, run, seed))
            }
            StoredSeed::Exact(seed) => {
                let came_rounded = *self.was_rounded.entry(figures).or_insert(false);
                self.seen.insert((setting, run, seed)) && !came_rounded
            }
            StoredSeed::Rounded => {
                self.rounded_seeds += 1;
                self.was_rounded.insert(figures, true).is_none()
            }
        };
        if !is_new {
            self.duplicates += 1;
        } else if let (Some(master), Some(run)) = (stored.master_seed, stored.run) {
            let (count, highest) = self.batches.entry((setting, master)).or_default();
            *count += 1;
            *highest = run.max(*highest);
        }
        is_new
    }

    /// Takes note of a file that is named as `scripts/slurm-array.sh` names them: `shard-2-of-8.csv`.
    pub fn enter_file(&mut self, path: &Path) -> Option<()> {
        let name = path.file_stem()?.to_str()?;
        let (index, count) = name.strip_prefix("shard-")?.split_once("-of-")?;
        let index = index.parse().ok()?;
        self.shards
            .entry((path.parent()?.into(), count.parse().ok()?))
            .or_default()
            .insert(index);
        Some(())
    }

    /// `puzzle` gives the puzzle of a setting.
    pub fn notes<'a>(&self, puzzle: impl Fn(usize) -> &'a str) -> Vec<Message> {
        let mut notes = Vec::new();
        if self.duplicates > 0 {
            notes.push(message!(
                "{} counted once",
                plural(self.duplicates, "duplicate row")
            ));
        }
        if self.rounded_seeds > 0 {
            notes.push(message!(
                "{} may have lost digits when the file was saved again, and will then not replay; \
                 such rows are told apart by their steps and seconds",
                plural(self.rounded_seeds, "long seed")
            ));
        }
        let lacks = |(count, highest): &(u64, u64)| highest.saturating_sub(*count);
        if let Some(((setting, _), (count, highest))) =
            self.batches.iter().find(|(_, runs)| lacks(runs) > 0)
        {
            let gaps = self.batches.values().map(lacks);
            let missing = gaps.fold(0, u64::saturating_add);
            notes.push(message!(
                "at least {} missing: {} has only {count} of runs 1 to {highest}; \
                 is a shard left out, or a batch unfinished?",
                plural(missing, "run"),
                puzzle(*setting)
            ));
        }
        for ((_, count), read) in &self.shards {
            if let Some(first) = (1..=*count).find(|index| !read.contains(index)) {
                notes.push(message!(
                    "only {} of {count} shards are here; shard {first} is missing",
                    read.len()
                ));
            }
        }
        notes
    }
}
