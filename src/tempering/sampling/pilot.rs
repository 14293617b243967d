//! The pilot run, which adapts a ladder until it *mixes*: until replicas travel freely between its ends.

use std::ops::ControlFlow::{Break, Continue};
use std::time::Instant;

use super::spacing::{self, ColdEnd};
use super::{Sampling, Snapshot};
use crate::base::error::Result;
use crate::math::seed;
use crate::tempering::Budget;
use crate::tempering::diagnostics::Totals;
use crate::tempering::target::Target;

// The tuned constants here are set by the standard error of counts of squares of order 6 and 10.

/// The pilot takes at most this share of the budget. The rest goes to measuring.
const SHARE: f64 = 0.25;
/// It may then end once an epoch has this many round trips for each rung.
const TRIPS_PER_RUNG: u64 = 8;
/// A ladder to Q = 0 also needs this many fresh visits for each round trip that a rung must have.
const VISITS_PER_TRIP: u64 = 12;
/// After rungs have been added, the ladder runs until it has this many round trips for each rung, or has used this
/// share of the budget.
const BURN_IN_TRIPS: u64 = 2;
const BURN_IN_SHARE: f64 = 0.15;
/// The first epochs have this many rounds, each counted as at least this many steps.
const FIRST_ROUNDS: u64 = 16;
const LEAST_ROUND: u64 = 1024;
/// Epochs double, so no budget lasts for more.
const MOST_EPOCHS: u64 = 64;

pub struct Pilot<S> {
    pub snapshot: Snapshot<S>,
    /// Whether it ended before its budget did.
    pub mixes: bool,
    /// What its longest epoch measured.
    pub measured: Totals,
    fresh_visits: u64,
    pub steps: u64,
}

impl<T: Target> Sampling<'_, T> {
    /// A pilot that leaves most of `budget` for measuring.
    pub fn pilot(&self, cold_end: ColdEnd, budget: Budget) -> Result<Pilot<T::State>> {
        let mut pilot = self.pilot_until(TRIPS_PER_RUNG, cold_end, budget.share(SHARE))?;
        let options = self.task.options;
        let is_automatic = options.ladder.is_none() && options.replicas.is_none();
        if cold_end == ColdEnd::Zero
            && is_automatic
            && let Some(lambdas) =
                spacing::concentrated(self.target.profile(), &pilot.measured, pilot.fresh_visits)
        {
            pilot.snapshot = pilot.snapshot.moved_to(lambdas);
            self.burn_in(&mut pilot, budget.share(BURN_IN_SHARE));
        }
        Ok(pilot)
    }

    /// Added rungs start as copies of a few old states. This runs until those are forgotten, as every later ladder
    /// would inherit their bias.
    fn burn_in(&self, pilot: &mut Pilot<T::State>, budget: Budget) {
        let rungs = pilot.snapshot.lambdas.len() as u64;
        let mut sampler = self.next_sampler(&pilot.snapshot);
        let threads = self.task.options.thread_count();
        self.spend(&mut sampler, budget, threads, &mut |ensemble| {
            if ensemble.totals.round_trips < BURN_IN_TRIPS * rungs {
                Continue(())
            } else {
                Break(())
            }
        });
        pilot.steps += sampler.steps * rungs;
        pilot.snapshot = Snapshot::of(&sampler.ensemble);
    }

    /// Adapts in epochs of doubling length, until one has `trips` round trips for each rung.
    pub fn pilot_until(
        &self,
        trips: u64,
        cold_end: ColdEnd,
        budget: Budget,
    ) -> Result<Pilot<T::State>> {
        let began = Instant::now();
        let options = self.task.options;
        let mut pilot = self.start(cold_end)?;
        for epoch in 0..MOST_EPOCHS {
            let rungs = pilot.snapshot.lambdas.len() as u64;
            // Each length is used twice: the first epochs also have to find the number of rungs.
            let length = self
                .round()
                .max(LEAST_ROUND)
                .saturating_mul(FIRST_ROUNDS << (epoch / 2));
            let allowed = budget
                .less(began.elapsed(), pilot.steps)
                .at_most(length.saturating_mul(rungs));
            let mut sampler = self.next_sampler(&pilot.snapshot);
            let mut least = f64::MAX;
            self.spend(
                &mut sampler,
                allowed,
                options.thread_count(),
                &mut |ensemble| {
                    least = least.min(ensemble.q(ensemble.rungs() - 1));
                    Continue(())
                },
            );
            let ensemble = &sampler.ensemble;
            let measured = &ensemble.totals;
            pilot.steps += sampler.steps * rungs;
            pilot.snapshot = Snapshot::of(ensemble);
            if measured.rounds >= pilot.measured.rounds {
                pilot.measured = measured.clone();
                pilot.fresh_visits = ensemble.fresh_visits;
            }
            if sampler.steps < length {
                break;
            }
            // If Q came lower than before, this epoch's visits say nothing about the cold end.
            let is_lower = cold_end == ColdEnd::LeastQ && (epoch == 0 || least < ensemble.goal);
            if is_lower {
                pilot.snapshot.goal = least;
            }
            let seeks_visits = !matches!(cold_end, ColdEnd::Lambda(_));
            if options.ladder.is_none() {
                let lambdas = spacing::adapted(
                    options,
                    self.target.profile(),
                    seeks_visits && !is_lower,
                    measured,
                );
                pilot.snapshot = pilot.snapshot.moved_to(lambdas);
            }
            // To wait for scarce visits would only take steps from the measuring.
            let visits_are_scarce = cold_end == ColdEnd::Zero
                && spacing::visits_are_scarce(measured, ensemble.fresh_visits);
            let has_visits =
                visits_are_scarce || !is_lower && ensemble.fresh_visits >= VISITS_PER_TRIP * trips;
            pilot.mixes = (has_visits || !seeks_visits) && measured.round_trips >= trips * rungs;
            if pilot.mixes {
                break;
            }
        }
        Ok(pilot)
    }

    fn start(&self, cold_end: ColdEnd) -> Result<Pilot<T::State>> {
        let rng = &mut seed::stream(self.task.next_seed(), 0);
        let lambdas = spacing::first(
            self.task.options,
            self.target,
            cold_end,
            &self.target.random_state(rng),
        );
        self.target.profile().check_memory(lambdas.len())?;
        Ok(Pilot {
            measured: Totals::new(lambdas.clone()),
            snapshot: Snapshot {
                states: lambdas
                    .iter()
                    .map(|_| self.target.random_state(rng))
                    .collect(),
                lambdas,
                goal: self.target.profile().goal,
            },
            mixes: false,
            fresh_visits: 0,
            steps: 0,
        })
    }
}
