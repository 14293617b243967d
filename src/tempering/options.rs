//! What a user can set, and the defaults for the rest.

use std::time::Duration;

use super::ladder::{Ladder, check_lambda};
use super::target::Target;
use crate::base::error::{Error, Result, fail};
use crate::base::limits;
use crate::base::message::option::{
    COPIES, EXCHANGE_EVERY, LADDER, LAMBDA, MAX_STEPS, METHOD, REPLICAS, THREADS,
};
use crate::math::seed;

/// The time limit of a run that has no other budget.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

/// How λ is used.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Scheme {
    /// Replicas on a ladder, which exchange rungs.
    #[default]
    Tempering,
    /// One replica at one λ.
    Chain,
    /// One replica whose λ rises along the ladder, again and again.
    Anneal,
}

/// Parallel tempering for a [`Model`](crate::Model) of your own. What is not set is chosen for the model.
///
/// A [`Solver`](crate::Solver) has the same options for puzzles.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Tempering {
    pub(crate) scheme: Scheme,
    pub(crate) replicas: Option<usize>,
    pub(crate) ladder: Option<Ladder>,
    /// That of a single chain.
    pub(crate) lambda: Option<f64>,
    pub(crate) exchange_every: Option<u64>,
    /// `None` for a search that widens.
    pub(crate) copies: Option<usize>,
    pub(crate) seed: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) max_steps: Option<u64>,
    /// Whether a search also measures log Z.
    pub(crate) measures_log_z: bool,
    pub(crate) measures_cpu_time: bool,
}

/// What a ladder will use, once the defaults are filled in for its target.
#[derive(Debug, Clone, Copy, Default)]
pub struct Setup {
    pub kernel: &'static str,
    pub replicas: usize,
    /// Steps of each replica in a round.
    pub round: u64,
}

impl Setup {
    pub fn new(options: &Tempering, target: &impl Target) -> Result<Self> {
        let profile = target.profile();
        let replicas = options
            .stated_replicas()
            .unwrap_or(profile.default_replicas);
        profile.check_memory(replicas * options.copies.unwrap_or(1))?;
        Ok(Self {
            kernel: profile.kernel,
            replicas,
            round: options
                .exchange_every
                .unwrap_or(target.default_round(replicas)),
        })
    }
}

impl Tempering {
    /// An automatic ladder on all cores, for at most 30 seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the ladder of a search. Two numbers are the ends of a geometric one; more are its every rung.
    pub fn ladder(mut self, lambdas: &[f64]) -> Self {
        self.ladder = Some(Ladder(lambdas.to_vec()));
        self
    }

    /// Sets the number of rungs, from 2 up.
    pub fn replicas(mut self, replicas: usize) -> Self {
        self.replicas = Some(replicas);
        self
    }

    /// Sets the steps that each replica takes between exchanges.
    pub fn exchange_every(mut self, exchange_every: u64) -> Self {
        self.exchange_every = Some(exchange_every);
        self
    }

    /// Fixes the number of ladders that a search runs side by side. With `None`, the default, it widens as it goes on.
    pub fn copies(mut self, copies: impl Into<Option<usize>>) -> Self {
        self.copies = copies.into();
        self
    }

    /// Sets the seed. Within a release, it gives the same result and steps on any threads.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Sets the most threads to use; the default is one a core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Ends the work after this time.
    pub fn time_limit(mut self, time_limit: Duration) -> Self {
        self.time_limit = Some(time_limit);
        self
    }

    /// Ends the work after this many steps, summed over the replicas. The default time limit then falls away.
    pub fn max_steps(mut self, max_steps: u64) -> Self {
        self.max_steps = Some(max_steps);
        self
    }

    /// Fails if an option is out of range or does not fit the method.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        if let Some(ladder) = &self.ladder {
            ladder.check()?;
        }
        if let Some(replicas) = self.replicas {
            self.validate_replicas(replicas)?;
        }
        if let Some(lambda) = self.lambda {
            check_lambda(lambda)?;
        }
        if self.lambda.is_some() && self.scheme != Scheme::Chain {
            fail!(
                "{LAMBDA} is for {METHOD} chain; give the other methods a range with {LADDER} LO:HI"
            );
        }
        if self.ladder.is_some() && self.scheme == Scheme::Chain {
            fail!("a chain has one λ; give {LAMBDA} or {LADDER}, not both");
        }
        if self
            .threads
            .is_some_and(|threads| !(1..=limits::THREADS).contains(&threads))
        {
            fail!("{THREADS} must be from 1 to {}", limits::THREADS);
        }
        if self
            .copies
            .is_some_and(|copies| !(1..=limits::COPIES).contains(&copies))
        {
            fail!("{COPIES} must be from 1 to {}, or auto", limits::COPIES);
        }
        if self.exchange_every == Some(0) || self.max_steps == Some(0) {
            fail!("{EXCHANGE_EVERY} and {MAX_STEPS} must be at least 1");
        }
        Ok(())
    }

    fn validate_replicas(&self, replicas: usize) -> Result<(), Error> {
        if self.scheme != Scheme::Tempering {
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

    /// The replicas that the options fix, whatever the target.
    pub(crate) fn stated_replicas(&self) -> Option<usize> {
        if self.scheme == Scheme::Tempering {
            self.replicas.or(self.spelled_rungs())
        } else {
            Some(1)
        }
    }

    /// The same options, less those that only state the defaults of `target`.
    pub(crate) fn without_defaults_of(&self, target: &impl Target) -> Self {
        let default = target.profile().default_replicas;
        let round = target.default_round(self.stated_replicas().unwrap_or(default));
        Self {
            replicas: self.replicas.filter(|&own| own != default),
            exchange_every: self.exchange_every.filter(|&own| own != round),
            ..self.clone()
        }
    }

    pub(crate) fn seed_or_draw(&self) -> u64 {
        self.seed.unwrap_or_else(seed::draw)
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads
            .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }

    pub(crate) fn has_budget(&self) -> bool {
        self.time_limit.is_some() || self.max_steps.is_some()
    }

    pub(crate) fn effective_time_limit(&self) -> Option<Duration> {
        self.time_limit
            .or(self.max_steps.is_none().then_some(DEFAULT_TIME_LIMIT))
    }
}
