//! An engine as the target of tempering.

use rand::SeedableRng;

use super::calls::Calls;
use super::engine::Engine;
use super::interface::MOST_LANES;
use super::pack::Pack;
use super::weights::Weights;
use crate::base::objective_value::ObjectiveValue;
use crate::math::seed::Generator;
use crate::problem::{State, score};
use crate::tempering::{Ensemble, GoesOn, Hints, Profile, Score, Target, WarmStart, Watch};

impl Target for Engine {
    type State = State;
    type Pack<'a> = Pack<'a>;

    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn hints(&self) -> Hints {
        self.ladder.hints.clone()
    }

    /// Threads wait for each other once a round. So a ladder of several vectors, which threads can share, gets longer
    /// rounds.
    fn default_round(&self, replicas: usize) -> u64 {
        let is_shared = self.kernel.lanes() > 1 && replicas > MOST_LANES;
        self.ladder.round * if is_shared { 2 } else { 1 }
    }

    fn random_state(&self, rng: &mut Generator) -> State {
        self.problem.random_state(rng)
    }

    fn start(&self) -> Option<&State> {
        self.start.as_ref()
    }

    fn step_seconds(&self) -> f64 {
        let calls = self.kernel.calls();
        calls.map_or(self.profile.step_seconds, Calls::step_seconds)
    }

    /// With a slow function, the time slice that has found the best may not end for long.
    fn so_far(&self, mut best: Score) -> String {
        if let Some(calls) = self.kernel.calls() {
            best.objective = calls.lowest_measure();
        }
        match self.scale {
            Some(scale) => scale.so_far(Some(best.objective).filter(|&own| own < i64::MAX)),
            None => best.to_string(),
        }
    }

    /// The terms are taken to be alike and independent, each with a spread as large as its mean.
    fn spread_of_q(&self, state: &State) -> f64 {
        let problem = &self.problem;
        let q = score::parts(problem, state).iter().sum::<i64>() as f64 / problem.unit;
        q / (problem.terms.len().max(1) as f64).sqrt()
    }

    fn pack(&self, states: &[State], mut rng: Generator, watch: Watch) -> Pack<'_> {
        let (kernel, problem) = (&*self.kernel, &self.problem);
        let costs = self.search_costs().filter(|costs| costs.adapts());
        let weights = costs.map(|costs| {
            Weights::new(
                kernel,
                problem,
                costs,
                self.profile.step_seconds,
                Generator::from_rng(&mut rng),
            )
        });
        Pack::new(kernel, problem, states, rng, watch, weights)
    }

    fn copy_of<'a>(&'a self, pack: &Pack<'a>, mut rng: Generator) -> Pack<'a> {
        if let Some(copy) = pack.copy(rng.clone()) {
            return copy;
        }
        let mut weights = pack.weights.clone();
        if let Some(weights) = &mut weights {
            weights.rng = Generator::from_rng(&mut rng);
        }
        Pack::new(
            &*self.kernel,
            &self.problem,
            &pack.states(),
            rng,
            pack.monitor.watch,
            weights,
        )
    }

    fn redraw<'a>(&'a self, pack: &mut Pack<'a>, lane: usize, rng: &mut Generator) {
        let state = self.random_state(rng);
        if !pack.replicas.set_state(lane, &state) {
            let mut states = pack.states();
            states[lane] = state;
            *pack = self.pack(&states, Generator::from_rng(rng), pack.monitor.watch);
        }
    }

    fn warm_start(
        &self,
        replicas: u64,
        most: u64,
        rng: Generator,
        goes_on: &mut GoesOn,
    ) -> Option<WarmStart<State>> {
        let descent = self.descent.as_ref().filter(|_| self.start.is_none())?;
        let of_ladder = (&*self.kernel, self.profile.kernel);
        Some(descent.run(&self.problem, of_ladder, replicas, most, rng, goes_on))
    }
}

impl Ensemble<'_, Engine> {
    /// The Q on a rung in the problem's whole unit, which is exact however large it is.
    pub fn whole_q(&self, rung: usize) -> i64 {
        let (pack, lane) = self.lane_on(rung);
        pack.monitor.lanes[lane].q
    }

    /// The objective on a rung, if there is one.
    pub fn objective(&self, rung: usize) -> Option<ObjectiveValue> {
        let (pack, lane) = self.lane_on(rung);
        Some(
            self.target
                .scale?
                .value(pack.monitor.lanes[lane].objective?.measure),
        )
    }
}
