//! The options of a search.

use std::time::Duration;

use super::method::Method;
use crate::base::error::{Error, fail};
use crate::base::message::option::{
    COPIES, KERNEL, LADDER, LAMBDA, METHOD, MOVES, PAPER, REPLICAS,
};
use crate::base::option::Setter::{self, Number, NumberOr, Positive, Seconds, Size, Whole};
use crate::base::option::{Arity, Declaration, OptionGroup, one_of, option, switch};
use crate::kernel::{KernelName, Simd};
use crate::plan::Moves;
use crate::puzzle::Energy;
use crate::tempering::{Ladder, Tempering};

/// The options of a search. What is not set is chosen for the puzzle.
///
/// Options are checked when work starts, or by [`Solver::validate`].
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Solver {
    pub(crate) tempering: Tempering,
    /// Only [`Solver::method`] sets it, as the scheme of the tempering must agree.
    pub(crate) method: Method,
    pub(crate) energy: Energy,
    pub(crate) moves: Moves,
    pub(crate) kernel: KernelName,
    pub(crate) no_presolve: bool,
    pub(crate) simd: Simd,
}

/// The flags and keywords that set a solver.
pub mod options {
    use super::*;

    pub const HEADING: Option<&str> = Some("Search options");

    pub const LAMBDA: Declaration<Solver> = option("lambda", "L", Number(Solver::lambda))
        .help("Run one chain at this λ, which may be zero or negative");
    pub const METHOD: Declaration<Solver> =
        option("method", "METHOD", one_of!(Method, Solver::method))
            .help("How a solution is sought [default: tempering]");
    pub const REPLICAS: Declaration<Solver> = option("replicas", "N", Size(Solver::replicas))
        .help("Rungs of the ladder, from 2 up [default: chosen for the puzzle]");
    pub const LADDER: Declaration<Solver> = option(
        "ladder",
        "LO:HI",
        Setter::Ladder(|mut solver: Solver, lambdas| {
            solver.tempering.ladder = lambdas.map(|own| Ladder(own.to_vec()));
            solver
        }),
    )
    .help("A fixed geometric ladder, or every rung as L1:L2:L3 [default: auto, which adapts to the puzzle]");

    pub const KERNEL: Declaration<Solver> = option(
        "kernel",
        "KERNEL",
        one_of!(KernelName, Solver::kernel),
    )
    .help(
        "The kernel that takes every step, with no warm start and no chosen fold [default: auto]",
    );

    pub const COPIES: Declaration<Solver> = option(
        "copies",
        "N",
        NumberOr("auto", |solver, copies| {
            Solver::copies(solver, copies.map(|copies| copies as usize))
        }),
    )
    .help("Ladders to run side by side [default: auto, which adds more as a search goes on]");

    pub const EXCHANGE_EVERY: Declaration<Solver> =
        option("exchange_every", "N", Positive(Solver::exchange_every))
            .help("Steps that each replica takes between exchanges");
    pub const ENERGY: Declaration<Solver> =
        option("energy", "ENERGY", one_of!(Energy, Solver::energy))
            .help("The Q of a sudoku [default: missing]");
    pub const MOVES: Declaration<Solver> = option("moves", "MOVES", one_of!(Moves, Solver::moves))
        .help("Which swaps are proposed [default: tuned]");
    const PAPER: Declaration<Solver> = switch("paper", Solver::paper)
        .help("Short for the paper's choices: sorted energy, uniform moves and no presolve");
    const NO_PRESOLVE: Declaration<Solver> =
        switch("no_presolve", |solver| Solver::presolve(solver, false))
            .help("Do not fill in forced cells first");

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
            KERNEL.arity(Arity::ListInBench),
        ],
    };

    pub const WIDTH: OptionGroup<Solver> = OptionGroup {
        heading: HEADING,
        options: &[COPIES.arity(Arity::ListInBench)],
    };

    /// Those that all work takes. `paper` comes before the options that can override a part of it.
    pub const CHAINS: OptionGroup<Solver> = OptionGroup {
        heading: HEADING,
        options: &[
            EXCHANGE_EVERY.arity(Arity::ListInBench),
            PAPER,
            ENERGY.arity(Arity::ListInBench),
            MOVES.arity(Arity::ListInBench),
            NO_PRESOLVE,
            SEED,
            THREADS,
            SIMD,
        ],
    };

    /// Those of [`CHAINS`] that a batch cannot vary.
    pub const SAME_IN_BATCH: OptionGroup<Solver> = OptionGroup {
        heading: HEADING,
        options: &[PAPER, NO_PRESOLVE, SEED, THREADS, SIMD],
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

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self.tempering.scheme = method.scheme();
        self
    }

    /// Sets the number of rungs, from 2 up.
    pub fn replicas(mut self, replicas: usize) -> Self {
        self.tempering = self.tempering.replicas(replicas);
        self
    }

    /// Sets the steps that each replica takes between exchanges.
    pub fn exchange_every(mut self, exchange_every: u64) -> Self {
        self.tempering = self.tempering.exchange_every(exchange_every);
        self
    }

    /// Fixes the number of ladders that a search runs side by side. With `None`, the default, it widens as it goes on.
    pub fn copies(mut self, copies: impl Into<Option<usize>>) -> Self {
        self.tempering = self.tempering.copies(copies);
        self
    }

    /// Sets the seed. Within a release, it gives the same grid and steps on any threads and back end.
    pub fn seed(mut self, seed: u64) -> Self {
        self.tempering = self.tempering.seed(seed);
        self
    }

    /// Sets the most threads to use; the default is one a core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.tempering = self.tempering.threads(threads);
        self
    }

    /// Ends a run after this time.
    pub fn time_limit(mut self, time_limit: Duration) -> Self {
        self.tempering = self.tempering.time_limit(time_limit);
        self
    }

    /// Ends a run after this many steps, summed over its replicas. The default time limit then falls away.
    pub fn max_steps(mut self, max_steps: u64) -> Self {
        self.tempering = self.tempering.max_steps(max_steps);
        self
    }

    /// Sets whether a search also measures [`Diagnostics::log_z`](crate::Diagnostics::log_z), which takes
    /// some time.
    pub fn log_z(mut self, log_z: bool) -> Self {
        self.tempering.measures_log_z = log_z;
        self
    }

    /// Sets whether a run measures [its processor time](crate::Outcome::cpu_seconds), as a [`Bench`](crate::Bench) always
    /// does. That takes two calls of the system, which is a tenth of the time of an easy sudoku.
    pub fn cpu_time(mut self, cpu_time: bool) -> Self {
        self.tempering.measures_cpu_time = cpu_time;
        self
    }

    /// Sets the Q of a sudoku.
    pub fn energy(mut self, energy: Energy) -> Self {
        self.energy = energy;
        self
    }

    /// Sets which swaps are proposed.
    pub fn moves(mut self, moves: Moves) -> Self {
        self.moves = moves;
        self
    }

    /// States the kernel that takes every step. A search then has no warm start and no chosen fold.
    /// Work fails if the kernel cannot run its puzzle.
    pub fn kernel(mut self, kernel: KernelName) -> Self {
        self.kernel = kernel;
        self
    }

    /// Sets the vector instructions.
    pub fn simd(mut self, simd: Simd) -> Self {
        self.simd = simd;
        self
    }

    /// Fixes the ladder. Two numbers are the ends of a geometric one; more are its every rung.
    pub fn ladder(mut self, lambdas: &[f64]) -> Self {
        self.tempering = self.tempering.ladder(lambdas);
        self
    }

    /// Runs one chain at this λ, which may be zero or negative.
    pub fn lambda(mut self, lambda: f64) -> Self {
        self.tempering.lambda = Some(lambda);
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
        let Tempering {
            replicas,
            ladder,
            lambda,
            copies,
            ..
        } = &self.tempering;
        let has_chains = replicas.is_some()
            || ladder.is_some()
            || lambda.is_some()
            || copies.is_some()
            || self.kernel != KernelName::Auto;
        if self.method == Method::Exact && has_chains {
            fail!(
                "{METHOD} exact has no chains; leave out {REPLICAS}, {LADDER}, {LAMBDA}, {KERNEL} and {COPIES}"
            );
        }
        if self.moves == Moves::Uniform
            && ![KernelName::Auto, KernelName::Reference].contains(&self.kernel)
        {
            fail!(
                "{KERNEL} {} has moves of its own; leave out {MOVES} uniform and {PAPER}",
                self.kernel
            );
        }
        self.tempering.validate()
    }

    /// For work that only chains can do.
    pub(crate) fn check_has_chains(&self) -> Result<(), Error> {
        if self.method == Method::Exact {
            fail!("{METHOD} exact is only for solve and bench; this work needs the chains");
        }
        Ok(())
    }

    /// Whether the problem may be folded. That is a part of presolve, and changes the states and swaps of the
    /// paper's chain.
    pub(crate) fn reduces(&self) -> bool {
        !self.no_presolve && self.moves == Moves::Tuned && self.method != Method::Chain
    }

    /// Whether a search may use further arms and a warm start. A fixed ladder or a stated kernel is meant for the puzzle
    /// as stated, and so rules them out.
    pub(crate) fn takes_shortcuts(&self) -> bool {
        self.reduces() && self.tempering.ladder.is_none() && self.kernel == KernelName::Auto
    }
}
