//! `pt-solve solve`.

use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use itertools::Itertools;

use super::Exit;
use super::options::{Budget, DiagnosticsOptions, DiagnosticsOutput, PUZZLE_HELP, SearchOptions, positive};
use super::terminal::{self, Progress, note, print};
use crate::error::{At, Result};
use crate::input::source::{Invalid, Item, Items, PuzzleOptions};
use crate::output::csv_file::{CsvFile, Lock};
use crate::output::record::{self, Record, Setting};
use crate::output::{json, text};
use crate::puzzle::Puzzle;
use crate::search::outcome::{Outcome, Status};
use crate::search::run::{self, Observer};
use crate::search::solver::Solver;
use crate::seed;
use crate::study::stream;
use crate::words::{grouped, plural};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// For people
    Grid,
    /// One line a puzzle
    Line,
    /// The grid as comma-separated rows
    Csv,
    /// One object a line
    Json,
}

#[derive(clap::Args)]
pub struct Solve {
    #[arg(value_name = "PUZZLE", required = true, help = PUZZLE_HELP)]
    puzzles: Vec<String>,
    /// How to print the results
    #[arg(long, default_value = "grid")]
    format: Format,
    /// Print K different solutions, or as many as the budget finds
    #[arg(long, value_name = "K", default_value = "1", value_parser = positive, allow_negative_numbers = true)]
    solutions: u64,
    /// Append one row a run to this hit-time CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    diagnostics: DiagnosticsOptions,
}

/// A run of a puzzle, as it is handed to the output.
struct Run {
    number: u64,
    outcome: Outcome,
    /// False for a solution that was printed before, and for the last vain try at another.
    is_news: bool,
}

impl Solve {
    pub fn run(self) -> Result<Exit> {
        let mut solver = self.search.solver(&self.budget)?;
        let sources: Vec<Items> =
            self.puzzles.iter().map(|argument| self.puzzle.open(argument)).try_collect()?;
        let open =
            |path: &PathBuf| CsvFile::open(Some(path), &record::COLUMNS, Lock::EachWrite, record::is_whole);
        let (csv, diagnostics) = (self.csv.as_ref().map(open).transpose()?, self.diagnostics.open()?);
        solver.measure = diagnostics.is_wanted();

        // One puzzle has the cores for its ladder. Of many, each has one core.
        let mut items = sources.into_iter().flatten().peekable();
        let first = items.next();
        let alone = self.solutions > 1 || self.puzzles != ["-"] && items.peek().is_none();
        let threads = if alone { 1 } else { solver.thread_count() };
        let solver = if alone { solver } else { solver.threads(1) };

        let (master, progress) = (solver.seed.unwrap_or_else(seed::draw), Progress::new(self.input_bytes()));
        let position = || self.puzzle.bytes_read.load(Relaxed);
        let (done, failed) = (AtomicU64::new(0), AtomicBool::new(false));
        let items = first.into_iter().chain(items).take_while(|_| !terminal::is_interrupted());
        let seed_of =
            |index: usize| if index == 0 { master } else { seed::of_run(master, "puzzle", index as u64) };
        let finished = || format!("{} done", plural(done.load(Relaxed), "puzzle"));
        let observe = |run: run::Progress| {
            let so_far = || if done.load(Relaxed) > 0 { finished() + "; " } else { String::new() };
            progress.show(position(), || {
                format!("{}{} steps, best Q = {}", so_far(), grouped(run.steps), run.best_q)
            }) && !failed.load(Relaxed)
        };
        let mut output = Output {
            format: self.format,
            solver: &solver,
            csv,
            diagnostics,
            exit: Exit::Done,
            printed: false,
        };

        if self.solutions > 1 {
            for (index, item) in items.enumerate() {
                match item {
                    Ok(puzzle) => {
                        self.find_several(&puzzle, seed_of(index), &mut |run| observe(run), &mut output)?
                    }
                    Err(invalid) => output.invalid(&invalid)?,
                }
                done.fetch_add(1, Relaxed);
            }
            return Ok(output.exit);
        }
        let work = |index: usize, item: Item| {
            item.map(|puzzle| (run::run(&solver, &puzzle, seed_of(index), &mut |run| observe(run)), puzzle))
        };
        stream::in_order(items, threads, work, |result| {
            done.fetch_add(1, Relaxed);
            progress.show(position(), finished);
            let written = match result {
                Ok((outcome, puzzle)) => outcome
                    .at(puzzle.name())
                    .and_then(|outcome| output.run(&puzzle, &Run { number: 1, outcome, is_news: true })),
                Err(invalid) => output.invalid(&invalid),
            };
            written.inspect_err(|_| failed.store(true, Relaxed))
        })?;
        Ok(output.exit)
    }

    /// The size of the input, if that is a fair measure of the work: files are read some way ahead.
    fn input_bytes(&self) -> Option<u64> {
        let sizes = self
            .puzzles
            .iter()
            .map(|name| std::fs::metadata(name).ok().filter(|file| file.is_file()).map(|file| file.len()));
        sizes.sum::<Option<u64>>().filter(|&bytes| bytes > 100_000)
    }

    /// Independent runs on one shared budget, until enough of their solutions differ.
    fn find_several(
        &self,
        puzzle: &Puzzle,
        seed: u64,
        observer: &mut Observer,
        output: &mut Output,
    ) -> Result<()> {
        let (began, whole) = (Instant::now(), output.solver);
        let (mut found, mut steps) = (HashSet::new(), 0);
        for number in 1.. {
            let mut solver = whole.clone();
            solver.time_limit =
                whole.effective_time_limit().map(|limit| limit.saturating_sub(began.elapsed()));
            solver.max_steps = whole.max_steps.map(|most| most.saturating_sub(steps));
            let seed = if number == 1 { seed } else { seed::of_run(seed, "solution", number) };
            let outcome = run::run(&solver, puzzle, seed, observer).at(puzzle.name())?;
            // A run that starts on a solution still counts for a step, so that every budget ends.
            steps += outcome.steps.max(1);
            let spent = solver.time_limit.is_some_and(|left| left.is_zero()) || solver.max_steps == Some(0);
            let (status, deduced) = (outcome.status, outcome.search.is_none());
            let is_news = outcome.grid.clone().map_or(found.is_empty(), |grid| found.insert(grid));
            output.run(puzzle, &Run { number, outcome, is_news })?;
            if found.len() as u64 == self.solutions || status == Status::Impossible {
                break;
            }
            if status == Status::Unsolved || deduced || spent || terminal::is_interrupted() {
                let why = if deduced { "presolve shows that there is no other" } else { "there may be more" };
                note(format_args!(
                    "{}: found {} of {} solutions; {why}",
                    puzzle.name(),
                    found.len(),
                    self.solutions
                ));
                output.exit = output.exit.max(Exit::NotFound);
                break;
            }
        }
        Ok(())
    }
}

struct Output<'a> {
    format: Format,
    solver: &'a Solver,
    csv: Option<CsvFile>,
    diagnostics: DiagnosticsOutput,
    exit: Exit,
    printed: bool,
}

impl Output<'_> {
    fn print(&mut self, text: String) -> Result<()> {
        let gap =
            std::mem::replace(&mut self.printed, true) && matches!(self.format, Format::Grid | Format::Csv);
        print(if gap { format!("\n{text}") } else { text })
    }

    fn invalid(&mut self, Invalid { name, reason }: &Invalid) -> Result<()> {
        self.exit = self.exit.max(Exit::BadInput);
        note(format_args!("error: {reason}"));
        match self.format {
            Format::Json => self.print(format!("{}\n", json::invalid(name, reason))),
            Format::Line => self.print("invalid\n".into()),
            Format::Grid | Format::Csv => Ok(()),
        }
    }

    fn run(&mut self, puzzle: &Puzzle, Run { number, outcome, is_news }: &Run) -> Result<()> {
        self.exit = self.exit.max(outcome.status.into());
        if let Some(csv) = &mut self.csv {
            let setting = &Setting::new(puzzle, self.solver, outcome.layout);
            csv.write(Record { setting, run: *number, master_seed: None, outcome }.fields())?;
            if std::mem::take(&mut csv.mended) {
                note("note: removed a torn last line from the CSV");
            }
        }
        if !is_news {
            return Ok(());
        }
        match (self.format, outcome.grid()) {
            (Format::Grid, _) => self.print(text::outcome(puzzle, outcome))?,
            (Format::Json, _) => self.print(format!("{}\n", json::outcome(puzzle, outcome)))?,
            (Format::Line, Some(grid)) => self.print(text::line(&puzzle.rules, grid) + "\n")?,
            (Format::Line, None) => self.print(format!("{}\n", outcome.status.word()))?,
            (Format::Csv, Some(grid)) => self.print(text::comma_separated(&puzzle.rules, grid))?,
            (Format::Csv, None) => {}
        }
        if outcome.status != Status::Solved
            && !(self.format == Format::Grid && std::io::stdout().is_terminal())
        {
            note(text::headline(puzzle, outcome));
        }
        let Some(search) = &outcome.search else { return Ok(()) };
        if outcome.status == Status::Unsolved && !search.interrupted {
            note(format_args!("advice: {}", search.diagnostics.advice()));
        }
        self.diagnostics.write(puzzle.name(), outcome.seed, &search.diagnostics, self.format == Format::Grid)
    }
}
