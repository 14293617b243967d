//! A model as a target. What a kernel knows of its puzzle is found here by trying the model out.

use itertools::Itertools;
use rand::SeedableRng;

use super::chain::Chain;
use super::definition::Model;
use super::probe::Probe;
use crate::base::error::{Result, fail};
use crate::math::seed::Generator;
use crate::tempering::ladder::Ladder;
use crate::tempering::target::{
    DESCENT_PER_VARIABLE, Hints, MOST_STEPS, Pack, Profile, STEPS_PER_CHECK, Target, Watch,
};

const REPLICAS: usize = 16;
const ROUND: u64 = 2048;
/// The random states from which the scale of Q is taken, each with one move.
const PROBES: usize = 16;

// A quench cools one chain in stages, each by the factor `COOLING`. The ladder of a search starts where fewer than
// `HOT_RISES` of the steps raise Q, and ends where fewer than `COLD_RISES` do. They were chosen once, not tuned.
const COOLING: f64 = 1.4;
const HOT_RISES: f64 = 0.05;
const COLD_RISES: f64 = 0.0005;
const MOST_STAGES: usize = 100;
const STAGE_PER_VARIABLE: usize = 64;

pub struct Adapter<'m, M: Model> {
    model: &'m M,
    profile: Profile,
    /// Of Q in random states.
    spread: f64,
    initial: Ladder,
    /// Only a search sets it.
    pub start: Option<M::State>,
}

impl<'m, M: Model> Adapter<'m, M> {
    /// Fails if the model is seen to contradict itself.
    pub fn new(model: &'m M, goal: f64, rng: &mut Generator) -> Result<Self> {
        if !(1e-12..=1e6).contains(&model.step_seconds()) {
            fail!(
                "Model::step_seconds is {}, and must be from 1e-12 to 1e6",
                model.step_seconds()
            );
        }
        let probes: Vec<_> = (0..PROBES).map(|_| Probe::new(model, rng)).try_collect()?;
        let qs = probes.iter().map(|probe| probe.before).collect_vec();
        let changes = probes.iter().map(|probe| probe.change.abs()).collect_vec();
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        let squares = qs.iter().map(|q| (q - mean(&qs)).powi(2)).collect_vec();
        let hottest = Some(mean(&changes).recip()).filter(|lambda| lambda.is_finite());
        let hottest = hottest.unwrap_or(1.0) / COOLING;
        let size = model.size().max(1);
        for probe in &probes {
            probe.check(mean(&changes), size)?;
        }
        Ok(Self {
            spread: mean(&squares).sqrt(),
            initial: Ladder(vec![hottest, hottest * COOLING]),
            profile: Profile {
                kernel: "model",
                samples: true,
                has_hidden_descent: false,
                descent_steps: DESCENT_PER_VARIABLE * size as u64,
                steps_per_check: STEPS_PER_CHECK,
                lanes: 1,
                default_replicas: REPLICAS,
                step_seconds: model.step_seconds(),
                replica_bytes: size_of::<M::State>() + size_of::<f64>() * size,
                goal,
                size,
            },
            start: None,
            model,
        })
    }

    /// Finds the range of λ for a search, and returns the steps that this took. `may_take` is asked before each
    /// stretch of steps, with the total that they would make.
    pub fn quench(&mut self, rng: &mut Generator, may_take: &mut dyn FnMut(u64) -> bool) -> u64 {
        let state = self.random_state(rng);
        let mut chain = Chain::new(
            self.model,
            state,
            f64::MIN,
            Generator::from_rng(rng),
            Watch::Nothing,
        );
        let stage = (STAGE_PER_VARIABLE * self.profile.size).max(MOST_STEPS as usize) as u64;
        let mut steps = 0;
        let mut hot = self.initial.at(0.0);
        let mut lambda = hot;
        'stages: for _ in 0..MOST_STAGES {
            chain.set_lambda(0, lambda);
            let end = steps + stage;
            let mut rises = 0;
            while steps < end {
                let length = self.steps_between_checks(1).min(end - steps);
                if !may_take(steps + length) {
                    break 'stages;
                }
                chain.advance(length as u32);
                steps += length;
                rises += u64::from(chain.rises);
            }
            match rises as f64 / stage as f64 {
                ..COLD_RISES => break,
                HOT_RISES.. => hot = lambda,
                _ => {}
            }
            lambda *= COOLING;
        }
        self.initial = Ladder(vec![hot.min(lambda / COOLING), lambda]);
        steps
    }
}

impl<M: Model> Target for Adapter<'_, M> {
    type State = M::State;
    type Pack<'a>
        = Chain<'a, M>
    where
        Self: 'a;

    fn profile(&self) -> &Profile {
        &self.profile
    }

    fn hints(&self) -> Hints {
        Hints::new(self.initial.clone())
    }

    fn default_round(&self, _: usize) -> u64 {
        ROUND
    }

    fn random_state(&self, rng: &mut Generator) -> M::State {
        self.model.random_state(rng)
    }

    fn start(&self) -> Option<&M::State> {
        self.start.as_ref()
    }

    fn spread_of_q(&self, _: &M::State) -> f64 {
        self.spread
    }

    fn pack(&self, states: &[M::State], rng: Generator, watch: Watch) -> Chain<'_, M> {
        Chain::new(self.model, states[0].clone(), self.profile.goal, rng, watch)
    }

    fn copy_of<'a>(&'a self, chain: &Chain<'a, M>, rng: Generator) -> Chain<'a, M> {
        self.pack(&[chain.state(0)], rng, chain.watch())
    }

    fn redraw<'a>(&'a self, chain: &mut Chain<'a, M>, _: usize, rng: &mut Generator) {
        let state = self.random_state(rng);
        *chain = self.pack(&[state], Generator::from_rng(rng), chain.watch());
    }
}
