//! `pt-solve bench`.

use std::path::{Path, PathBuf};

use super::exit::Exit;
use super::numbers::positive;
use super::options::{Budget, PUZZLE_HELP, PuzzleFlags, SearchFlags};
use super::signals;
use super::terminal::{Screen, complain, note};
use crate::HitFile;
use crate::error::{Result, fail, quoted};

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
    #[arg(long, value_name = "I/N", requires = "seed", value_parser = shard)]
    shard: Option<(u64, u64)>,
    #[command(flatten)]
    puzzle: PuzzleFlags,
    #[command(flatten)]
    search: SearchFlags,
    #[command(flatten)]
    budget: Budget,
}

fn shard(text: &str) -> Result<(u64, u64)> {
    match text
        .split_once('/')
        .map(|(index, count)| (index.parse(), count.parse()))
    {
        Some((Ok(index), Ok(count))) => Ok((index, count)),
        _ => fail!(
            "{} is not a shard; write I/N with I from 1 to N, such as 2/8",
            quoted(text)
        ),
    }
}

impl Bench {
    pub fn run(self) -> Result<Exit> {
        let mut bench = crate::Bench::new(self.search.solvers(&self.budget)?, self.runs)?;
        if let Some((index, count)) = self.shard {
            bench = bench.shard(index, count)?;
        }
        let path = self.csv.as_deref().unwrap_or(Path::new("-"));
        let screen = Screen::beside_rows(Some(path));
        let puzzles = self.puzzle.options().open(&self.puzzles)?;
        let mut exit = Exit::Done;
        bench.add_each(puzzles, &screen, |error| exit = exit.max(complain(error)))?;
        if exit != Exit::Done && bench.due() == 0 {
            return Ok(exit);
        }

        let mut file = HitFile::exclusive(path, &screen)?;
        if self.resume {
            file.resume(&mut bench)?;
        }
        signals::catch();
        let tally = bench.run(&screen, |run| file.append(run))?;
        screen.clear();
        let can_resume = signals::caught().is_some() && self.csv.is_some();
        let rest = if can_resume {
            "; --resume runs the rest"
        } else {
            ""
        };
        note(format_args!("{tally}, seed {}{rest}", tally.master_seed()));
        Ok(exit)
    }
}
