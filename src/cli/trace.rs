//! `pt-solve trace`.

use std::cell::Cell;
use std::io::IsTerminal;
use std::path::PathBuf;

use super::Exit;
use super::options::{Budget, PUZZLE_HELP, SearchOptions, positive, whole};
use super::terminal::{self, Document, Progress, note, print};
use crate::error::{Result, fail};
use crate::input::source::PuzzleOptions;
use crate::output::csv_file::{CsvFile, Lock};
use crate::output::{plot, text};
use crate::puzzle::Puzzle;
use crate::search::ensemble::Ensemble;
use crate::search::run::{Start, verified};
use crate::seed;
use crate::study::trace::{self, Plan};
use crate::words::grouped;

/// For a figure without a CSV, this many rows are plenty.
const ROWS_FOR_A_FIGURE: u64 = 1_000_000;

#[derive(clap::Args)]
pub struct Trace {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// Steps of each replica; the run carries on past a hit
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    steps: u64,
    /// Leave out the first N steps. An automatic ladder adapts only during these
    #[arg(long, value_name = "N", default_value = "0", value_parser = whole, allow_negative_numbers = true)]
    burn_in: u64,
    /// Record every N-th step [default: 1]
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    every: Option<u64>,
    /// Append the rows to this file [default: standard output, unless there is a --plot]
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Draw the trace
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    search: SearchOptions,
}

impl Trace {
    pub fn run(self) -> Result<Exit> {
        let (mut solver, puzzle) =
            (self.search.solver(&Budget::default())?, self.puzzle.open_one(&self.name)?);
        if self.burn_in >= self.steps {
            fail!(
                "--burn-in {} leaves none of --steps {}; the steps include the burn-in",
                self.burn_in,
                self.steps
            );
        }
        let mut start = Start::new(&solver, &puzzle, true)?;
        if matches!(start, Start::Deduced(..)) && !solver.no_presolve {
            note("note: presolve alone solves this puzzle, so it is traced without presolve");
            solver.no_presolve = true;
            start = Start::new(&solver, &puzzle, true)?;
        }
        let engine = match start {
            Start::Search(engine) => engine,
            Start::Deduced(..) => {
                fail!("{}: there is nothing to trace, as no two cells can be swapped", puzzle.name())
            }
            Start::Impossible(reason) => {
                note(format_args!("{}: impossible: {reason}", puzzle.name()));
                return Ok(Exit::Impossible);
            }
        };
        let kinds = trace::kinds(&engine.problem);
        let header = [&["step", "lambda", "q"], &kinds[..]].concat();
        let figure = self.plot.as_deref().map(|path| Document::open(path, "<svg")).transpose()?;
        let has_rows = self.csv.is_some() || figure.is_none();
        let mut csv = has_rows
            .then(|| CsvFile::open(self.csv.as_deref(), &header, Lock::UntilClosed, |_| false))
            .transpose()?;
        let rows_on_stdout = has_rows && self.csv.as_ref().is_none_or(|path| path == "-");

        let every = self.every.unwrap_or(if has_rows {
            1
        } else {
            (self.steps - self.burn_in).div_ceil(ROWS_FOR_A_FIGURE)
        });
        let (plan, seed) = (
            Plan { steps: self.steps, burn_in: self.burn_in, every },
            solver.seed.unwrap_or_else(seed::draw),
        );
        let (progress, turns) = (Progress::new(Some(self.steps)), Cell::new(0u32));
        let quiet = rows_on_stdout && std::io::stdout().is_terminal();
        let keep_going = |step: u64| {
            let look = !quiet && turns.replace(turns.get().wrapping_add(1)).is_multiple_of(64);
            if look {
                progress.show(step, || format!("step {}", grouped(step)))
            } else {
                !terminal::is_interrupted()
            }
        };
        let record = |step: u64, ensemble: &Ensemble| {
            let Some(csv) = &mut csv else { return Ok(()) };
            for (rung, &lambda) in ensemble.lambdas().iter().enumerate() {
                let figures =
                    [lambda, ensemble.q(rung)].into_iter().chain(trace::parts(ensemble, rung, &kinds));
                csv.push([step.to_string()].into_iter().chain(figures.map(|x| x.to_string())))?;
            }
            if csv.is_full() { csv.flush() } else { Ok(()) }
        };
        let trace = trace::trace(&solver, &engine, seed, plan, keep_going, record)?;
        drop(progress);
        csv.as_mut().map_or(Ok(()), CsvFile::flush)?;
        if let Some(figure) = figure {
            figure.write(&plot::trace(&format!("{}, seed {seed}", puzzle.name()), &trace.outline)?)?;
        }
        let summary = summary(&puzzle, seed, trace)?;
        if rows_on_stdout {
            note(summary.trim_end())
        } else {
            print(summary)?
        }
        Ok(Exit::Done)
    }
}

fn summary(puzzle: &Puzzle, seed: u64, trace: trace::Trace) -> Result<String> {
    let hits = trace.first_hit.map_or("no hit".into(), |step| {
        format!("first hit at step {step}, and {} later visits to Q = 0", trace.later_visits)
    });
    let grid = if trace.last_q == 0.0 { verified(puzzle, trace.last_grid)? } else { trace.last_grid };
    let (name, steps, grid) = (puzzle.name(), trace.steps, text::grid(&puzzle.rules, &grid));
    Ok(format!(
        "{name}: seed {seed}, {steps} steps of each replica\n{hits}\nlast grid, with Q = {}:\n\n{grid}",
        trace.last_q
    ))
}
