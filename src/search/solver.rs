//! The options of a search.

use std::time::Duration;

use super::ladder::Ladder;
use super::outcome::Outcome;
use crate::error::{Error, Result, fail};
use crate::kernel::{Moves, Simd};
use crate::limits;
use crate::puzzle::{Energy, Puzzle};

/// The time limit of a run that has no other budget.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

/// How λ is used.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Replicas on a ladder of λ, which exchange rungs
    #[default]
    Tempering,
    /// One replica at one λ, as in the paper
    Chain,
    /// One replica whose λ rises along the ladder, again and again, each time half as fast
    Anneal,
}

/// The options of a search. What is not set is chosen for the puzzle.
///
/// Options are checked by [`Solver::solve`].
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Solver {
    pub(crate) method: Method,
    pub(crate) replicas: Option<usize>,
    pub(crate) ladder: Option<Ladder>,
    pub(crate) lambda: Option<f64>,
    pub(crate) exchange_every: Option<u64>,
    pub(crate) energy: Energy,
    pub(crate) moves: Moves,
    pub(crate) no_presolve: bool,
    pub(crate) seed: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) simd: Simd,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) max_steps: Option<u64>,
    /// Whether runs also estimate log Z at each rung, which takes some time.
    pub(crate) measure: bool,
}

impl Solver {
    /// Tempering with tuned moves and presolve, for at most 30 seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the number of rungs, from 2 up.
    pub fn replicas(self, replicas: usize) -> Self {
        Self { replicas: Some(replicas), ..self }
    }

    /// Fixes the ladder. Two numbers are the ends of a geometric one; more are its every rung.
    pub fn ladder(self, lambdas: &[f64]) -> Self {
        Self { ladder: Some(Ladder(lambdas.to_vec())), ..self }
    }

    /// Runs one chain at this λ, which may be zero or negative.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda), method: Method::Chain, ..self }
    }

    /// Sets the steps that each replica takes between exchanges.
    pub fn exchange_every(self, steps: u64) -> Self {
        Self { exchange_every: Some(steps), ..self }
    }

    /// Sets the Q of a sudoku.
    pub fn energy(self, energy: Energy) -> Self {
        Self { energy, ..self }
    }

    /// Sets which swaps are proposed.
    pub fn moves(self, moves: Moves) -> Self {
        Self { moves, ..self }
    }

    /// Sets whether forced cells are deduced before the search.
    pub fn presolve(self, presolve: bool) -> Self {
        Self { no_presolve: !presolve, ..self }
    }

    /// Sets the seed. Within a release, it gives the same grid and steps on any threads and back end.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets the most threads to use; the default is one a core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets the vector instructions.
    pub fn simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Ends a run after this time.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Ends a run after this many steps, summed over its replicas. The default time limit then falls away.
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Searches for one solution, and verifies it.
    ///
    /// # Errors
    ///
    /// If an option is out of range or does not fit the method, or the run would pass a limit.
    pub fn solve(&self, puzzle: &Puzzle) -> Result<Outcome, Error> {
        self.check()?;
        super::run::run(self, puzzle, self.seed.unwrap_or_else(crate::seed::draw), &mut |_| true)
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.simd.level()?;
        self.ladder.as_ref().map_or(Ok(()), Ladder::check)?;
        let spelled = self.ladder.as_ref().and_then(Ladder::rungs);
        let tempering = self.method == Method::Tempering;
        match self.replicas {
            Some(n) if !tempering && n != 1 => {
                fail!("--replicas is for tempering; this method has one replica")
            }
            Some(n) if tempering && !(2..=limits::REPLICAS).contains(&n) => {
                fail!("--replicas must be from 2 to {}; for a single chain use --lambda", limits::REPLICAS)
            }
            Some(n) if tempering && spelled.is_some_and(|rungs| rungs != n) => {
                fail!("--ladder spells out {} rungs, not {n}; leave out --replicas", spelled.unwrap_or(0))
            }
            _ => {}
        }
        if self.lambda.is_some_and(|lambda| !(-limits::LAMBDA..=limits::LAMBDA).contains(&lambda)) {
            fail!("--lambda must be a number between -{0:e} and {0:e}", limits::LAMBDA);
        }
        if self.lambda.is_some() && self.method != Method::Chain {
            fail!("--lambda is for --method chain; give the other methods a range with --ladder LO:HI");
        }
        if self.ladder.is_some() && self.method == Method::Chain {
            fail!("a chain has one λ; give --lambda or --ladder, not both");
        }
        if self.threads.is_some_and(|threads| !(1..=limits::THREADS).contains(&threads)) {
            fail!("--threads must be from 1 to {}", limits::THREADS);
        }
        if self.exchange_every == Some(0) || self.max_steps == Some(0) {
            fail!("--exchange-every and --max-steps must be at least 1");
        }
        Ok(())
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn effective_time_limit(&self) -> Option<Duration> {
        self.time_limit.or(self.max_steps.is_none().then_some(DEFAULT_TIME_LIMIT))
    }
}
