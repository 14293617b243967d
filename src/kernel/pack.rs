//! A pack of replicas of any kernel. It turns Q and λ from the user's unit into the problem's whole unit, and back.

use super::interface::{Kernel, Start};
use super::monitor::{Monitor, Replicas};
use super::weights::Weights;
use crate::math::seed::Generator;
use crate::problem::{Problem, State};
use crate::tempering::{self, Aim, Hit, MOST_STEPS, Reading, Score, Watch};

pub struct Pack<'a> {
    pub(super) replicas: Box<dyn Replicas + 'a>,
    pub(super) monitor: Monitor,
    problem: &'a Problem,
    /// `None` unless the factors of its search cost adapt.
    pub(super) weights: Option<Weights<'a>>,
}

impl<'a> Pack<'a> {
    /// One replica for each of at most [`Kernel::lanes`] states.
    pub(super) fn new(
        kernel: &'a dyn Kernel,
        problem: &'a Problem,
        states: &[State],
        rng: Generator,
        watch: Watch,
        weights: Option<Weights<'a>>,
    ) -> Self {
        let replicas = kernel.start(Start {
            problem,
            states,
            rng,
            factors: weights.as_ref().map(|own| &own.factors[..]),
        });
        Self {
            weights,
            ..Self::of_replicas(replicas, states.len(), problem, watch)
        }
    }

    /// See [`Replicas::copy`].
    pub(super) fn copy(&self, rng: Generator) -> Option<Self> {
        let Monitor { lanes, watch, .. } = &self.monitor;
        let replicas = self.replicas.copy(rng)?;
        Some(Self::of_replicas(
            replicas,
            lanes.len(),
            self.problem,
            *watch,
        ))
    }

    pub(super) fn states(&self) -> Vec<State> {
        let lanes = 0..self.monitor.lanes.len();
        lanes.map(|lane| self.replicas.state(lane)).collect()
    }

    fn of_replicas(
        mut replicas: Box<dyn Replicas + 'a>,
        count: usize,
        problem: &'a Problem,
        watch: Watch,
    ) -> Self {
        let mut monitor = Monitor::new(count, problem.cells(), watch);
        // A call without steps reports the Q of the start.
        replicas.advance(0, &mut monitor);
        monitor.best = monitor.lanes.iter().map(|lane| lane.q).min().unwrap_or(0);
        Self {
            replicas,
            monitor,
            problem,
            weights: None,
        }
    }

    /// [`Weights::scale`].
    fn scale(&self) -> f64 {
        self.weights.as_ref().map_or(1.0, Weights::scale)
    }

    fn adapt_weights(&mut self, steps: u32) {
        let Some(weights) = &mut self.weights else {
            return;
        };
        let scale_before = weights.scale();
        if let Some(replicas) = weights.adapt(&*self.replicas, self.monitor.lanes.len(), steps) {
            self.replicas = replicas;
            for lane in &mut self.monitor.lanes {
                lane.lambda *= weights.scale() / scale_before;
            }
            self.monitor.lambda_changed = true;
        }
    }
}

impl tempering::Pack for Pack<'_> {
    type State = State;

    fn set_lambda(&mut self, lane: usize, lambda: f64) {
        self.monitor.lanes[lane].lambda = lambda * self.scale() * self.problem.unit.recip();
        self.monitor.lambda_changed = true;
    }

    fn advance(&mut self, steps: u32) -> Option<Hit<State>> {
        assert!(steps <= MOST_STEPS);
        self.adapt_weights(steps);
        self.monitor.begin(steps);
        self.replicas.advance(steps, &mut self.monitor);
        self.monitor.lambda_changed = false;
        self.monitor.hit.take()
    }

    fn reading(&self, lane: usize) -> Reading {
        let lane = &self.monitor.lanes[lane];
        let q = lane.q as f64 / self.problem.unit;
        Reading {
            q,
            cost: match lane.objective {
                Some(objective) => objective.cost + self.monitor.penalty * q,
                None => (lane.q + lane.surplus) as f64 * self.scale() / self.problem.unit,
            },
            moved: lane.objective.map_or(0, |objective| objective.moved),
            resisted: lane.objective.map_or(0, |objective| objective.resisted),
            accepted: lane.accepted,
            visits: lane.visits,
        }
    }

    fn state(&self, lane: usize) -> State {
        self.replicas.state(lane)
    }

    fn lowest_q(&self) -> f64 {
        self.monitor.best as f64 / self.problem.unit
    }

    fn kept(&self) -> Option<(Score, &State)> {
        let (q, state) = self.monitor.kept.as_ref()?;
        let score = Score {
            q: *q as f64 / self.problem.unit,
            objective: self.monitor.kept_measure,
        };
        Some((score, state))
    }

    fn aim(&mut self, Aim { best, penalty }: Aim) {
        self.monitor.best_measure = best;
        self.monitor.penalty = penalty;
    }
}
