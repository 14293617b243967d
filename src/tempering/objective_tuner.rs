//! The ladder and the penalty of a target with an objective.
//!
//! Each end of the ladder moves towards the λ at which it has a set mobility, and the rungs between are spaced
//! geometrically. The penalty moves towards the least at which the coldest rung keeps the rules now and then. With a
//! larger one, replicas could not cross from one solution to another. A fixed ladder cannot heat up, so there the penalty
//! also falls if it has frozen Q above 0.
//!
//! A target with few steps seldom keeps hard rules at any penalty. That would rise without end, and the ladder would heat up
//! until the objective counted for nothing. So there it rises only while the objective is what keeps Q from falling.

use super::ensemble::Ensemble;
use super::ladder::Ladder;
use super::target::{Aim, ObjectiveHints, Target};

// The constants here are set by the problems of `scripts/objective_wishes.py` and `scripts/functions.py`.

/// An end moves by this power of the ratio of its mobility to the wanted one, and at most by this factor.
const GAIN: f64 = 0.25;
const LARGEST_MOVE: f64 = 2.0;
/// The coldest rung is at least this much colder than the hottest.
const LEAST_SPREAD: f64 = 1.5;
/// No run moves an end further than this factor from the initial ladder.
const FARTHEST: f64 = 1e18;
/// The coldest rung should keep the rules in this share of the rounds. The penalty moves by `PENALTY_MOVE` to the power of
/// what is missing.
const FEASIBLE_SHARE: f64 = 0.15;
const PENALTY_MOVE: f64 = 4.0;
/// Where the resistance decides, the power is this times the log of its ratio to the wanted one, and at least the second.
const RESISTANCE_GAIN: f64 = 0.1;
const LEAST_RESISTANCE_POWER: f64 = -0.2;
/// Each epoch is this much longer than the last.
const EPOCH_GROWTH: f64 = 1.07;

#[derive(Clone)]
pub struct ObjectiveTuner {
    hints: ObjectiveHints,
    /// What an end may reach. `None` if the user has fixed the ladder, or the method has none.
    bounds: Option<(f64, f64)>,
    /// In rounds.
    epoch: f64,
    /// The rounds of this epoch, and those at whose end the coldest rung had Q = 0.
    rounds: u64,
    feasible_rounds: u64,
    /// That Q after the last round, and whether it has been the same after all rounds of this epoch.
    last_q: f64,
    is_frozen: bool,
    /// In all epochs that have ended.
    pub round_trips: u64,
}

impl ObjectiveTuner {
    /// `round` has the steps of a round.
    pub fn new(
        hints: ObjectiveHints,
        moves_ladder: bool,
        round: u64,
        ensemble: &mut Ensemble<impl Target>,
    ) -> Self {
        ensemble.aim = Some(Aim {
            best: i64::MAX,
            penalty: hints.penalty,
        });
        let hottest = ensemble.lambdas()[0];
        Self {
            bounds: moves_ladder.then_some((hottest / FARTHEST, hottest * FARTHEST)),
            epoch: hints.epoch as f64 / round as f64,
            rounds: 0,
            feasible_rounds: 0,
            last_q: 0.0,
            is_frozen: false,
            round_trips: 0,
            hints,
        }
    }

    /// Is called after each round.
    pub fn adapt(&mut self, ensemble: &mut Ensemble<impl Target>) {
        let top = ensemble.rungs() - 1;
        self.rounds += 1;
        let q = ensemble.q(top);
        self.feasible_rounds += u64::from(q == 0.0);
        self.is_frozen &= q == self.last_q;
        self.last_q = q;
        if (self.rounds as f64) < self.epoch {
            return;
        }
        if let Some(aim) = &mut ensemble.aim {
            let share = match self.is_frozen && self.bounds.is_none() {
                true => 1.0,
                false => self.feasible_rounds as f64 / self.rounds as f64,
            };
            let mut power = FEASIBLE_SHARE - share;
            if let Some(wanted) = self.hints.resistance {
                let ratio = ensemble.totals.resistance(top) / wanted;
                power = power.min(LEAST_RESISTANCE_POWER.max(RESISTANCE_GAIN * libm::log(ratio)));
            }
            let (least, most) = self.hints.penalties.clone().into_inner();
            aim.penalty = (aim.penalty * libm::pow(PENALTY_MOVE, power)).clamp(least, most);
        }
        let measured = &ensemble.totals;
        match self.bounds {
            Some((least, most)) => {
                let moved = |rung: usize, wanted: f64| {
                    let factor = libm::pow(measured.mobility(rung) / wanted, GAIN);
                    (measured.lambdas[rung] * factor.clamp(1.0 / LARGEST_MOVE, LARGEST_MOVE))
                        .clamp(least, most)
                };
                let hottest = moved(0, self.hints.hot_mobility);
                let coldest = moved(top, self.hints.cold_mobility).max(hottest * LEAST_SPREAD);
                self.round_trips += measured.round_trips;
                ensemble.set_ladder(Ladder(vec![hottest, coldest]).lambdas(top + 1));
            }
            None => self.round_trips = measured.round_trips,
        }
        self.epoch *= EPOCH_GROWTH;
        self.rounds = 0;
        self.feasible_rounds = 0;
        self.is_frozen = true;
    }
}
