//! `pt-solve bench`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;

use super::Exit;
use super::options::{Budget, PUZZLE_HELP, SearchOptions, positive};
use super::terminal::{self, Progress, note};
use crate::error::{At, Result};
use crate::input::source::PuzzleOptions;
use crate::output::csv_file::{CsvFile, Lock};
use crate::output::hit_file::HitFile;
use crate::output::record;
use crate::search::outcome::Status;
use crate::seed;
use crate::study::batch::{Batch, Shard};
use crate::words::{grouped, plural};

#[derive(clap::Args)]
pub struct Bench {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// Runs of each combination. --method, --replicas, --ladder and --lambda take lists, as in 8,32
    #[arg(long, value_name = "N", default_value = "100", value_parser = positive, allow_negative_numbers = true)]
    runs: u64,
    /// Append the rows to this file [default: standard output]
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Run only what the file lacks
    #[arg(long, requires = "csv")]
    resume: bool,
    /// Run the I-th of N equal parts; all need the same --seed
    #[arg(long, value_name = "I/N", requires = "seed")]
    shard: Option<Shard>,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    budget: Budget,
}

impl Bench {
    pub fn run(self) -> Result<Exit> {
        let solvers = self.search.solvers(&self.budget)?.into_iter().map(Arc::new).collect_vec();
        let (mut batch, mut exit) = (Batch::new(self.runs, self.shard, solvers[0].seed), Exit::Done);
        for argument in &self.puzzles {
            for item in self.puzzle.open(argument)? {
                let (ending, why) = match item {
                    Err(invalid) => (Exit::BadInput, format!("error: {}", invalid.reason)),
                    Ok(puzzle) => match (puzzle.name().to_owned(), batch.add(puzzle, &solvers)?) {
                        (name, Some(proof)) => {
                            (Exit::Impossible, format!("{name}: impossible, so it has no runs: {proof}"))
                        }
                        (_, None) => continue,
                    },
                };
                note(why);
                exit = exit.max(ending);
            }
        }
        if exit != Exit::Done && batch.due() == 0 {
            return Ok(exit);
        }

        let csv = CsvFile::open(self.csv.as_deref(), &record::COLUMNS, Lock::UntilClosed, record::is_whole)?;
        if csv.mended {
            note("note: removed a torn last line from the CSV");
        }
        if let Some(path) = self.csv.as_ref().filter(|_| self.resume) {
            HitFile::new(csv.read()?).and_then(|stored| batch.resume(stored)).at(path.display())?;
        }
        let (master, due) = (batch.seed.unwrap_or_else(seed::draw), batch.due());
        let (csv, done, solved) = (Mutex::new(csv), AtomicU64::new(0), AtomicU64::new(0));
        let progress = Progress::new(Some(due));
        let tally = || {
            format!(
                "{} of {}, {} solved",
                grouped(done.load(Relaxed)),
                plural(due, "run"),
                grouped(solved.load(Relaxed))
            )
        };
        // Rows on the screen are their own progress display.
        let quiet = self.csv.is_none() && std::io::stdout().is_terminal();
        let keep_going =
            || if quiet { !terminal::is_interrupted() } else { progress.show(done.load(Relaxed), tally) };
        batch.run(master, solvers[0].thread_count(), &keep_going, |record| {
            let fields = record.fields();
            csv.lock().unwrap_or_else(PoisonError::into_inner).write(fields)?;
            done.fetch_add(1, Relaxed);
            solved.fetch_add(u64::from(record.outcome.status == Status::Solved), Relaxed);
            Ok(())
        })?;
        drop(progress);
        let rest =
            if terminal::is_interrupted() && self.csv.is_some() { "; --resume runs the rest" } else { "" };
        note(format_args!("{}, seed {master}{rest}", tally()));
        Ok(exit)
    }
}
