//! A batch: many independent runs of each setting. A run's seed follows from its identity alone, so
//! a batch can be sharded, stopped and resumed, and still have the same rows.

mod resume;

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::run::Run;
use super::setting::Setting;
use super::tally::Tally;
use crate::base::error::{At, Error, ErrorKind, Result, fail};
use crate::base::limits;
use crate::base::message::message;
use crate::base::message::option::{NO_PRESOLVE, RUNS, SEED, SHARD};
use crate::base::observer::{Observer, Quiet, progress, reporting_to};
use crate::base::words::plural;
use crate::input::Puzzles;
use crate::math::seed;
use crate::puzzle::Puzzle;
use crate::search::{Preview, Solver, Status, UnusedNotes, preview, run, unused_part_matters};
use crate::tempering::{Budget, threads};

/// Many independent runs of each puzzle under each solver.
///
/// ```
/// use pt_solve::{Bench, HitTimes, Quiet, Solver, Sweep};
///
/// let solvers = Sweep::new().replicas([8, 32]).solvers(&Solver::new().seed(1))?;
/// let mut bench = Bench::new(solvers, 20)?;
/// bench.add("magic8".parse()?)?;
///
/// let mut times = HitTimes::new();
/// bench.run(&Quiet, |run| {
///     times.add(run);
///     Ok(())
/// })?;
/// for summary in times.report(&Quiet)?.summaries() {
///     assert_eq!(summary.solved(), 20);
///     println!("median: {:?} steps", summary.steps_quantile(0.5).estimate());
/// }
/// # Ok::<(), pt_solve::Error>(())
/// ```
#[derive(Debug)]
pub struct Bench {
    solvers: Vec<Solver>,
    cases: Vec<Case>,
    /// The index of each case, by the key of its setting.
    case_of: HashMap<Setting, usize>,
    /// The names of the puzzles that presolve alone solves.
    deduced: Vec<String>,
    notes: UnusedNotes,
    runs: u64,
    /// This is the `shard`-th of `shards` equal parts, counted from 0.
    shard: u64,
    shards: u64,
    master_seed: Option<u64>,
    /// One bit for each run that is on file already.
    done: Vec<u64>,
    /// How many of those belong to this shard.
    skipped: u64,
}

#[derive(Debug)]
struct Case {
    puzzle: Arc<Puzzle>,
    /// An index into the solvers.
    solver: usize,
    setting: Setting,
    has_stored_runs: bool,
}

impl Bench {
    /// A batch with `runs` runs of each setting. The first solver's seed and threads are the batch's.
    /// Fails if there is no solver or no run, and as [`Solver::validate`].
    pub fn new(solvers: Vec<Solver>, runs: u64) -> Result<Self, Error> {
        if solvers.is_empty() || runs == 0 {
            fail!("a batch needs a solver, and {RUNS} of at least 1");
        }
        for solver in &solvers {
            solver.validate()?;
        }
        Ok(Self {
            master_seed: solvers[0].tempering.seed,
            solvers,
            cases: Vec::new(),
            case_of: HashMap::new(),
            deduced: Vec::new(),
            notes: UnusedNotes::default(),
            runs,
            shard: 0,
            shards: 1,
            done: Vec::new(),
            skipped: 0,
        })
    }

    /// Keeps only the `index`-th of `count` equal parts, counted from 1.
    /// Fails if there is no such part, or no seed, without which the parts would not fit together.
    pub fn shard(self, index: u64, count: u64) -> Result<Self, Error> {
        if !(1..=count).contains(&index) {
            fail!("{index}/{count} is not a shard; write I/N with I from 1 to N, such as 2/8");
        }
        if self.master_seed.is_none() {
            fail!("{SHARD} needs a {SEED}, the same for all shards");
        }
        Ok(Self {
            shard: index - 1,
            shards: count,
            ..self
        })
    }

    /// Adds a puzzle under each solver.
    /// Fails if the batch or a run would pass a limit, or a file was resumed already. A puzzle that is proved to
    /// have no solution is left out, with an error of the kind [`Impossible`](crate::ErrorKind::Impossible).
    pub fn add(&mut self, puzzle: Puzzle) -> Result<(), Error> {
        self.add_observed(puzzle, &Quiet)
    }

    fn add_observed(&mut self, puzzle: Puzzle, observer: &dyn Observer) -> Result<()> {
        if !self.done.is_empty() {
            fail!("add all puzzles before a file is resumed");
        }
        let keep_going = &reporting_to(observer);
        if unused_part_matters(&self.solvers[0], &puzzle, None, keep_going).at(puzzle.name())? {
            self.notes.show(&puzzle, observer);
        }
        let puzzle = Arc::new(puzzle);
        for (index, solver) in self.solvers.iter().enumerate() {
            let Preview { setup, is_deduced } = preview(solver, &puzzle)?;
            if is_deduced && index == 0 {
                self.deduced.push(puzzle.name().into());
            }
            let setting = Setting::new(&puzzle, solver, setup);
            let key = setting.key();
            if !self.case_of.contains_key(&key) {
                self.case_of.insert(key, self.cases.len());
                self.cases.push(Case {
                    puzzle: puzzle.clone(),
                    solver: index,
                    setting,
                    has_stored_runs: false,
                });
            }
        }
        if self.size() > limits::RUNS {
            fail!(
                "the batch has more runs than the limit of {:e}; lower {RUNS}",
                limits::RUNS
            );
        }
        Ok(())
    }

    /// Adds each puzzle, and shows its notes to the observer. For one that cannot be read or has no
    /// solution, it calls `left_out` and goes on.
    /// Fails with the other errors of [`Bench::add`].
    pub fn add_each(
        &mut self,
        puzzles: Puzzles,
        observer: &dyn Observer,
        mut left_out: impl FnMut(&Error),
    ) -> Result<(), Error> {
        for item in puzzles.take_while(|_| !observer.is_cancelled()) {
            let puzzle = match item {
                Ok(puzzle) => puzzle,
                Err(invalid) => {
                    left_out(invalid.error());
                    continue;
                }
            };
            puzzle.show_notes(observer);
            match self.add_observed(puzzle, observer) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::Impossible | ErrorKind::Ambiguous) =>
                {
                    left_out(&error)
                }
                Err(error) if error.is_interruption() => break,
                added => added?,
            }
        }
        Ok(())
    }

    /// How many runs [`Bench::run`] will make.
    pub fn due(&self) -> u64 {
        let of_case = |case: u64| {
            // Counted from 0, the first of its runs that `is_due` gives this shard.
            let first =
                (i128::from(self.shard) - i128::from(case)).rem_euclid(self.shards.into()) as u64;
            self.runs.saturating_sub(first).div_ceil(self.shards)
        };
        (0..self.cases.len() as u64).map(of_case).sum::<u64>() - self.skipped
    }

    /// Gives each thread whole runs, and hands each to `deliver` as it finishes, in no fixed order. A run
    /// that is cancelled is not delivered.
    /// Fails if threads cannot be started, and the first error of `deliver`.
    pub fn run(
        &self,
        observer: &dyn Observer,
        deliver: impl FnMut(&Run) -> Result<(), Error> + Send,
    ) -> Result<Tally, Error> {
        self.note_deduced(observer);
        let master_seed = self.master_seed.unwrap_or_else(seed::draw);
        let due = self.due();
        let threads = self.solvers[0].tempering.thread_count();
        let workers = threads.min(due.max(1) as usize);
        let failed = AtomicBool::new(false);
        let desk = Mutex::new((
            Tally {
                due,
                done: 0,
                solved: 0,
                master_seed,
            },
            deliver,
        ));
        let lock = || desk.lock().unwrap_or_else(PoisonError::into_inner);
        let budget = Budget::of(&self.solvers[0].tempering);
        let keep_going = || {
            let tally = lock().0;
            progress!(
                observer,
                Some(tally.done as f64 / due as f64),
                "{budget} each; {tally}"
            );
            !failed.load(Relaxed) && !observer.is_cancelled()
        };
        let work = |job| {
            let run = self.run_one(job, master_seed, threads / workers, &keep_going)?;
            if !run.outcome.was_cancelled() {
                let (tally, deliver) = &mut *lock();
                deliver(&run)?;
                tally.done += 1;
                tally.solved += u64::from(run.outcome.status == Status::Solved);
            }
            Ok(())
        };
        let jobs = (0..self.size()).filter(|&job| self.is_due(job));
        threads::for_each(jobs.take_while(|_| keep_going()), workers, |job| {
            work(job).inspect_err(|_| failed.store(true, Relaxed))
        })?;
        Ok(lock().0)
    }

    fn note_deduced(&self, observer: &dyn Observer) {
        let Some(first) = self.deduced.first() else {
            return;
        };
        let others = match self.deduced.len() - 1 {
            0 => String::new(),
            more => format!(" and {}", plural(more, "other puzzle")),
        };
        observer.note(&message!(
            "presolve alone solves {first}{others}, so those runs take no steps; \
             to measure the search, add {NO_PRESOLVE}"
        ));
    }

    fn run_one(
        &self,
        job: u64,
        master_seed: u64,
        threads: usize,
        keep_going: &(dyn Fn() -> bool + Sync),
    ) -> Result<Run<'_>> {
        let (case, number) = self.case_and_run(job);
        let case = &self.cases[case];
        let solver = &self.solvers[case.solver];
        let seed = case.seed(master_seed, number);
        let outcome = run(
            &solver.clone().threads(threads).cpu_time(true),
            &case.puzzle,
            seed,
            &|_| keep_going(),
        )?;
        Ok(Run {
            known_setting: Some(&case.setting),
            number,
            master_seed: Some(master_seed),
            ..Run::first(&case.puzzle, solver, outcome)
        })
    }

    fn size(&self) -> u64 {
        self.runs.saturating_mul(self.cases.len() as u64)
    }

    /// The case and the run that a job number stands for. The cases alternate, so a batch that is cut short has about
    /// as many runs of each.
    fn case_and_run(&self, job: u64) -> (usize, u64) {
        let cases = self.cases.len() as u64;
        ((job % cases) as usize, job / cases + 1)
    }

    fn is_due(&self, job: u64) -> bool {
        let (case, run) = self.case_and_run(job);
        let done = self
            .done
            .get(job as usize / 64)
            .is_some_and(|bits| bits >> (job % 64) & 1 == 1);
        !done && (case as u64 + run - 1) % self.shards == self.shard
    }
}

impl Case {
    fn seed(&self, master: u64, run: u64) -> u64 {
        seed::of_run(master, &self.setting.identity(), run)
    }
}
