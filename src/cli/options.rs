//! Options that several commands share, and the solvers that they make.

use std::path::PathBuf;
use std::time::Duration;

use itertools::{Itertools, iproduct};

use crate::error::{Result, fail, quoted};
use crate::kernel::{Moves, Simd};
use crate::output::csv_file::CsvFile;
use crate::output::rungs;
use crate::puzzle::Energy;
use crate::search::diagnostics::Diagnostics;
use crate::search::ladder::Ladder;
use crate::search::solver::{Method, Solver};

pub const PUZZLE_HELP: &str = "A preset (magic10), a family (magic:7), a .toml puzzle file, a file of sudoku, - for standard input, or a sudoku as one word";

// Only `bench` takes lists.
#[derive(clap::Args)]
#[command(next_help_heading = "Search options")]
pub struct SearchOptions {
    /// How λ is used [default: tempering]
    #[arg(long, value_delimiter = ',')]
    method: Vec<Method>,
    /// Rungs of the ladder, from 2 up [default: chosen for the puzzle]
    #[arg(long, value_name = "N", value_delimiter = ',', allow_negative_numbers = true)]
    replicas: Vec<usize>,
    /// A fixed geometric ladder, or every rung as L1:L2:L3 [default: chosen for the puzzle]
    #[arg(long, value_name = "LO:HI", value_delimiter = ',', allow_hyphen_values = true)]
    ladder: Vec<Ladder>,
    /// Run one chain at this λ, which may be zero or negative
    #[arg(long, value_name = "L", value_delimiter = ',', allow_hyphen_values = true)]
    lambda: Vec<f64>,
    /// Steps that each replica takes between exchanges
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    exchange_every: Option<u64>,
    /// The Q of a sudoku [default: missing]
    #[arg(long)]
    energy: Option<Energy>,
    /// Which swaps are proposed [default: tuned]
    #[arg(long)]
    moves: Option<Moves>,
    /// Do not fill in forced cells first
    #[arg(long)]
    no_presolve: bool,
    /// Short for --energy sorted --moves uniform --no-presolve
    #[arg(long)]
    paper: bool,
    /// The same seed gives the same run [default: drawn, and shown]
    #[arg(long, value_name = "S", value_parser = whole, allow_negative_numbers = true)]
    seed: Option<u64>,
    /// The most threads to use [default: one a core]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// The vector instructions to use
    #[arg(long, default_value = "auto")]
    simd: Simd,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Budget of each run (30 seconds if neither is given)")]
pub struct Budget {
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop after this many steps, summed over the replicas; 2e9 is accepted
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    max_steps: Option<u64>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Ladder diagnostics")]
pub struct DiagnosticsOptions {
    /// Show each rung's λ, mean Q, acceptance rates and log Z, and the round trips
    #[arg(long)]
    diagnostics: bool,
    /// Append the same to a CSV
    #[arg(long, value_name = "FILE")]
    diagnostics_csv: Option<PathBuf>,
}

/// A whole number, also as `2e9` or `1_000`.
pub fn whole(text: &str) -> Result<u64> {
    let text = text.replace('_', "");
    let float = || {
        text.parse::<f64>().ok().filter(|x| x.fract() == 0.0 && (0.0..=1e19).contains(x)).map(|x| x as u64)
    };
    text.parse()
        .ok()
        .or_else(float)
        .map_or_else(|| fail!("write a whole number from 0 to 1e19, such as 500000 or 2e9"), Ok)
}

pub fn positive(text: &str) -> Result<u64> {
    whole(text)
        .ok()
        .filter(|&n| n > 0)
        .map_or_else(|| fail!("write a whole number from 1 to 1e19, such as 100 or 2e9"), Ok)
}

fn seconds(text: &str) -> Result<Duration> {
    match text.parse::<f64>() {
        Ok(seconds) if (1e-9..=1e9).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => fail!("{} is not a time; write seconds above 0 and up to 1e9, such as 2.5", quoted(text)),
    }
}

/// Each value of a list, or one `None` if it is empty.
fn each<T: Clone>(list: &[T]) -> Vec<Option<T>> {
    if list.is_empty() { vec![None] } else { list.iter().cloned().map(Some).collect() }
}

impl SearchOptions {
    /// The solver with the first value of each list.
    fn first(&self, budget: &Budget) -> Solver {
        let method = if self.lambda.is_empty() { Method::Tempering } else { Method::Chain };
        Solver {
            method: self.method.first().copied().unwrap_or(method),
            replicas: self.replicas.first().copied(),
            ladder: self.ladder.first().cloned(),
            lambda: self.lambda.first().copied(),
            exchange_every: self.exchange_every,
            energy: self.energy.unwrap_or(if self.paper { Energy::Sorted } else { Energy::Missing }),
            moves: self.moves.unwrap_or(if self.paper { Moves::Uniform } else { Moves::Tuned }),
            no_presolve: self.no_presolve || self.paper,
            seed: self.seed,
            threads: self.threads,
            simd: self.simd,
            time_limit: budget.time_limit,
            max_steps: budget.max_steps,
            measure: false,
        }
    }

    pub fn solver(&self, budget: &Budget) -> Result<Solver> {
        let lists = [
            ("method", self.method.len()),
            ("replicas", self.replicas.len()),
            ("ladder", self.ladder.len()),
            ("lambda", self.lambda.len()),
        ];
        if let Some((name, _)) = lists.iter().find(|(_, length)| *length > 1) {
            fail!("--{name} takes one value here; `pt-solve bench` runs a list");
        }
        let solver = self.first(budget);
        solver.check().map(|()| solver)
    }

    /// A solver for every combination that applies.
    pub fn solvers(&self, budget: &Budget) -> Result<Vec<Solver>> {
        let mut methods = self.method.clone();
        if methods.is_empty()
            && (self.lambda.is_empty() || !self.replicas.is_empty() || !self.ladder.is_empty())
        {
            methods.push(Method::Tempering);
        }
        methods.extend((!self.lambda.is_empty()).then_some(Method::Chain));
        let solver = |(method, replicas, ladder, lambda): (Method, _, Option<Ladder>, Option<f64>)| {
            let has_replicas =
                method == Method::Tempering && ladder.as_ref().and_then(Ladder::rungs).is_none();
            let (ladder, lambda) =
                (ladder.filter(|_| method != Method::Chain), lambda.filter(|_| method == Method::Chain));
            let solver = Solver {
                method,
                replicas: if has_replicas { replicas } else { None },
                ladder,
                lambda,
                ..self.first(budget)
            };
            solver.check().map(|()| solver)
        };
        let solvers: Vec<Solver> =
            iproduct!(methods, each(&self.replicas), each(&self.ladder), each(&self.lambda))
                .map(solver)
                .try_collect()?;
        Ok(solvers.into_iter().unique_by(|solver| format!("{solver:?}")).collect())
    }
}

/// Where diagnostics go.
pub struct DiagnosticsOutput {
    table: bool,
    file: Option<CsvFile>,
}

impl DiagnosticsOptions {
    pub fn open(&self) -> Result<DiagnosticsOutput> {
        Ok(DiagnosticsOutput {
            table: self.diagnostics,
            file: self.diagnostics_csv.as_deref().map(rungs::open).transpose()?,
        })
    }
}

impl DiagnosticsOutput {
    pub fn is_wanted(&self) -> bool {
        self.table || self.file.is_some()
    }

    /// The table goes to standard output only `for_people`, where it cannot confuse a program.
    pub fn write(&mut self, puzzle: &str, seed: u64, measured: &Diagnostics, for_people: bool) -> Result<()> {
        match (self.table, for_people) {
            (true, true) => super::terminal::print(format!("\n{}", rungs::text(measured)))?,
            (true, false) => super::terminal::note(rungs::text(measured).trim_end()),
            (false, _) => {}
        }
        self.file.as_mut().map_or(Ok(()), |file| rungs::write(file, puzzle, seed, measured))
    }
}
