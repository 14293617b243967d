//! `pt-solve count`.

use std::f64::consts::LN_10;
use std::time::Instant;

use serde_json::json;

use super::Exit;
use super::options::{Budget, DiagnosticsOptions, PUZZLE_HELP, SearchOptions};
use super::terminal::{Progress, note, print};
use crate::error::{Result, fail};
use crate::input::source::PuzzleOptions;
use crate::output::text::from_log;
use crate::search::diagnostics::Diagnostics;
use crate::search::run::Start;
use crate::search::solver::Method;
use crate::seed;
use crate::study::count::{self, Estimate};
use crate::words::{duration, grouped, rounded};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// One object
    Json,
}

#[derive(clap::Args)]
pub struct Count {
    #[arg(value_name = "PUZZLE", help = PUZZLE_HELP)]
    name: String,
    /// How to print the count
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    puzzle: PuzzleOptions,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    diagnostics: DiagnosticsOptions,
}

impl Count {
    pub fn run(self) -> Result<Exit> {
        let (solver, puzzle) = (self.search.solver(&self.budget)?, self.puzzle.open_one(&self.name)?);
        if solver.method != Method::Tempering {
            fail!("count needs a ladder; leave out --method and --lambda");
        }
        let (mut diagnostics, seed, began) =
            (self.diagnostics.open()?, solver.seed.unwrap_or_else(seed::draw), Instant::now());
        let exact =
            |estimate| count::Count { estimate, doubt: None, diagnostics: Diagnostics::default(), steps: 0 };
        let (count, proof) = match Start::new(&solver, &puzzle, true)? {
            Start::Impossible(reason) => (exact(None), Some(reason)),
            Start::Deduced(_, log_states) => {
                (exact(Some(Estimate { log: 0.0, log_se: 0.0, log_chance: -log_states })), None)
            }
            Start::Search(engine) => {
                let progress =
                    Progress::new(solver.effective_time_limit().map(|limit| limit.as_millis() as u64));
                let keep_going = || progress.show(began.elapsed().as_millis() as u64, || "counting".into());
                (count::count(&solver, &puzzle, &engine, seed, &keep_going)?, None)
            }
        };
        let (name, seconds, measured) = (puzzle.name(), began.elapsed().as_secs_f64(), &count.diagnostics);
        let (status, exit) = match (count.estimate, &proof) {
            (_, Some(_)) => ("impossible", Exit::Impossible),
            (None, _) => ("unsolved", Exit::NotFound),
            (Some(_), _) => ("counted", Exit::Done),
        };
        let sampled = !measured.rungs.is_empty();
        if self.format == Format::Json {
            let log10 = |part: fn(Estimate) -> f64| count.estimate.map(|estimate| part(estimate) / LN_10);
            let object = json!({
                "puzzle": name, "status": status,
                "log10": log10(|e| e.log), "log10_se": log10(|e| e.log_se), "reliable": count.doubt.is_none(),
                "count": count.estimate.map(|e| from_log(e.log, 6)), "log10_chance": log10(|e| e.log_chance),
                "reason": proof.as_ref().or(count.doubt.as_ref()),
                "seed": seed, "steps": count.steps, "seconds": seconds, "replicas": measured.rungs.len(),
                "lambda_max": measured.lambdas.last(), "barrier": sampled.then(|| measured.barrier()),
                "round_trips": measured.round_trips, "predicted_round_trips": sampled.then(|| measured.predicted_round_trips()),
            });
            print(format!("{object}\n"))?;
        } else if let Some(reason) = &proof {
            print(format!("{name}: impossible: {reason}\n"))?;
        } else {
            print(format!(
                "{name}: {}seed {seed}, {} steps, {}\n",
                text(&count, sampled),
                grouped(count.steps),
                duration(seconds)
            ))?;
        }
        if let Some(doubt) = &count.doubt {
            note(format_args!("not reliable: {doubt}"));
        }
        if sampled {
            diagnostics.write(name, seed, measured, self.format == Format::Text)?;
        }
        Ok(exit)
    }
}

fn text(count: &count::Count, sampled: bool) -> String {
    let Some(Estimate { log, log_se, log_chance }) = count.estimate else {
        return "no estimate, as no solution was seen\n".into();
    };
    let chance = format!("chance that a random grid is a solution: {}\n", from_log(log_chance, 3));
    if !sampled {
        return format!("exactly 1 solution, by presolve alone\n{chance}");
    }
    let digits = (2.0 - log_se.max(1e-6).log10().floor()).clamp(2.0, 7.0) as usize;
    let [middle, low, high] = [0.0, -1.96, 1.96].map(|z| from_log(log + z * log_se, digits));
    let mut text =
        format!("about {middle} solutions{}\n", if count.doubt.is_some() { " (not reliable)" } else { "" });
    if log_se.is_finite() {
        let (percent, log10, se) = (rounded(100.0 * log_se, 2), log / LN_10, log_se / LN_10);
        text +=
            &format!("standard error {percent}%; 95% interval {low} to {high}; log10 {log10:.5} ± {se:.5}\n");
    }
    text + &chance
}
