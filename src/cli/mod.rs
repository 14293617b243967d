//! The command line: parse the options, call the library, print.

mod bench;
mod candidates;
mod check;
mod count;
mod exit;
mod fit;
mod flags;
mod formats;
mod generate;
mod grade;
mod report;
mod sample;
mod signals;
mod solve;
mod terminal;
mod trace;
mod watch;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};
use itertools::Itertools;

use crate::Puzzle;
use crate::base::error::Result;
use exit::Exit;

/// The first help, which fits on a screen. It leaves the options to the help of each command.
const OVERVIEW: &str = "\
{about}

{usage-heading} pt-solve [COMMAND] PUZZLE [OPTIONS]
  pt-solve magic10 --replicas 32           A magic square with ten equal blocks
  pt-solve magic:5 --rule 'r1c1 < r1c2'    One with a rule of your own
  pt-solve puzzles.txt --format line       Every sudoku in a file
  pt-solve bench magic8 --csv hits.csv     100 hit times, for R or Python

Commands:
{subcommands}

For options, more examples and exit codes: pt-solve solve --help";

const SOLVE_EXAMPLES: &str = "\
Examples:
  pt-solve magic:5 --with pandiagonal --solutions 3 --format json
  pt-solve sudoku:9 --with anti-knight,non-consecutive
  pt-solve latin:4 --labels control,low,medium,high

Exit codes: 0 done, 1 not found within the budget, 2 bad option or input,
3 proved impossible, 130 interrupted, 143 terminated";

/// Solve sudoku and find magic squares by parallel tempering
#[derive(Parser)]
#[command(version, help_template = OVERVIEW, max_term_width = 100, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Solve,
}

#[derive(Subcommand)]
enum Command {
    /// Find a solution of each puzzle (the default command)
    #[command(after_help = SOLVE_EXAMPLES)]
    Solve(solve::Solve),
    /// Make many independent runs for each setting; one CSV row a run
    #[command(
        after_help = "Example:\n  pt-solve bench magic8 magic10 --replicas 8,32 --runs 200 --csv hits.csv"
    )]
    Bench(bench::Bench),
    /// Summarise hit times
    #[command(after_help = "Example:\n  pt-solve report hits.csv --html hits.html")]
    Report(report::Report),
    /// Record Q along a run
    #[command(
        after_help = "Examples:\n  pt-solve trace sudoku --paper --lambda 1.333 --steps 5e5 --plot trace.svg\n  pt-solve trace magic:5 --watch"
    )]
    Trace(trace::Trace),
    /// Estimate how many solutions there are, or count them exactly
    #[command(after_help = "Example:\n  pt-solve count magic8 --time-limit 10 --diagnostics")]
    Count(count::Count),
    /// Draw equally likely solutions, or grids from exp(−λQ)
    #[command(
        after_help = "Without a budget, the ladder has 30 seconds to mix, and the draws as long as they need.\n\nExample:\n  pt-solve sample magic:6 --lambda 0.5 --draws 200 --format csv > grids.csv"
    )]
    Sample(sample::Sample),
    /// Estimate the λ that grids were drawn with
    #[command(
        after_help = "Example:\n  pt-solve fit magic:6 --grids grids.csv --by-kind --plot curves.svg"
    )]
    Fit(fit::Fit),
    /// Make puzzles that have exactly one solution
    #[command(
        after_help = "Each puzzle has the whole budget.\n\nExample:\n  pt-solve generate sudoku:9 --puzzles 12 --difficulty medium --html sheets.html"
    )]
    Generate(generate::Generate),
    /// Say how hard puzzles are for people
    #[command(after_help = "Example:\n  pt-solve grade puzzles.txt --format json")]
    Grade(grade::Grade),
    /// Show the values that each cell of a draft has in some solution
    #[command(after_help = "Example:\n  pt-solve candidates draft.toml")]
    Candidates(candidates::Candidates),
    /// Score a filled grid and name what it breaks
    #[command(after_help = "Example:\n  pt-solve check magic:4 --grid square.csv")]
    Check(check::Check),
    /// List the presets, families and properties
    List,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(pt-solve completions bash)")]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// Runs the `pt-solve` command on this process's arguments. It takes over Ctrl-C and SIGTERM.
pub fn command_line() -> ExitCode {
    command_line_with(std::env::args_os().skip(1).collect()).into()
}

/// As [`command_line`], for a process that an interpreter has started. It takes the arguments after the
/// command's name, and returns the exit code. A process calls it once, and then ends. After a signal it
/// does not return, but ends the process by that signal.
pub fn command_line_with(arguments: Vec<OsString>) -> u8 {
    terminal::remember(&arguments);
    let arguments = parse(&arguments).unwrap_or_else(|error| error.exit());
    let exit = match run(arguments.command.unwrap_or(Command::Solve(arguments.solve))) {
        Ok(exit) => signals::caught().unwrap_or(exit),
        Err(error) => terminal::report_error(&error),
    };
    // Only a Rust program does this by itself as it ends.
    let _ = std::io::stdout().flush();
    signals::die_if_caught();
    exit.code()
}

fn parse(arguments: &[OsString]) -> Result<Arguments, clap::Error> {
    if let Some(first) = arguments.first().and_then(|word| word.to_str())
        && let Some(meant) = mistyped_command(first)
    {
        let cause = format!("{first:?} is no command, puzzle or file (did you mean {meant}?)\n");
        return Err(clap::Error::raw(ErrorKind::InvalidSubcommand, cause));
    }
    let words = arguments.iter().cloned().map(shield_sudoku);
    Arguments::try_parse_from(std::iter::once("pt-solve".into()).chain(words)).map_err(|error| {
        if error.kind() != ErrorKind::InvalidUtf8 {
            return error;
        }
        // Clap does not say which argument it means.
        let others = arguments.iter().filter(|word| word.to_str().is_none());
        let cause = format!(
            "not UTF-8: {:?}; results carry a puzzle's name as text, so rename such a file",
            others.format(", ")
        );
        Arguments::command().error(error.kind(), cause)
    })
}

/// The command that a word starts, or differs from by one slip in three letters at most.
fn mistyped_command(word: &str) -> Option<String> {
    let is_name = word.len() >= 3 && word.chars().all(|c| c.is_ascii_alphabetic());
    if !is_name
        || word == "help"
        || Command::has_subcommand(word)
        || word.parse::<Puzzle>().is_ok()
        || Path::new(word).exists()
    {
        return None;
    }
    let word = word.to_lowercase();
    let slips = |command: &&str| match command.starts_with(&word) {
        true => 0,
        false => strsim::osa_distance(&word, command),
    };
    let all = Arguments::command();
    let nearest = all
        .get_subcommands()
        .map(|own| own.get_name())
        .min_by_key(slips)?;
    (3 * slips(&nearest) <= word.len()).then(|| nearest.into())
}

/// A sudoku whose blanks are dashes may start like an option. A quote before it is dropped later.
fn shield_sudoku(argument: OsString) -> OsString {
    let is_sudoku = |word: &&str| {
        let cells = word
            .chars()
            .all(|c| c == '-' || c.is_ascii_digit() || c.is_ascii_uppercase());
        word.starts_with('-') && word.len() >= 16 && word.matches('-').count() > 1 && cells
    };
    let sudoku = argument.to_str().filter(is_sudoku);
    let quoted = sudoku.map(|word| format!("'{word}").into());
    quoted.unwrap_or(argument)
}

fn list() -> Result<()> {
    let text = Puzzle::catalogue();
    terminal::print(text.replace("\nProperties\n", "\nProperties (for --with)\n"))
}

fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Solve(solve) => solve.run(),
        Command::Bench(bench) => bench.run(),
        Command::Report(report) => report.run(),
        Command::Trace(trace) => trace.run(),
        Command::Count(count) => count.run(),
        Command::Sample(sample) => sample.run(),
        Command::Fit(fit) => fit.run(),
        Command::Generate(generate) => generate.run(),
        Command::Grade(grade) => grade.run(),
        Command::Candidates(candidates) => candidates.run(),
        Command::Check(check) => check.run(),
        Command::List => list().map(|()| Exit::Done),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "pt-solve", &mut script);
            terminal::print(String::from_utf8_lossy(&script)).map(|()| Exit::Done)
        }
    }
}
