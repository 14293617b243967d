//! Adapts the weights among the classes of terms while a pack searches.
//!
//! A search stalls if one class outweighs another: the first holds, and allows no move that would mend the second. So
//! the pack counts the *faults* of each class over an epoch. If the worst class has never held, and has far more faults
//! than the best, the weights shift from the best to the worst by a factor of two.

use itertools::Itertools;
use rand::SeedableRng;

use super::interface::{Kernel, Start};
use super::monitor::Replicas;
use super::search_cost::{STATED, SearchCosts};
use crate::math::seed::Generator;
use crate::problem::{Problem, score};

/// Faults are counted in one lane of this many.
const LANES_PER_SAMPLE: usize = 8;
/// Counting takes about this long for each cell, and for each cell of each term.
const SECONDS_PER_CELL: f64 = 1e-8;
/// The steps between two counts take at least this many times as long as a count.
const STEPPING_PER_COUNTING: f64 = 20.0;
const LEAST_STEPS_PER_COUNT: u64 = 2048;
/// This is added to the mean faults of each class, so that two which nearly always hold are in balance.
const FEW_FAULTS: f64 = 0.1;

/// What one class did in an epoch.
#[derive(Clone, Copy, Default)]
struct Tally {
    faults: i64,
    has_held: bool,
}

#[derive(Clone)]
pub struct Weights<'a> {
    kernel: &'a dyn Kernel,
    problem: &'a Problem,
    costs: &'a SearchCosts,
    /// One for each class. Each is the class's first factor times a power of two.
    pub factors: Vec<i64>,
    /// For the replicas that take over when the factors change.
    pub rng: Generator,
    steps_per_count: u64,
    /// Since the last count.
    steps: u64,
    /// The counts that this epoch takes, and those that it has had.
    epoch: f64,
    counts: usize,
    /// The states that those counts looked at.
    samples: usize,
    tallies: Vec<Tally>,
}

impl<'a> Weights<'a> {
    /// `step_seconds` is about the time of a step of the pack.
    pub fn new(
        kernel: &'a dyn Kernel,
        problem: &'a Problem,
        costs: &'a SearchCosts,
        step_seconds: f64,
        rng: Generator,
    ) -> Self {
        let cells =
            (problem.cells() + problem.memberships()) * kernel.lanes().div_ceil(LANES_PER_SAMPLE);
        let steps = STEPPING_PER_COUNTING * SECONDS_PER_CELL * cells as f64 / step_seconds;
        Self {
            factors: costs.factors(),
            steps_per_count: LEAST_STEPS_PER_COUNT.max(steps as u64),
            steps: 0,
            epoch: costs.adaptation.first_epoch,
            counts: 0,
            samples: 0,
            tallies: vec![Tally::default(); costs.classes.len()],
            kernel,
            problem,
            costs,
            rng,
        }
    }

    /// What λ is multiplied by. A class whose factor doubles gets colder by √2, and the others warmer by as much.
    pub fn scale(&self) -> f64 {
        if self.costs.adaptation.keeps_lambda {
            return 1.0;
        }
        let classes = self.costs.classes.iter().zip(&self.factors);
        let ratios = classes.map(|(class, &factor)| class.factor as f64 / factor as f64);
        ratios.product::<f64>().sqrt()
    }

    /// Is called before each stretch of `steps` steps. If the factors change, it returns new replicas in the same states.
    pub fn adapt(
        &mut self,
        replicas: &dyn Replicas,
        lanes: usize,
        steps: u32,
    ) -> Option<Box<dyn Replicas + 'a>> {
        let is_due = self.steps >= self.steps_per_count;
        self.steps = u64::from(steps) + if is_due { 0 } else { self.steps };
        if !is_due {
            return None;
        }
        for lane in (self.counts % lanes.min(LANES_PER_SAMPLE)..lanes).step_by(LANES_PER_SAMPLE) {
            self.count_faults(&replicas.state(lane));
        }
        self.counts += 1;
        if (self.counts as f64) < self.epoch {
            return None;
        }
        let factors = self.shifted();
        self.epoch *= self.costs.adaptation.epoch_growth;
        self.counts = 0;
        self.samples = 0;
        self.tallies.fill(Tally::default());
        self.factors = factors?;
        Some(self.kernel.start(Start {
            problem: self.problem,
            states: &(0..lanes).map(|lane| replicas.state(lane)).collect_vec(),
            rng: Generator::from_rng(&mut self.rng),
            factors: Some(&self.factors),
        }))
    }

    fn count_faults(&mut self, state: &[u32]) {
        let mut faults = vec![0; self.tallies.len()];
        let parts = self
            .problem
            .terms
            .iter()
            .zip(score::parts(self.problem, state));
        for ((term, part), &class) in parts.zip(&self.costs.class_of) {
            faults[class] += match self.costs.classes[class].counts_clashes {
                true => part / term.weight,
                false => part.min(1),
            };
        }
        for (tally, faults) in self.tallies.iter_mut().zip(faults) {
            tally.faults += faults;
            tally.has_held |= faults == 0;
        }
        self.samples += 1;
    }

    /// The factors for the next epoch, if they change. An earlier rise is taken back before another is made.
    fn shifted(&self) -> Option<Vec<i64>> {
        let classes = &self.costs.classes;
        let level = |&class: &usize| {
            let mean = self.tallies[class].faults as f64 / self.samples as f64;
            classes[class].severity * mean + FEW_FAULTS
        };
        let in_use = classes.iter().positions(|class| class.terms > 0);
        let (best, worst) = in_use.minmax_by_key(level).into_option()?;
        if self.tallies[worst].has_held
            || level(&worst) <= self.costs.adaptation.imbalance * level(&best)
        {
            return None;
        }
        let mut factors = self.factors.clone();
        if factors[best] > classes[best].factor {
            factors[best] /= 2;
            return Some(factors);
        }
        factors[worst] *= 2;
        (worst != STATED && self.kernel.has_room_for(&factors)).then_some(factors)
    }
}
