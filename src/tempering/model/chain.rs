//! The Metropolis-Hastings chain on a model: a pack with one lane.

use rand::RngExt;

use super::definition::Model;
use crate::math::seed::Generator;
use crate::math::statistics::is_below_exp;
use crate::tempering::kept::Score;
use crate::tempering::target::{Hit, Pack, Reading, Watch};

/// Q is kept up to date by adding its changes. To keep rounding errors small, it is worked out from scratch after this
/// many accepted moves for each variable.
const MOVES_PER_REFRESH: usize = 64;
/// It is also worked out whenever it comes this near to the goal, as a share of the largest change so far.
const NEAR_GOAL: f64 = 1e-9;

pub struct Chain<'a, M: Model> {
    model: &'a M,
    rng: Generator,
    state: M::State,
    q: f64,
    lambda: f64,
    moves_since_refresh: usize,
    largest_change: f64,
    /// `None` unless the chain searches.
    search: Option<LowPoint<M::State>>,
    /// Of the last call: the moves that were accepted, and those of them that raised Q.
    accepted: u32,
    pub rises: u32,
}

/// How low a search has come.
struct LowPoint<S> {
    goal: f64,
    lowest_q: f64,
    /// `None` while the chain stands at the lowest Q. A state is then cloned only when the chain leaves it upwards.
    lowest: Option<S>,
}

impl<'a, M: Model> Chain<'a, M> {
    pub fn new(model: &'a M, state: M::State, goal: f64, rng: Generator, watch: Watch) -> Self {
        let q = model.q(&state);
        Self {
            search: (watch == Watch::FirstHit).then_some(LowPoint {
                goal,
                lowest_q: q,
                lowest: None,
            }),
            lambda: 0.0,
            moves_since_refresh: 0,
            largest_change: 0.0,
            accepted: 0,
            rises: 0,
            model,
            rng,
            state,
            q,
        }
    }

    pub fn watch(&self) -> Watch {
        self.search
            .as_ref()
            .map_or(Watch::Nothing, |_| Watch::FirstHit)
    }

    /// Returns whether the move was accepted.
    fn step(&mut self) -> bool {
        let proposed = self.model.propose(&self.state, &mut self.rng);
        let change = self.model.change(&self.state, &proposed);
        let log_ratio = match change < f64::INFINITY {
            true => self.model.log_hastings_ratio(&self.state, &proposed),
            false => f64::NEG_INFINITY,
        };
        let is_sure = change <= 0.0 && log_ratio >= 0.0;
        if !is_sure && !is_below_exp(self.rng.random(), self.lambda * change - log_ratio) {
            return false;
        }
        if change > 0.0 {
            self.rises += 1;
            if let Some(search) = &mut self.search {
                search.lowest.get_or_insert_with(|| self.state.clone());
            }
        }
        self.model.apply(&mut self.state, proposed);
        self.q += change;
        self.accepted += 1;
        self.largest_change = self.largest_change.max(change.abs());
        self.moves_since_refresh += 1;
        if self.moves_since_refresh >= MOVES_PER_REFRESH * self.model.size() {
            self.moves_since_refresh = 0;
            self.q = self.model.q(&self.state);
        }
        true
    }

    /// Notes a new lowest Q, and returns whether that is a hit.
    fn note_q(&mut self) -> bool {
        let Some(search) = &mut self.search else {
            return false;
        };
        let is_near_goal = self.q <= search.goal + NEAR_GOAL * self.largest_change;
        if is_near_goal {
            self.q = self.model.q(&self.state);
        }
        if self.q < search.lowest_q {
            search.lowest_q = self.q;
            search.lowest = None;
        }
        self.q <= search.goal
    }
}

impl<M: Model> Pack for Chain<'_, M> {
    type State = M::State;

    fn set_lambda(&mut self, _: usize, lambda: f64) {
        self.lambda = lambda;
    }

    fn advance(&mut self, steps: u32) -> Option<Hit<M::State>> {
        self.accepted = 0;
        self.rises = 0;
        let step = (1..=steps).find(|_| self.step() && self.note_q())?;
        Some(Hit {
            step: step.into(),
            replica: 0,
            state: self.state.clone(),
        })
    }

    fn reading(&self, _: usize) -> Reading {
        Reading {
            q: self.q,
            cost: self.q,
            accepted: self.accepted,
            moved: 0,
            resisted: 0,
            visits: 0,
        }
    }

    fn state(&self, _: usize) -> M::State {
        self.state.clone()
    }

    fn lowest_q(&self) -> f64 {
        self.search
            .as_ref()
            .map_or(self.q, |search| search.lowest_q)
    }

    fn kept(&self) -> Option<(Score, &M::State)> {
        let search = self.search.as_ref()?;
        let state = search.lowest.as_ref().unwrap_or(&self.state);
        Some((Score::of_q(search.lowest_q), state))
    }
}
