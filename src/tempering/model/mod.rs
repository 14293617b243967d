//! Tempering for a model of the user's own. An `adapter` makes a target of it, and the rest is as for any other.

mod adapter;
mod chain;
mod definition;
mod probe;
mod results;

use std::ops::ControlFlow::Continue;

use itertools::Itertools;

use super::clock::{Clock, KeepGoing};
use super::options::Tempering;
use super::sampling::{ColdEnd, DrawCounter, Drawing, Sampling, Task, more_budget};
use super::search::{Search, Subsearch};
use crate::base::error::{Error, Result, fail};
use crate::base::limits;
use crate::base::message::message;
use crate::base::message::option::{DRAWS, LADDER, LAMBDA};
use crate::base::observer::{Observer, reporting_to};
use crate::math::seed;
use crate::math::statistics::jackknife_se;
use adapter::Adapter;
pub use definition::Model;
pub use results::{Draws, LogZ, Lowest};

/// The random stream with which a model is tried out. Ladders count theirs up from 0.
const PROBE_STREAM: u64 = u64::MAX / 2;
/// Finding the range of λ may take one step in this many of the budget.
const STEPS_PER_QUENCH_STEP: u64 = 4;

impl Tempering {
    /// Searches until Q is at most `goal`, or the budget ends. With a goal of minus infinity it spends the whole budget
    /// on the lowest Q.
    ///
    /// Fails if an option is out of range, or the model is seen to contradict itself.
    pub fn search<M: Model>(
        &self,
        model: &M,
        goal: f64,
        observer: &dyn Observer,
    ) -> Result<Lowest<M::State>, Error> {
        self.validate()?;
        if goal.is_nan() {
            fail!("the goal must be a number");
        }
        let keep_going = reporting_to(observer);
        self.search_with(
            model,
            goal,
            self.seed_or_draw(),
            &mut Clock::start(self),
            &keep_going,
        )
    }

    /// The same as a part of a longer run, which has the seed and the clock.
    pub(crate) fn search_with<M: Model>(
        &self,
        model: &M,
        goal: f64,
        seed: u64,
        clock: &mut Clock,
        keep_going: &KeepGoing,
    ) -> Result<Lowest<M::State>> {
        let rng = &mut seed::stream(seed, PROBE_STREAM);
        let mut adapter = Adapter::new(model, goal, rng)?;
        adapter.start = model.start_state();
        let start_q = adapter.start.as_ref().map(|start| model.q(start));
        if let Some(q) = start_q.filter(|q| !q.is_finite()) {
            fail!("Model::q is {q} for Model::start_state, and must be finite");
        }
        let mut quench_steps = 0;
        if self.ladder.is_none() && start_q.is_none_or(|q| q > goal) {
            let most = self.max_steps.unwrap_or(u64::MAX) / STEPS_PER_QUENCH_STEP;
            let report =
                |clock: &Clock| clock.report(keep_going, 0, format_args!("finding the range of λ"));
            quench_steps =
                adapter.quench(rng, &mut |steps| steps <= most && clock.has_time(report));
        }

        let options = Self {
            max_steps: self.max_steps.map(|most| most - quench_steps),
            ..self.clone()
        };
        let mut search = Search::new(&options, seed, clock, keep_going);
        search.open(Subsearch::new(&options, &adapter)?);
        let searched = search.finish(&[]);
        let is_hit = searched.found.is_some();
        let found = searched.found.map(|found| found.state);
        let lowest = found.or(searched.best.map(|(_, kept)| kept.state));
        // Rounding in the sum of changes can make a state seem lower than the start.
        let state = lowest
            .filter(|state| start_q.is_none_or(|q| model.q(state) <= q))
            .or_else(|| adapter.start.clone())
            .unwrap_or_else(|| model.random_state(rng));
        let diagnostics = searched
            .samplers
            .first()
            .map(|sampler| sampler.ensemble.diagnostics());
        let (steps, copies) = (quench_steps + searched.steps, searched.copies);
        drop(searched.samplers);
        Ok(Lowest {
            q: model.q(&state),
            diagnostics: diagnostics.unwrap_or_default(),
            seconds: clock.seconds(),
            state,
            is_hit,
            copies,
            seed,
            steps,
        })
    }

    /// Makes independent draws from exp(−λQ), for a λ of 0 or more.
    ///
    /// Nothing is drawn unless the ladder mixes within the budget. Without a budget it has 30 seconds for that, and
    /// the draws then take as long as they need. Fails as [`Tempering::search`], and for a fixed ladder.
    pub fn draw<M: Model>(
        &self,
        model: &M,
        lambda: f64,
        draws: u64,
        observer: &dyn Observer,
    ) -> Result<Draws<M::State>, Error> {
        if draws == 0 {
            fail!("{DRAWS} must be at least 1");
        }
        let counter = DrawCounter::new(observer, draws);
        let task = Task::new(self, &counter, "drawing")?;
        let target = &adapter_to(lambda, model, &task)?;
        let sampling = Sampling {
            task: &task,
            target,
        };
        let mut states = Vec::new();
        let (steps, doubt) = match Drawing::new(sampling, ColdEnd::at(lambda), &|_| 0.0, draws)? {
            Ok(drawing) => {
                let totals = drawing.draw(draws, &counter, |state| {
                    states.push(state);
                    Ok(())
                })?;
                let shortfall = || {
                    let made = states.len();
                    message!(
                        "the work ended after {made} of {draws} draws; {}",
                        more_budget()
                    )
                };
                let is_short = (states.len() as u64) < draws;
                (totals.steps, totals.doubt.or(is_short.then(shortfall)))
            }
            Err(doubt) => (task.steps(), Some(doubt)),
        };
        Ok(Draws {
            seed: task.seed,
            seconds: task.seconds(),
            states,
            doubt,
            steps,
        })
    }

    /// Estimates the log of the normalising constant at a λ of 0 or more, by stepping stones from λ = 0.
    ///
    /// It uses the whole budget. A seed repeats it under [`Tempering::max_steps`]. Fails as [`Tempering::draw`].
    pub fn log_z<M: Model>(
        &self,
        model: &M,
        lambda: f64,
        observer: &dyn Observer,
    ) -> Result<LogZ, Error> {
        let task = Task::new(self, observer, "log Z")?;
        let target = &adapter_to(lambda, model, &task)?;
        let sampling = Sampling {
            task: &task,
            target,
        };
        let pilot = sampling.pilot(ColdEnd::at(lambda), task.left())?;
        let segments =
            sampling.measure(&pilot.snapshot, task.left(), &|_: &mut (), _| Continue(()))?;
        let top = pilot.snapshot.lambdas.len() - 1;
        let estimate = |left_out| segments.pooled(left_out).log_z()[top];
        let without_each = (0..segments.all.len())
            .map(Some)
            .map(estimate)
            .collect_vec();
        let lack = segments.lack_of_mixing();
        Ok(LogZ {
            estimate: estimate(None),
            se: jackknife_se(&without_each),
            diagnostics: segments.diagnostics(lack.is_none()),
            doubt: lack.map(|lack| message!("{lack}; {}", more_budget())),
            seed: task.seed,
            steps: task.steps(),
            seconds: task.seconds(),
        })
    }
}

/// For a ladder from 0 to `lambda`.
fn adapter_to<'m, M: Model>(lambda: f64, model: &'m M, task: &Task) -> Result<Adapter<'m, M>> {
    if !(0.0..=limits::LAMBDA).contains(&lambda) {
        fail!(
            "{LAMBDA} must be from 0 to {:e}; for a negative one, negate Q",
            limits::LAMBDA
        );
    }
    if task.options.ladder.is_some() {
        fail!("the ladder to {LAMBDA} is found for the model; leave out {LADDER}");
    }
    Adapter::new(
        model,
        f64::NEG_INFINITY,
        &mut seed::stream(task.seed, PROBE_STREAM),
    )
}
