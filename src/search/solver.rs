//! The options of a search.

use std::time::Duration;

use derive_setters::Setters;

use crate::base::choice::choices;
use crate::base::error::{Error, fail};
use crate::base::limits;
use crate::base::message::option::{
    EXCHANGE_EVERY, LADDER, LAMBDA, MAX_STEPS, METHOD, REPLICAS, THREADS,
};
use crate::base::option::Setter::{self, Number, Positive, Seconds, Size, Whole};
use crate::base::option::{Arity, Declaration, OptionGroup, one_of, option, switch};
use crate::kernel::{Engine, Moves, Simd};
use crate::math::seed;
use crate::puzzle::Energy;
use crate::tempering::ladder::{Ladder, check_lambda};

/// The time limit of a run that has no other budget.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

choices! {
    /// How λ is used.
    #[derive(Default)]
    pub enum Method {
        /// Replicas on a ladder of λ, which exchange rungs
        #[default]
        Tempering = "tempering",
        /// One replica at one λ, as in the paper
        Chain = "chain",
        /// One replica whose λ rises along the ladder, again and again, each time half as fast
        Anneal = "anneal",
    }
}

/// The options of a search. What is not set is chosen for the puzzle.
///
/// Options are checked when work starts, or by [`Solver::validate`].
#[derive(Debug, Clone, Default, Setters)]
#[setters(strip_option)]
#[must_use]
pub struct Solver {
    /// Sets the method.
    pub(crate) method: Method,
    /// Sets the number of rungs, from 2 up.
    pub(crate) replicas: Option<usize>,
    #[setters(skip)]
    pub(crate) ladder: Option<Ladder>,
    #[setters(skip)]
    pub(crate) lambda: Option<f64>,
    /// Sets the steps that each replica takes between exchanges.
    pub(crate) exchange_every: Option<u64>,
    /// Sets the Q of a sudoku.
    pub(crate) energy: Energy,
    /// Sets which swaps are proposed.
    pub(crate) moves: Moves,
    #[setters(skip)]
    pub(crate) no_presolve: bool,
    /// Sets the seed. Within a release, it gives the same grid and steps on any threads and back end.
    pub(crate) seed: Option<u64>,
    /// Sets the most threads to use; the default is one a core.
    pub(crate) threads: Option<usize>,
    /// Sets the vector instructions.
    pub(crate) simd: Simd,
    /// Ends a run after this time.
    pub(crate) time_limit: Option<Duration>,
    /// Ends a run after this many steps, summed over its replicas. The default time limit then falls away.
    pub(crate) max_steps: Option<u64>,
    /// Sets whether a search also measures [`Diagnostics::log_z`](crate::Diagnostics::log_z), which takes
    /// some time.
    pub(crate) log_z: bool,
}

/// The flags and keywords that set a solver.
pub mod options {
    use super::*;

    pub const HEADING: Option<&str> = Some("Search options");

    pub const LAMBDA: Declaration<Solver> = option("lambda", "L", Number(Solver::lambda))
        .help("Run one chain at this λ, which may be zero or negative");
    pub const METHOD: Declaration<Solver> =
        option("method", "METHOD", one_of!(Method, Solver::method))
            .help("How λ is used [default: tempering]");
    pub const REPLICAS: Declaration<Solver> = option("replicas", "N", Size(Solver::replicas))
        .help("Rungs of the ladder, from 2 up [default: chosen for the puzzle]");
    pub const LADDER: Declaration<Solver> =
        option("ladder", "LO:HI", Setter::Ladder(Solver::ladder)).help(
            "A fixed geometric ladder, or every rung as L1:L2:L3 [default: chosen for the puzzle]",
        );

    pub const SEED: Declaration<Solver> = option("seed", "S", Whole(Solver::seed))
        .help("The same seed gives the same run [default: drawn, and shown]");
    pub const THREADS: Declaration<Solver> = option("threads", "N", Size(Solver::threads))
        .help("The most threads to use [default: one a core]");
    pub const SIMD: Declaration<Solver> = option("simd", "SIMD", one_of!(Simd, Solver::simd))
        .help("The vector instructions to use [default: auto]");

    /// A λ implies a method, so it comes before a stated one.
    pub const ANY_METHOD: OptionGroup<Solver> = OptionGroup {
        heading: HEADING,
        options: &[
            LAMBDA.arity(Arity::ListInBench),
            METHOD.arity(Arity::ListInBench),
            REPLICAS.arity(Arity::ListInBench),
            LADDER.arity(Arity::ListInBench),
        ],
    };

    /// Those that all work takes. `paper` comes before the options that can override a part of it.
    pub const CHAINS: OptionGroup<Solver> = OptionGroup {
        heading: HEADING,
        options: &[
            option("exchange_every", "N", Positive(Solver::exchange_every))
                .help("Steps that each replica takes between exchanges"),
            switch("paper", Solver::paper).help(
                "Short for the paper's choices: sorted energy, uniform moves and no presolve",
            ),
            option("energy", "ENERGY", one_of!(Energy, Solver::energy))
                .help("The Q of a sudoku [default: missing]"),
            option("moves", "MOVES", one_of!(Moves, Solver::moves))
                .help("Which swaps are proposed [default: tuned]"),
            switch("no_presolve", |solver| Solver::presolve(solver, false))
                .help("Do not fill in forced cells first"),
            SEED,
            THREADS,
            SIMD,
        ],
    };

    pub const BUDGET: OptionGroup<Solver> = OptionGroup {
        heading: Some("Budget of each run (30 seconds if neither is given)"),
        options: &[
            option("time_limit", "SECONDS", Seconds(Solver::time_limit))
                .help("Stop after this time"),
            option("max_steps", "N", Positive(Solver::max_steps))
                .help("Stop after this many steps, summed over the replicas; 2e9 is accepted"),
        ],
    };
}

impl Solver {
    /// Tempering with tuned moves and presolve, for at most 30 seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the ladder. Two numbers are the ends of a geometric one; more are its every rung.
    pub fn ladder(mut self, lambdas: &[f64]) -> Self {
        self.ladder = Some(Ladder(lambdas.to_vec()));
        self
    }

    /// Runs one chain at this λ, which may be zero or negative.
    pub fn lambda(mut self, lambda: f64) -> Self {
        self.lambda = Some(lambda);
        self.method(Method::Chain)
    }

    /// Sets whether forced cells are deduced before the search.
    pub fn presolve(mut self, presolve: bool) -> Self {
        self.no_presolve = !presolve;
        self
    }

    /// Takes the paper's Q and swaps, and no presolve.
    pub fn paper(self) -> Self {
        self.energy(Energy::Sorted)
            .moves(Moves::Uniform)
            .presolve(false)
    }

    /// Checks the options now, as all work does before it starts.
    /// Fails if an option is out of range or does not fit the method.
    pub fn validate(&self) -> Result<(), Error> {
        self.simd.level()?;
        if let Some(ladder) = &self.ladder {
            ladder.check()?;
        }
        if let Some(replicas) = self.replicas {
            self.validate_replicas(replicas)?;
        }
        if let Some(lambda) = self.lambda {
            check_lambda(lambda)?;
        }
        if self.lambda.is_some() && self.method != Method::Chain {
            fail!(
                "{LAMBDA} is for {METHOD} chain; give the other methods a range with {LADDER} LO:HI"
            );
        }
        if self.ladder.is_some() && self.method == Method::Chain {
            fail!("a chain has one λ; give {LAMBDA} or {LADDER}, not both");
        }
        if self
            .threads
            .is_some_and(|threads| !(1..=limits::THREADS).contains(&threads))
        {
            fail!("{THREADS} must be from 1 to {}", limits::THREADS);
        }
        if self.exchange_every == Some(0) || self.max_steps == Some(0) {
            fail!("{EXCHANGE_EVERY} and {MAX_STEPS} must be at least 1");
        }
        Ok(())
    }

    fn validate_replicas(&self, replicas: usize) -> Result<(), Error> {
        if self.method != Method::Tempering {
            if replicas != 1 {
                fail!("{REPLICAS} is for tempering; this method has one replica");
            }
        } else if !(2..=limits::REPLICAS).contains(&replicas) {
            fail!(
                "{REPLICAS} must be from 2 to {}; for a single chain use {LAMBDA}",
                limits::REPLICAS
            );
        } else if let Some(rungs) = self.spelled_rungs().filter(|&rungs| rungs != replicas) {
            fail!("{LADDER} spells out {rungs} rungs, not {replicas}; leave out {REPLICAS}");
        }
        Ok(())
    }

    pub(crate) fn spelled_rungs(&self) -> Option<usize> {
        self.ladder.as_ref().and_then(Ladder::rungs)
    }

    /// The replicas that the options settle, whatever the puzzle.
    pub(crate) fn stated_replicas(&self) -> Option<usize> {
        if self.method == Method::Tempering {
            self.replicas.or(self.spelled_rungs())
        } else {
            Some(1)
        }
    }

    /// The same options, less those that only state the defaults of a run's first engine. A row of hit times states
    /// the replicas and the round that were used, and must replay a run in which folds had their own.
    pub(crate) fn without_defaults_of(&self, engine: &Engine) -> Self {
        let kernel = &engine.kernel;
        let replicas = self.stated_replicas().unwrap_or(kernel.default_replicas());
        let round = kernel.default_round(replicas);
        Self {
            replicas: self
                .replicas
                .filter(|&own| own != kernel.default_replicas()),
            exchange_every: self.exchange_every.filter(|&own| own != round),
            ..self.clone()
        }
    }

    /// Whether the problem may be folded. That is a part of presolve, and changes the states and swaps of the
    /// paper's chain.
    pub(crate) fn folds(&self) -> bool {
        !self.no_presolve && self.moves == Moves::Tuned && self.method != Method::Chain
    }

    /// Whether a search may use chosen folds and a warm start. A fixed ladder is meant for the puzzle as stated,
    /// and so rules them out.
    pub(crate) fn takes_shortcuts(&self) -> bool {
        self.folds() && self.ladder.is_none()
    }

    /// Whether a long search may add copies of its ladder. Stated replicas and rungs are all that there are.
    pub(crate) fn widens(&self) -> bool {
        self.method == Method::Tempering && self.replicas.is_none() && self.ladder.is_none()
    }

    pub(crate) fn seed_or_draw(&self) -> u64 {
        self.seed.unwrap_or_else(seed::draw)
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads
            .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn effective_time_limit(&self) -> Option<Duration> {
        self.time_limit
            .or(self.max_steps.is_none().then_some(DEFAULT_TIME_LIMIT))
    }
}
