//! One copy of a subsearch's ladder. It shares nothing with the others, so any thread can run its next time slice.

use std::ops::ControlFlow::{self, Break, Continue};

use super::subsearch::Subsearch;
use crate::math::seed;
use crate::tempering::kept::{Kept, Score};
use crate::tempering::options::Tempering;
use crate::tempering::sampler::Sampler;
use crate::tempering::target::{GoesOn, Hit, Pack, Target, Watch};

/// Each restart moves on by this many random streams. That is more than there are copies, so none shares a stream.
const STREAMS_PER_START: u64 = 1 << 32;

/// A state at the goal, and the replica that found it.
pub struct Found<S> {
    pub state: S,
    /// Its [`Score::objective`].
    pub objective: i64,
    pub lambda: f64,
    pub kernel: &'static str,
}

/// Why a time slice ended early.
pub enum EarlyEnd<S> {
    Hit(Found<S>),
    CalledOff,
}

pub struct LadderCopy<'a, T: Target> {
    pub subsearch: Subsearch<'a, T>,
    options: &'a Tempering,
    seed: u64,
    stream: u64,
    /// `None` before its first time slice.
    pub sampler: Option<Sampler<'a, T>>,
    /// The steps of the current time slice, over all replicas.
    pub steps: u64,
    /// The lowest Q, also of earlier starts.
    pub lowest_q: f64,
    /// The best state of those.
    pub kept: Option<Kept<T::State>>,
    patience: Patience,
}

/// A ladder can get stuck in a region that holds no state at the goal. So one that comes no lower within some steps
/// starts afresh, if its subsearch allows. The number of those steps doubles at each test.
#[derive(Clone, Copy)]
struct Patience {
    /// In steps of each replica.
    length: u64,
    left: u64,
    lowest_q_before: f64,
}

impl<'a, T: Target> LadderCopy<'a, T> {
    /// `number` tells it from the other copies of the search.
    pub fn new(
        options: &'a Tempering,
        subsearch: Subsearch<'a, T>,
        seed: u64,
        number: usize,
    ) -> Self {
        let of_each = |steps: u64| steps / subsearch.setup.replicas as u64;
        let length = subsearch.patience.map_or(u64::MAX, of_each);
        Self {
            subsearch,
            options,
            seed,
            stream: number as u64,
            sampler: None,
            steps: 0,
            lowest_q: f64::MAX,
            kept: None,
            patience: Patience {
                length,
                left: length,
                lowest_q_before: f64::MAX,
            },
        }
    }

    /// A further copy, which goes on from where this one stands.
    pub fn copy(&self, number: usize) -> Self {
        let stream = number as u64;
        let copy = |own: &Sampler<'a, T>| own.copy(seed::stream(self.seed, stream));
        Self {
            sampler: self.sampler.as_ref().map(copy),
            stream: stream + STREAMS_PER_START,
            kept: None,
            patience: Patience {
                lowest_q_before: f64::MAX,
                ..self.patience
            },
            ..*self
        }
    }

    /// Takes `length` steps, which are a multiple of the replicas, with its packs on up to `threads()` threads.
    pub fn run(
        &mut self,
        length: u64,
        threads: &dyn Fn() -> usize,
        goes_on: &mut GoesOn,
    ) -> ControlFlow<EarlyEnd<T::State>> {
        let replicas = self.subsearch.setup.replicas as u64;
        self.steps = 0;
        loop {
            if self.sampler.is_none() {
                self.start(length - self.steps, goes_on)?;
            }
            let steps = ((length - self.steps) / replicas).min(self.patience.left);
            self.advance(steps, threads, goes_on)?;
            self.patience.left -= steps;
            if self.steps == length {
                return Continue(());
            }
            self.restart_if_trapped();
        }
    }

    fn restart_if_trapped(&mut self) {
        let lowest_q = self
            .sampler
            .as_ref()
            .map_or(f64::MAX, |sampler| sampler.ensemble.lowest_q);
        let is_trapped = lowest_q == self.patience.lowest_q_before;
        let length = self.patience.length.saturating_mul(2);
        self.patience = Patience {
            length,
            left: length,
            lowest_q_before: if is_trapped { f64::MAX } else { lowest_q },
        };
        if is_trapped {
            self.sampler = None;
        }
    }

    /// Starts its replicas. A warm start may take `most` steps.
    fn start(&mut self, most: u64, goes_on: &mut GoesOn) -> ControlFlow<EarlyEnd<T::State>> {
        let Subsearch { target, setup, .. } = self.subsearch;
        let warm_rng = seed::stream(self.seed, !self.stream);
        let goes_on = &mut |steps, q: f64| goes_on(self.steps + steps, q.min(self.lowest_q));
        let warm_start = target.warm_start(setup.replicas as u64, most, warm_rng, goes_on);
        let state = warm_start.as_ref().map(|warm| warm.state.clone());
        let rng = seed::stream(self.seed, self.stream);
        self.stream += STREAMS_PER_START;
        let sampler = Sampler::new(self.options, target, setup, state, rng, Watch::FirstHit);
        let sampler = self.sampler.insert(sampler);
        self.lowest_q = self.lowest_q.min(sampler.ensemble.lowest_q);
        if let Some(warm) = warm_start {
            self.steps += warm.steps;
            self.lowest_q = self.lowest_q.min(warm.lowest_q);
            if warm.lowest_q <= target.profile().goal {
                return Break(EarlyEnd::Hit(Found {
                    state: warm.state,
                    objective: i64::MAX,
                    lambda: warm.lambda,
                    kernel: warm.kernel,
                }));
            }
        }
        match sampler.ensemble.hit_at_start() {
            Some(hit) => Break(end_at(hit, sampler)),
            None => Continue(()),
        }
    }

    /// Takes `steps` steps in each replica.
    fn advance(
        &mut self,
        steps: u64,
        threads: &dyn Fn() -> usize,
        goes_on: &mut GoesOn,
    ) -> ControlFlow<EarlyEnd<T::State>> {
        let Some(sampler) = &mut self.sampler else {
            return Continue(());
        };
        if !goes_on(self.steps, self.lowest_q) {
            return Break(EarlyEnd::CalledOff);
        }
        let replicas = self.subsearch.setup.replicas as u64;
        let steps_before = self.steps;
        let first = sampler.steps;
        let ending = sampler.run(first + steps, threads, &mut |sampler, hit| {
            let reached = hit.as_ref().map_or(sampler.steps, |hit| hit.step);
            self.steps = steps_before + replicas * (reached - first);
            self.lowest_q = self.lowest_q.min(sampler.ensemble.lowest_q);
            match hit {
                Some(hit) => Break(end_at(hit, sampler)),
                None if goes_on(self.steps, self.lowest_q) => Continue(()),
                None => Break(EarlyEnd::CalledOff),
            }
        });
        sampler.ensemble.offer_kept(&mut self.kept);
        ending?;
        sampler.end_round();
        Continue(())
    }

    /// A pack may have passed its lowest state without a copy. So at the end, the replicas count too.
    pub fn keep_lowest_replica(&mut self) {
        if let Some(Sampler { ensemble, .. }) = &self.sampler {
            let rung = ensemble.lowest_rung();
            let score = Score::of_q(ensemble.q(rung));
            Kept::offer(&mut self.kept, score, || ensemble.state(rung));
        }
    }
}

fn end_at<T: Target>(hit: Hit<T::State>, sampler: &Sampler<T>) -> EarlyEnd<T::State> {
    // A pack stops at its hit, which is then the best that it has kept.
    let pack = &sampler.ensemble.packs()[hit.replica / sampler.ensemble.target.profile().lanes];
    EarlyEnd::Hit(Found {
        state: hit.state,
        objective: pack.kept().map_or(i64::MAX, |(score, _)| score.objective),
        lambda: sampler.ensemble.lambda_of(hit.replica),
        kernel: sampler.ensemble.target.profile().kernel,
    })
}
