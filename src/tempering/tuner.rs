//! The automatic ladder: the target's initial ladder, corrected by what the run measures.
//!
//! The main measure is a rung's *activity*: how often its Q has changed between two checks. A good
//! ladder reaches from a rung whose Q keeps changing to one whose Q seldom does. But most of those rungs are too hot
//! or too cold to hit. So a search *gathers* them about the activity at which hits come, if its target knows that.

use std::ops::RangeInclusive;

use super::diagnostics::Totals;
use super::ensemble::Ensemble;
use super::ladder::{Ladder, equalise};
use super::target::{Target, Watch};

// The constants here are set by `benches/hits/`: steering by `hit/given-36`, `hit/given-49` and
// `hit/given-latin-50`, and the rest by `hit/pandiagonal-7`, `hit/birthday` and `hit/magic:100`.

/// The hottest rung should be at least this active.
const LEAST_HOT_ACTIVITY: f64 = 0.6;
/// The coldest rung should be at most this active.
const MOST_COLD_ACTIVITY: f64 = 0.5;
/// A rung that is less active than this is frozen, and of no use.
pub const FROZEN_ACTIVITY: f64 = 0.01;
/// If the hottest rung is less active than this, it frees no replica from a trap. `ENOUGH_CHECKS` checks
/// are enough to tell.
const STUCK_ACTIVITY: f64 = 0.1;
pub const ENOUGH_CHECKS: u64 = 30;

/// A coldest rung that accepts this share of moves is far too hot.
const TOO_HOT_ACCEPTANCE: f64 = 0.7;
/// If the hottest rung accepts this share of moves, no replica stays trapped there.
const UNTRAPPED_ACCEPTANCE: f64 = 0.1;
/// The factor by which one end of the ladder moves, and that by which the whole ladder moves if it is far off.
pub const SMALL_MOVE: f64 = 1.2;
const LARGE_MOVE: f64 = 3.0;
/// Some targets know their best variance of Q, and their ladder is *steered* towards it by this factor. Its epochs
/// stop growing at this length, so that it keeps up with the descent.
const STEERING_MOVE: f64 = 1.02;
const LONGEST_STEERED_EPOCH: u64 = 1 << 22;
/// Steering raises λ to at most this multiple of the initial ladder. A target with one state at its goal keeps a high variance
/// until it finds that state, and would freeze if it were cooled all that time.
const MOST_COOLING: f64 = 1.09;
/// A gathered ladder reaches this factor to each side. A narrower one loses much where the best activity is unusual.
const GATHERED_SPREAD: f64 = 1.25;
/// While a gathered ladder has to move by a smaller factor than this, its epochs stay short.
const FAR_TOO_COLD: f64 = 0.9;
/// The first epoch lasts this many checks, and some further steps for each variable.
const FIRST_CHECKS: u64 = 32;
const STEPS_PER_VARIABLE: u64 = 16;

/// An epoch also needs this many checks, so that its activities mean something.
const LEAST_CHECKS: u64 = 8;
/// In this many rounds for each rung, a replica that is not trapped can cross the ladder and come back.
const CROSSING_ROUNDS: u64 = 16;
/// No run moves an end further than this factor from the initial ladder, however long it lasts.
const FARTHEST: f64 = 1e6;

/// Corrects the ladder at the end of each *epoch*, a stretch of steps. Epochs double in length once the ladder is
/// about right.
#[derive(Clone)]
pub struct Tuner {
    epoch: u64,
    bounds: (f64, f64),
    /// The largest λ that steering may reach.
    coldest: f64,
    best_variance: Option<RangeInclusive<f64>>,
    /// `None` unless the rungs are gathered.
    best_activity: Option<RangeInclusive<f64>>,
    /// Whether the last epoch found a gathered ladder far too cold.
    pub is_heating: bool,
}

impl Tuner {
    /// A tuner, and the first ladder.
    pub fn new(target: &impl Target, rungs: usize, watch: Watch) -> (Self, Vec<f64>) {
        let hints = target.hints();
        let initial = hints.initial;
        let tuner = Self {
            epoch: FIRST_CHECKS * target.profile().steps_per_check
                + STEPS_PER_VARIABLE * target.profile().size as u64,
            bounds: (
                initial.at(0.0) / FARTHEST,
                hints.coldest.unwrap_or(initial.at(1.0) * FARTHEST),
            ),
            coldest: initial.at(1.0) * MOST_COOLING,
            best_variance: hints.best_variance,
            best_activity: hints.best_activity.filter(|_| watch == Watch::FirstHit),
            is_heating: false,
        };
        let span = match tuner.best_activity {
            Some(_) => Ladder::around(initial.at(0.5), GATHERED_SPREAD),
            None => initial,
        };
        (tuner, span.lambdas(rungs))
    }

    pub fn adapt(&mut self, ensemble: &mut Ensemble<impl Target>) {
        let measured = &ensemble.totals;
        let is_over = measured.steps >= self.epoch && measured.checks >= LEAST_CHECKS;
        if !is_over && !is_stuck(measured) {
            return;
        }
        let lambdas = &measured.lambdas;
        let top = ensemble.rungs() - 1;
        let scaled = |factor: f64| lambdas.iter().map(|lambda| lambda * factor).collect();
        // On the way down from a random state, even a cold rung accepts most moves.
        let mean_q: Vec<f64> = (0..=top).map(|rung| measured.mean_q(rung)).collect();
        let is_falling = (0..=top).all(|rung| ensemble.q(rung) < mean_q[rung]);
        let is_too_hot = measured.acceptance(top) > TOO_HOT_ACCEPTANCE
            && measured.activity(top) > MOST_COLD_ACTIVITY;
        let gathering = self
            .best_activity
            .as_ref()
            .map(|best| gathering(measured, best));
        let heating = gathering.filter(|&factor| factor < FAR_TOO_COLD);
        let lambdas: Vec<f64> = if measured.activity(0) < FROZEN_ACTIVITY {
            scaled(1.0 / LARGE_MOVE)
        } else if let Some(factor) = heating {
            scaled(factor)
        } else if is_stuck(measured) {
            scaled(1.0 / SMALL_MOVE)
        } else if let Some(best) = &self.best_variance {
            self.epoch = LONGEST_STEERED_EPOCH.min(2 * self.epoch);
            let factor = steering(lambdas, &mean_q, best);
            scaled(if lambdas[top] * factor > self.coldest {
                1.0
            } else {
                factor
            })
        } else if is_too_hot && !is_falling {
            scaled(LARGE_MOVE)
        } else {
            self.epoch = self.epoch.saturating_mul(2);
            gathering.map_or_else(|| respaced(measured), scaled)
        };
        let within = lambdas[0] >= self.bounds.0 && lambdas[top] <= self.bounds.1;
        self.is_heating = within && heating.is_some();
        ensemble.set_ladder(if within {
            lambdas
        } else {
            measured.lambdas.clone()
        });
    }
}

/// Whether even the hottest rung is too cold. The tuner acts on that at once, whatever the epoch.
pub fn is_stuck(measured: &Totals) -> bool {
    measured.checks >= ENOUGH_CHECKS && measured.activity(0) < STUCK_ACTIVITY
}

/// The factor that moves the ladder towards the best variance of Q, which is how fast its mean falls with λ.
fn steering(lambdas: &[f64], mean_q: &[f64], best: &RangeInclusive<f64>) -> f64 {
    let top = lambdas.len() - 1;
    let variance = (mean_q[0] - mean_q[top]) / (lambdas[top] - lambdas[0]);
    if variance < *best.start() {
        1.0 / STEERING_MOVE
    } else if variance > *best.end() {
        STEERING_MOVE
    } else {
        1.0
    }
}

/// The factor that moves the mean activity of the rungs into the best range. Activity falls by about as much as
/// ln λ rises.
fn gathering(measured: &Totals, best: &RangeInclusive<f64>) -> f64 {
    let rungs = measured.lambdas.len();
    let activity = (0..rungs).map(|rung| measured.activity(rung)).sum::<f64>() / rungs as f64;
    libm::exp(activity - activity.clamp(*best.start(), *best.end()))
}

/// Spaces the rungs for equal rejection rates, and stretches them to new ends.
fn respaced(measured: &Totals) -> Vec<f64> {
    let lambdas = &measured.lambdas;
    let top = measured.lambdas.len() - 1;
    let low = lambdas[0];
    let high = lambdas[top];
    // Replicas that have had the time to cross the ladder, and have not, are trapped, and need more heat.
    let trapped = measured.round_trips == 0
        && measured.rounds > CROSSING_ROUNDS * top as u64
        && measured.acceptance(0) < UNTRAPPED_ACCEPTANCE;
    let new_low = if measured.activity(0) < LEAST_HOT_ACTIVITY || trapped {
        low / SMALL_MOVE
    } else {
        low
    };
    let new_high = if measured.activity(top) > MOST_COLD_ACTIVITY {
        high * SMALL_MOVE
    } else if let Some(frozen) = (1..top).find(|&rung| measured.activity(rung) < FROZEN_ACTIVITY) {
        lambdas[frozen].max(new_low * SMALL_MOVE)
    } else {
        high
    };
    let power = libm::log(new_high / new_low) / libm::log(high / low);
    let spaced = equalise(lambdas, &measured.rejections(), top + 1);
    spaced
        .iter()
        .map(|lambda| new_low * libm::pow(lambda / low, power))
        .collect()
}
