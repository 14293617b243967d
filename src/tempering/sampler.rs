//! Runs an ensemble round by round, and changes its λ between rounds as the method demands.

use std::ops::ControlFlow::{self, Continue};

use super::ensemble::Ensemble;
use super::ladder::Ladder;
use super::objective_tuner::ObjectiveTuner;
use super::options::{Scheme, Setup, Tempering};
use super::target::{Hit, Target, Watch};
use super::threads;
use super::tuner::Tuner;
use crate::math::seed::Generator;

// Seconds here are those of `Target::step_seconds`.

/// Less work than this is not worth starting or waking threads for.
const LEAST_PARALLEL_WORK: f64 = 0.001;
/// Threads wait for each other once a round, which costs more than it saves if a pack's round is shorter than this.
const LEAST_PARALLEL_ROUND: f64 = 1e-5;
/// The rounds of the first pass of annealing.
const FIRST_PASS: u64 = 16;

#[derive(Clone)]
enum Schedule {
    Fixed,
    Tuned(Tuner),
    Anneal {
        ladder: Ladder,
        round: u64,
        rounds: u64,
    },
}

/// Is called after each stretch of steps, with its hit, and before the exchanges that may be due.
type AfterSteps<'f, 'a, T, B> =
    dyn FnMut(&Sampler<'a, T>, Option<Hit<<T as Target>::State>>) -> ControlFlow<B> + Send + 'f;

pub struct Sampler<'a, T: Target> {
    pub ensemble: Ensemble<'a, T>,
    schedule: Schedule,
    pub(super) objective_tuner: Option<ObjectiveTuner>,
    round: u64,
    /// Steps of each replica so far.
    pub steps: u64,
    /// Whether a round has had all its steps, but not yet its exchanges.
    pub is_exchange_due: bool,
    /// The threads that share the packs.
    pool: Option<threads::Pool>,
}

impl<'a, T: Target> Sampler<'a, T> {
    /// All replicas start from `state`, or else each from a random one.
    pub fn new(
        options: &Tempering,
        target: &'a T,
        setup: Setup,
        state: Option<T::State>,
        rng: Generator,
        watch: Watch,
    ) -> Self {
        let objective = target.hints().objective;
        let (schedule, lambdas) = match (options.scheme, &options.ladder) {
            (Scheme::Tempering, Some(ladder)) => (Schedule::Fixed, ladder.lambdas(setup.replicas)),
            (Scheme::Tempering, None) if objective.is_some() || target.hints().is_fixed => (
                Schedule::Fixed,
                target.hints().initial.lambdas(setup.replicas),
            ),
            (Scheme::Tempering, None) => {
                let (tuner, lambdas) = Tuner::new(target, setup.replicas, watch);
                (Schedule::Tuned(tuner), lambdas)
            }
            (Scheme::Chain, _) => {
                let lambda = options
                    .lambda
                    .unwrap_or_else(|| target.hints().initial.at(0.5));
                (Schedule::Fixed, vec![lambda])
            }
            (Scheme::Anneal, ladder) => {
                let ladder = ladder.clone().unwrap_or_else(|| target.hints().initial);
                let lambdas = vec![ladder.at(0.0)];
                (
                    Schedule::Anneal {
                        ladder,
                        round: 0,
                        rounds: FIRST_PASS,
                    },
                    lambdas,
                )
            }
        };
        let mut ensemble = match state.or_else(|| target.start().cloned()) {
            Some(state) => Ensemble::new(target, lambdas, &vec![state; setup.replicas], rng, watch),
            None => Ensemble::random(target, lambdas, rng, watch),
        };
        ensemble.measures_log_z = options.measures_log_z && target.profile().samples;
        let moves_ladder = options.scheme == Scheme::Tempering && options.ladder.is_none();
        let tuner = |hints| ObjectiveTuner::new(hints, moves_ladder, setup.round, &mut ensemble);
        Self {
            schedule,
            objective_tuner: objective.map(tuner),
            ..Self::on_fixed_ladder(ensemble, setup.round)
        }
    }

    pub fn on_fixed_ladder(ensemble: Ensemble<'a, T>, round: u64) -> Self {
        Self {
            ensemble,
            schedule: Schedule::Fixed,
            objective_tuner: None,
            round,
            steps: 0,
            is_exchange_due: false,
            pool: None,
        }
    }

    /// A sampler that goes on from here with other random numbers.
    pub fn copy(&self, rng: Generator) -> Self {
        Self {
            schedule: self.schedule.clone(),
            objective_tuner: self.objective_tuner.clone(),
            ..Self::on_fixed_ladder(self.ensemble.copy(rng), self.round)
        }
    }

    /// Whether an automatic ladder is still on its way from a start that was far too cold.
    pub fn is_heating(&self) -> bool {
        matches!(&self.schedule, Schedule::Tuned(tuner) if tuner.is_heating)
    }

    /// Stops adapting an automatic ladder.
    pub fn freeze(&mut self) {
        self.objective_tuner = None;
        if let Schedule::Tuned(_) = self.schedule {
            self.schedule = Schedule::Fixed;
        }
    }

    /// The smallest and largest λ: of the ladder as it stands, or of the whole annealing schedule.
    pub fn lambda_range(&self) -> (f64, f64) {
        let lambdas = match &self.schedule {
            Schedule::Anneal { ladder, .. } => &ladder.0,
            _ => self.ensemble.lambdas(),
        };
        (lambdas[0], lambdas[lambdas.len() - 1])
    }

    /// Runs until each replica has taken `last` steps, or `after_steps` breaks. Exchanges that are due then are left
    /// to [`Sampler::end_round`], or to the next call. The packs are spread over up to `threads()` threads, which do
    /// not change the path of the replicas.
    pub fn run<B: Send>(
        &mut self,
        last: u64,
        threads: &dyn Fn() -> usize,
        after_steps: &mut AfterSteps<'_, 'a, T, B>,
    ) -> ControlFlow<B> {
        // A target may learn from its first step how long a step takes.
        if self.steps == 0 && self.ensemble.target.step_seconds().is_infinite() {
            self.run_rounds(last.min(1), false, after_steps)?;
        }
        let step_seconds = self.ensemble.target.step_seconds();
        let packs = self.ensemble.packs().len();
        let least = (LEAST_PARALLEL_WORK / (packs as f64 * step_seconds)) as u64;
        let round_seconds = self.round as f64 * step_seconds;
        if packs == 1 || last - self.steps <= least || round_seconds < LEAST_PARALLEL_ROUND {
            return self.run_rounds(last, false, after_steps);
        }
        // A short search is over before any thread starts.
        self.run_rounds(
            least.next_multiple_of(self.round).min(last),
            false,
            after_steps,
        )?;
        let threads = threads().min(packs);
        let pool = self
            .pool
            .take()
            .filter(|pool| pool.current_num_threads() == threads);
        // If the system has no threads to spare, this one does the work.
        let Some(pool) = pool.or_else(|| (threads > 1).then(|| threads::pool(threads).ok())?)
        else {
            return self.run_rounds(last, false, after_steps);
        };
        let ending = pool.install(|| self.run_rounds(last, true, after_steps));
        self.pool = Some(pool);
        ending
    }

    fn run_rounds<B>(
        &mut self,
        last: u64,
        is_parallel: bool,
        after_steps: &mut AfterSteps<'_, 'a, T, B>,
    ) -> ControlFlow<B> {
        while self.steps < last {
            self.end_round();
            let target = self.ensemble.target;
            let most = target.steps_between_checks(self.ensemble.rungs());
            let rest_of_round = self.round - self.steps % self.round;
            let steps = rest_of_round.min(most).min(last - self.steps);
            let mut hit = self.ensemble.advance(steps as u32, is_parallel);
            if let Some(hit) = &mut hit {
                hit.step += self.steps;
            }
            self.steps += steps;
            self.is_exchange_due = steps == rest_of_round;
            after_steps(self, hit)?;
        }
        Continue(())
    }

    /// If a round has had its steps, exchanges and moves λ on.
    pub fn end_round(&mut self) {
        if !std::mem::take(&mut self.is_exchange_due) {
            return;
        }
        self.ensemble.exchange();
        if let Some(tuner) = &mut self.objective_tuner {
            tuner.adapt(&mut self.ensemble);
        }
        match &mut self.schedule {
            Schedule::Fixed => {}
            Schedule::Tuned(tuner) => tuner.adapt(&mut self.ensemble),
            Schedule::Anneal {
                ladder,
                round,
                rounds,
            } => {
                *round += 1;
                if *round == *rounds {
                    *round = 0;
                    *rounds *= 2;
                }
                let share = *round as f64 / (*rounds - 1) as f64;
                self.ensemble.set_ladder(vec![ladder.at(share)]);
            }
        }
    }
}
