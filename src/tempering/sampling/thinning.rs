//! Thins a replica's path to draws that are fair and nearly independent.
//!
//! An *observation* is a round that a replica ends in the set to be drawn from. A chain that is observed only
//! within a set keeps its distribution within that set, so every M-th observation is a fair draw. A *tour* runs
//! from one fresh state at λ = 0 to the next, and draws from different tours are independent. So M is set to more
//! observations than nearly any tour has.

use rand::RngExt;

use super::spacing::ColdEnd;
use crate::math::seed::Generator;
use crate::tempering::ensemble::Ensemble;
use crate::tempering::target::Target;

/// The share of draws that may come from the same tour as the one before.
const SAME_TOUR_SHARE: f64 = 0.01;

/// The log of the chance that a state is observed, so that it can count less than others. The state is made on demand.
pub type LogChance<'a, S> = dyn Fn(&dyn Fn() -> S) -> f64 + Sync + 'a;

pub struct Observations<'a, S> {
    pub cold_end: ColdEnd,
    pub log_chance: &'a LogChance<'a, S>,
    pub rng: Generator,
}

impl<S> Observations<'_, S> {
    /// The rungs whose replicas are observed at the end of this round: all at Q = 0 if the ladder ends there, and else the
    /// last rung.
    pub fn rungs(
        &mut self,
        ensemble: &Ensemble<impl Target<State = S>>,
    ) -> impl Iterator<Item = usize> {
        let top = ensemble.rungs() - 1;
        let wants_zero = self.cold_end == ColdEnd::Zero;
        let first = if wants_zero { 0 } else { top };
        let is_wanted = move |&rung: &usize| !wants_zero || ensemble.q(rung) == 0.0;
        (first..=top).filter(is_wanted).filter(|&rung| {
            let log_chance = (self.log_chance)(&|| ensemble.state(rung));
            log_chance >= 0.0 || self.rng.random_bool(libm::exp(log_chance))
        })
    }
}

/// Counts the observations in each tour.
pub struct Tours {
    /// For each replica, in the tour that it is on.
    open: Vec<u64>,
    has_been_hot: Vec<bool>,
    /// Of the finished tours that had any.
    finished: Vec<u64>,
}

impl Tours {
    pub fn new(replicas: usize) -> Self {
        Self {
            open: vec![0; replicas],
            has_been_hot: vec![false; replicas],
            finished: Vec::new(),
        }
    }

    pub fn on_round<T: Target>(
        &mut self,
        ensemble: &Ensemble<T>,
        observations: &mut Observations<T::State>,
    ) {
        if let Some(replica) = ensemble.redrawn {
            self.has_been_hot[replica] = true;
            if self.open[replica] > 0 {
                self.finished.push(std::mem::take(&mut self.open[replica]));
            }
        }
        for rung in observations.rungs(ensemble) {
            self.open[ensemble.replica_on(rung)] += 1;
        }
    }

    /// Why the spacing cannot be estimated yet, if that needs `wanted` finished tours.
    pub fn lack(&self, wanted: u64) -> Option<&'static str> {
        if (self.finished.len() as u64) < wanted {
            Some("too few replicas came from λ = 0 to the cold end")
        } else if self.has_been_hot.contains(&false) {
            Some("some replicas never came back to λ = 0")
        } else {
            None
        }
    }

    /// The least M such that few observations have M others before them in their tour.
    pub fn spacing(&self) -> u64 {
        let beyond = |spacing: u64| {
            let tours = self.finished.iter().chain(&self.open);
            tours
                .map(|observations| observations.saturating_sub(spacing))
                .sum::<u64>() as f64
        };
        let allowed = SAME_TOUR_SHARE * beyond(0);
        let mut spacing = 1;
        while beyond(spacing) > allowed {
            spacing += 1 + spacing / 16;
        }
        spacing
    }
}
