//! A batch: many independent runs of each setting. A run's seed follows from its identity alone, so
//! a batch can be sharded, stopped and resumed, and still have the same rows.

use std::collections::{HashMap, HashSet};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::KeepGoing;
use crate::error::{At, Error, Result, fail, quoted};
use crate::output::record::{Record, Setting, StoredRun};
use crate::puzzle::Puzzle;
use crate::search::run::{Start, run};
use crate::search::solver::Solver;
use crate::{limits, seed};

/// One of `count` equal parts of a batch; `index` counts from 0.
#[derive(Debug, Clone, Copy)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(index, count)| (index.parse::<u64>(), count.parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Self { index: index - 1, count })
            }
            _ => fail!("{} is not a shard; write I/N with I from 1 to N, such as 2/8", quoted(text)),
        }
    }
}

struct Case {
    puzzle: Arc<Puzzle>,
    solver: Arc<Solver>,
    setting: Setting,
}

pub struct Batch {
    cases: Vec<Case>,
    known: HashSet<String>,
    runs: u64,
    shard: Shard,
    /// The master seed, once it is known.
    pub seed: Option<u64>,
    /// One bit for each run that is on file already.
    done: Vec<u64>,
}

impl Batch {
    pub fn new(runs: u64, shard: Option<Shard>, seed: Option<u64>) -> Self {
        let shard = shard.unwrap_or(Shard { index: 0, count: 1 });
        Self { cases: Vec::new(), known: HashSet::new(), runs, shard, seed, done: Vec::new() }
    }

    /// Adds a puzzle under each solver, or returns the proof that it is impossible.
    pub fn add(&mut self, puzzle: Puzzle, solvers: &[Arc<Solver>]) -> Result<Option<String>> {
        let puzzle = Arc::new(puzzle);
        for solver in solvers {
            let start = Start::new(solver, &puzzle, false).at(puzzle.name())?;
            if let Start::Impossible(reason) = start {
                return Ok(Some(reason));
            }
            let setting = Setting::new(&puzzle, solver, start.layout(solver).at(puzzle.name())?);
            if self.known.insert(setting.key()) {
                self.cases.push(Case { puzzle: puzzle.clone(), solver: solver.clone(), setting });
            }
        }
        if self.size() > limits::RUNS {
            fail!("the batch has more runs than the limit of {:e}; lower --runs", limits::RUNS);
        }
        Ok(None)
    }

    fn size(&self) -> u64 {
        self.runs.saturating_mul(self.cases.len() as u64)
    }

    /// Settings take turns, so a batch that is cut short has about as many runs of each.
    fn case_and_run(&self, job: u64) -> (usize, u64) {
        ((job % self.cases.len() as u64) as usize, job / self.cases.len() as u64 + 1)
    }

    fn is_due(&self, job: u64) -> bool {
        let (case, run) = self.case_and_run(job);
        let done = self.done.get(job as usize / 64).is_some_and(|bits| bits >> (job % 64) & 1 == 1);
        !done && (case as u64 + run - 1) % self.shard.count == self.shard.index
    }

    pub fn due(&self) -> u64 {
        (0..self.size()).filter(|&job| self.is_due(job)).count() as u64
    }

    /// Marks the runs of a file as done. Every one of them must belong to this batch.
    pub fn resume(&mut self, stored: impl Iterator<Item = Result<StoredRun>>) -> Result<()> {
        let cases: HashMap<String, usize> =
            self.cases.iter().map(|case| case.setting.key()).zip(0..).collect();
        self.done = vec![0; self.size().div_ceil(64) as usize];
        for stored in stored {
            let stored = stored?;
            let refuse = |why: String| {
                fail!("line {}: {why}; resume with the same options, or use a new file", stored.line)
            };
            let (Some(&case), Some(master)) = (cases.get(&stored.setting.key()), stored.master_seed) else {
                return refuse(format!("this run was made with other settings ({})", stored.setting.key()));
            };
            if *self.seed.get_or_insert(master) != master {
                return refuse(format!("this run was made with --seed {master}"));
            }
            if !(1..=self.runs).contains(&stored.run)
                || stored.seed != self.cases[case].seed(master, stored.run)
            {
                return refuse(format!("run {} is not one of these {} runs", stored.run, self.runs));
            }
            let job = (stored.run as usize - 1) * self.cases.len() + case;
            self.done[job / 64] |= 1 << (job % 64);
        }
        Ok(())
    }

    /// Gives each core whole runs, and hands over each row as it finishes. An interrupted run has no row.
    pub fn run(
        &self,
        master: u64,
        threads: usize,
        keep_going: &KeepGoing,
        finish: impl Fn(Record) -> Result<()> + Sync,
    ) -> Result<()> {
        let (next, failed) = (AtomicU64::new(0), AtomicBool::new(false));
        let workers = threads.min(self.due().max(1) as usize);
        let keep_going = || !failed.load(Relaxed) && keep_going();
        let work = || {
            let jobs =
                std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&job| job < self.size());
            for job in jobs.filter(|&job| self.is_due(job)).take_while(|_| keep_going()) {
                let (case, number) = self.case_and_run(job);
                let case = &self.cases[case];
                let solver = Solver::clone(&case.solver).threads(threads / workers);
                let outcome = run(&solver, &case.puzzle, case.seed(master, number), &mut |_| keep_going())?;
                if !outcome.interrupted() {
                    finish(Record {
                        setting: &case.setting,
                        run: number,
                        master_seed: Some(master),
                        outcome: &outcome,
                    })?;
                }
            }
            Ok(())
        };
        super::thread_pool(workers)?
            .broadcast(|_| work().inspect_err(|_| failed.store(true, Relaxed)))
            .into_iter()
            .collect()
    }
}

impl Case {
    fn seed(&self, master: u64, run: u64) -> u64 {
        seed::of_run(master, &self.setting.identity(), run)
    }
}
