//! What a run found.

use std::fmt;

use getset::CopyGetters;

use super::advice::advice;
use super::nearest::Nearest;
use crate::base::message::option::{
    EXACT, GOAL, MAX_STEPS, METHOD, START as START_OPTION, SUM, TIME_LIMIT, VALUES,
};
use crate::base::message::{Message, message};
use crate::base::objective_value::ObjectiveValue;
use crate::base::record::{Field, Record};
use crate::puzzle::{Puzzle, Verdict};
use crate::tempering::{Clock, Diagnostics, Setup};

/// The kernel that backtracking reports.
const ENUMERATION: &str = "enumeration";
/// That of a run whose start is its result.
pub const START: &str = "start";

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A solution was found and verified.
    Solved,
    /// The budget ran out. A solution may still exist.
    Unsolved,
    /// The puzzle is proved to have no solution.
    Impossible,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Solved => "solved",
            Self::Unsolved => "unsolved",
            Self::Impossible => "impossible",
        })
    }
}

/// The result of one run.
#[derive(Debug, Clone, CopyGetters)]
pub struct Outcome {
    /// How the run ended.
    #[getset(get_copy = "pub")]
    pub(crate) status: Status,
    pub(crate) grid: Option<Vec<i64>>,
    pub(crate) nearest: Option<Nearest>,
    /// That of the best grid that keeps the rules, even if it misses the goal.
    pub(crate) best_objective: Option<ObjectiveValue>,
    pub(crate) is_optimal: bool,
    pub(crate) reason: Option<String>,
    /// The seed that repeats the run.
    #[getset(get_copy = "pub")]
    pub(crate) seed: u64,
    /// Proposed swaps in all replicas, up to the hit or the cut-off, tuning included. In backtracking, values tried.
    #[getset(get_copy = "pub")]
    pub(crate) steps: u64,
    /// Wall time up to the hit or the cut-off, presolve and tuning included.
    #[getset(get_copy = "pub")]
    pub(crate) seconds: f64,
    /// The processor time over the same span, summed over the run's threads; `None` unless it was [measured](crate::Solver::cpu_time).
    #[getset(get_copy = "pub")]
    pub(crate) cpu_seconds: Option<f64>,
    /// The lowest Q that any replica reached; `None` for an impossible puzzle.
    #[getset(get_copy = "pub")]
    pub(crate) best_q: Option<f64>,
    /// The λ of the replica that hit; `None` without a hit, or if presolve alone solved the puzzle.
    #[getset(get_copy = "pub")]
    pub(crate) lambda: Option<f64>,
    /// How wide the search grew: the ladders that ran side by side, those of folds included. It is 0 if there
    /// was no search.
    #[getset(get_copy = "pub")]
    pub(crate) copies: usize,
    /// Whether an observer ended the run before its budget did.
    #[getset(get_copy = "pub")]
    pub(crate) was_cancelled: bool,
    pub(crate) setup: Setup,
    /// `None` if presolve left nothing to search.
    pub(crate) search: Option<SearchSummary>,
    pub(crate) remedy: Option<Remedy>,
    /// False for an item of a list of solutions, which has no effort of its own to show.
    pub(crate) is_run: bool,
}

/// What else to suggest, if the run does not find a solution.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Remedy {
    AnyValues,
    OtherSum,
    Backtrack,
    /// The objective's function has forbidden all that keeps the rules.
    AllowMore,
}

#[derive(Debug, Clone)]
pub(crate) struct SearchSummary {
    pub lambda_range: (f64, f64),
    pub diagnostics: Diagnostics,
    pub folded: bool,
    pub has_search_cost: bool,
    pub has_fixed_ladder: bool,
}

impl Outcome {
    /// The fields of the result, for the puzzle that was run.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        puzzle.with_labels(self.named_record(puzzle.name(), puzzle.columns()))
    }

    pub(crate) fn named_record(&self, name: &str, columns: usize) -> Record {
        let grid = |cells: &[i64]| Field::Grid(cells.to_vec(), columns);
        let verdict = self.nearest_verdict();
        Record::default()
            .with("puzzle", name)
            .with("status", self.status.to_string())
            .with("grid", self.grid().map(grid))
            .with("q", self.best_q.map(Field::Q))
            .with("seed", self.seed)
            .with("steps", self.steps)
            .with("seconds", self.seconds)
            .with("lambda", self.lambda)
            .with("kernel", self.kernel())
            .with("reason", self.reason())
            .with("copies", self.copies as u64)
            .with("nearest", self.nearest().map(grid))
            .with("nearest_q", verdict.map(|own| Field::Q(own.q())))
            .with("nearest_objective", verdict.and_then(Verdict::objective))
            .with("objective", self.objective())
            .with("optimal", self.objective().map(|_| self.is_optimal()))
    }

    /// That of a run which has not begun.
    pub(crate) fn new(seed: u64, setup: Setup) -> Self {
        Self {
            status: Status::Unsolved,
            grid: None,
            nearest: None,
            best_objective: None,
            is_optimal: false,
            reason: None,
            seed,
            steps: 0,
            seconds: 0.0,
            cpu_seconds: None,
            best_q: None,
            lambda: None,
            copies: 0,
            was_cancelled: false,
            setup,
            search: None,
            remedy: None,
            is_run: true,
        }
    }

    /// That of an enumeration, which has found a grid, a proof that there is none, or neither.
    pub(crate) fn enumerated(seed: u64, grid: Option<Vec<i64>>, proof: Option<String>) -> Self {
        let setup = Setup {
            kernel: ENUMERATION,
            ..Setup::default()
        };
        Self {
            status: match (&grid, &proof) {
                (Some(_), _) => Status::Solved,
                (None, Some(_)) => Status::Impossible,
                (None, None) => Status::Unsolved,
            },
            best_q: grid.is_some().then_some(0.0),
            grid,
            reason: proof,
            is_run: false,
            ..Self::new(seed, setup)
        }
    }

    pub(crate) fn is_its_start(&self) -> bool {
        self.setup.kernel == START
    }

    pub(crate) fn is_enumerated(&self) -> bool {
        self.setup.kernel == ENUMERATION
    }

    /// The solution, row by row.
    pub fn grid(&self) -> Option<&[i64]> {
        self.grid.as_deref()
    }

    /// The verifier's value of the objective for [`Outcome::grid`].
    pub fn objective(&self) -> Option<ObjectiveValue> {
        self.best_objective.filter(|_| self.grid.is_some())
    }

    /// Whether it is proved that no solution has a better objective than [`Outcome::grid`].
    pub fn is_optimal(&self) -> bool {
        self.is_optimal && self.grid.is_some()
    }

    /// If the chains found no solution, the full grid of lowest Q that they kept. It is no solution.
    /// If only a goal was missed, it is the best grid that keeps the rules.
    pub fn nearest(&self) -> Option<&[i64]> {
        self.nearest.as_ref().map(|nearest| &nearest.grid[..])
    }

    /// The Q of the [nearest](Outcome::nearest) grid, and what that grid breaks.
    pub fn nearest_verdict(&self) -> Option<&Verdict> {
        self.nearest.as_ref().map(|nearest| &nearest.verdict)
    }

    /// Ends a run that has had no hit with its nearest grid. That is its solution, if the verifier passes it.
    pub(super) fn end_near(&mut self, nearest: Option<Nearest>) {
        let Some(nearest) = nearest else { return };
        let q = nearest.verdict.q();
        self.best_q = Some(self.best_q.map_or(q, |lowest| lowest.min(q)));
        if nearest.verdict.solved() {
            self.status = Status::Solved;
            self.grid = Some(nearest.grid);
        } else {
            self.nearest = Some(nearest);
        }
    }

    /// The wall time is read last, so that it is never below the processor time of one thread.
    pub(super) fn read_clock(&mut self, clock: &Clock) {
        self.cpu_seconds = clock.cpu_seconds();
        self.seconds = clock.seconds();
    }

    pub(super) fn end_impossible(&mut self, reason: String) {
        self.status = Status::Impossible;
        self.reason = Some(reason);
    }

    /// Why the puzzle is impossible.
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }

    /// The kernel that ran, `presolve` or `start` if none had to, or `enumeration`.
    pub fn kernel(&self) -> &str {
        self.setup.kernel
    }

    /// What the ladder measured; `None` if there was no search.
    pub fn diagnostics(&self) -> Option<&Diagnostics> {
        self.search.as_ref().map(|search| &search.diagnostics)
    }

    /// What to change, if the budget ran out or other values might make the puzzle possible.
    pub fn advice(&self) -> Option<Message> {
        if self.remedy == Some(Remedy::AnyValues) {
            return Some(message!(
                "that holds for these values only; try {VALUES} any"
            ));
        }
        if self.remedy == Some(Remedy::OtherSum) {
            return Some(message!(
                "no other whole numbers would do either; try another {SUM}"
            ));
        }
        if self.status != Status::Unsolved || self.was_cancelled() {
            return None;
        }
        if self.remedy == Some(Remedy::AllowMore) {
            return Some(message!(
                "the function forbade each grid that kept the rules; \
                 give a {START_OPTION} that it allows, or let it return how far off a grid is"
            ));
        }
        if self.best_objective.is_some() {
            return Some(message!(
                "ask for an easier {GOAL}, or raise {TIME_LIMIT} or {MAX_STEPS}"
            ));
        }
        let search = self.search.as_ref()?;
        let advice = advice(
            &search.diagnostics.totals,
            search.has_search_cost,
            search.has_fixed_ladder,
        );
        if self.remedy == Some(Remedy::Backtrack) {
            return Some(message!(
                "{}; {METHOD} exact backtracks instead, and count {EXACT} tells whether there is a solution",
                advice.marked()
            ));
        }
        Some(advice)
    }
}
