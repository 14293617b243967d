//! The pilot run, which adapts a ladder until it *mixes*: until replicas travel freely between its ends.

use std::ops::ControlFlow::{Break, Continue};
use std::time::Instant;

use super::spacing::{self, Goal};
use super::{Budget, Snapshot, Tempering};
use crate::base::error::Result;
use crate::math::seed;
use crate::search::Totals;

// The tuned constants here are set by the standard error of counts of squares of order 6 and 10.

/// The pilot takes at most this share of the budget. The rest goes to measuring.
const SHARE: f64 = 0.25;
/// It may then end once an epoch has this many round trips for each rung.
const TRIPS_PER_RUNG: u64 = 8;
/// A ladder to the solutions also needs this many fresh hits for each round trip that a rung must have.
const HITS_PER_TRIP: u64 = 12;
/// After rungs have been added, the ladder runs until it has this many round trips for each rung, or has used this
/// share of the budget.
const SETTLING_TRIPS: u64 = 2;
const SETTLING_SHARE: f64 = 0.15;
/// The first epochs have this many rounds, each counted as at least so many steps.
const FIRST_ROUNDS: u64 = 16;
const LEAST_ROUND: u64 = 1024;
/// Epochs double, so no budget lasts for more.
const MOST_EPOCHS: u64 = 64;

pub struct Pilot {
    pub snapshot: Snapshot,
    /// Whether it ended before its budget did.
    pub mixes: bool,
    /// What its longest epoch measured.
    pub measured: Totals,
    fresh_hits: u64,
    pub steps: u64,
}

impl Tempering<'_> {
    /// A pilot that leaves most of `budget` for measuring.
    pub fn pilot(&self, goal: Goal, budget: Budget) -> Result<Pilot> {
        let mut pilot = self.pilot_until(TRIPS_PER_RUNG, goal, budget.share(SHARE))?;
        let solver = self.task.solver;
        let is_automatic = solver.ladder.is_none() && solver.replicas.is_none();
        if goal == Goal::Solutions
            && is_automatic
            && let Some(lambdas) =
                spacing::concentrated(self.engine, &pilot.measured, pilot.fresh_hits)
        {
            pilot.snapshot = pilot.snapshot.moved_to(lambdas);
            self.settle(&mut pilot, budget.share(SETTLING_SHARE));
        }
        Ok(pilot)
    }

    /// Added rungs start as copies of a few old states. This runs until those are forgotten, as every later ladder
    /// would inherit their bias.
    fn settle(&self, pilot: &mut Pilot, budget: Budget) {
        let rungs = pilot.snapshot.lambdas.len() as u64;
        let mut sampler = self.next_sampler(&pilot.snapshot);
        let threads = self.task.solver.thread_count();
        self.spend(&mut sampler, budget, threads, &mut |ensemble| {
            if ensemble.totals.round_trips < SETTLING_TRIPS * rungs {
                Continue(())
            } else {
                Break(())
            }
        });
        pilot.steps += sampler.steps * rungs;
        pilot.snapshot = Snapshot::of(&sampler.ensemble);
    }

    /// Adapts in epochs of doubling length, until one has so many round trips for each rung.
    pub fn pilot_until(&self, trips: u64, goal: Goal, budget: Budget) -> Result<Pilot> {
        let began = Instant::now();
        let solver = self.task.solver;
        let mut pilot = self.start(goal)?;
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
            let mut least = i64::MAX;
            self.spend(
                &mut sampler,
                allowed,
                solver.thread_count(),
                &mut |ensemble| {
                    least = least.min(ensemble.whole_q(ensemble.rungs() - 1));
                    Continue(())
                },
            );
            let ensemble = &sampler.ensemble;
            let measured = &ensemble.totals;
            pilot.steps += sampler.steps * rungs;
            pilot.snapshot = Snapshot::of(ensemble);
            if measured.rounds >= pilot.measured.rounds {
                pilot.measured = measured.clone();
                pilot.fresh_hits = ensemble.fresh_hits;
            }
            if sampler.steps < length {
                break;
            }
            // If Q came lower than before, this epoch's hits say nothing about the cold end.
            let is_lower = goal == Goal::LeastQ && (epoch == 0 || least < ensemble.hit_q);
            if is_lower {
                pilot.snapshot.hit_q = least;
            }
            let seeks_hits = !matches!(goal, Goal::Lambda(_));
            if solver.ladder.is_none() {
                let lambdas =
                    spacing::adapted(solver, self.engine, seeks_hits && !is_lower, measured);
                pilot.snapshot = pilot.snapshot.moved_to(lambdas);
            }
            // To wait for scarce hits would only take steps from the measuring.
            let hits_are_scarce =
                goal == Goal::Solutions && spacing::hits_are_scarce(measured, ensemble.fresh_hits);
            let has_hits =
                hits_are_scarce || !is_lower && ensemble.fresh_hits >= HITS_PER_TRIP * trips;
            pilot.mixes = (has_hits || !seeks_hits) && measured.round_trips >= trips * rungs;
            if pilot.mixes {
                break;
            }
        }
        Ok(pilot)
    }

    fn start(&self, goal: Goal) -> Result<Pilot> {
        let problem = &self.engine.problem;
        let rng = &mut seed::stream(self.task.next_seed(), 0);
        let lambdas = spacing::first(
            self.task.solver,
            self.engine,
            goal,
            &problem.random_state(rng),
        );
        self.engine.check_memory(lambdas.len())?;
        Ok(Pilot {
            measured: Totals::new(lambdas.clone()),
            snapshot: Snapshot {
                states: lambdas.iter().map(|_| problem.random_state(rng)).collect(),
                lambdas,
                hit_q: 0,
            },
            mixes: false,
            fresh_hits: 0,
            steps: 0,
        })
    }
}
