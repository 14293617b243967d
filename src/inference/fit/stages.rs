//! The sampling for a fit: short chains that come near the maximum, then ladders that measure there.

use std::ops::ControlFlow::Continue;
use std::ops::Range;

use super::data::{Data, Points};
use super::importance::{ImportanceSample, Moments};
use crate::base::error::Result;
use crate::inference::stated;
use crate::kernel::Engine;
use crate::math::linear::Vector;
use crate::problem::{Multiplicity, State};
use crate::puzzle::FULL_WEIGHT;
use crate::search::Solver;
use crate::tempering::Budget;
use crate::tempering::sampling::{ColdEnd, Reweighting, Sampling, Segments, Snapshot, Task};
use crate::tempering::{Ensemble, Target};

/// The rounds of a short chain, and how many of them are its burn-in.
const SHORT_ROUNDS: u64 = 96;
const SHORT_BURN_IN: u64 = 32;
/// Newton's step from one short chain to the next is limited, at first to `LONGEST_STEP` standard deviations of
/// the parts. The limit grows by `GROWTH` while steps fall short of the data, and shrinks by `SHRINKING` when one
/// overshoots.
const LONGEST_STEP: f64 = 4.0;
const GROWTH: f64 = 1.3;
const SHRINKING: f64 = 3.0;
/// The short chains end once they are within this many standard deviations of the data.
const NEAR: f64 = 1.0;
const MOST_SHORT_CHAINS: usize = 200;
/// About the most points in the first sample from a ladder.
const FIRST_POINTS: f64 = 1e5;

/// The model at one vector of λ. A ladder has only one λ, so the vector is split into its largest entry, `top`,
/// and a factor for each kind of term.
pub struct Stage<'a> {
    task: &'a Task<'a>,
    data: &'a Data,
    engine: Engine,
    top: f64,
    centre: Vector,
}

/// What ladders measured.
pub struct Measured {
    pub sample: ImportanceSample,
    pub segments: Segments<Points>,
}

impl<'a> Stage<'a> {
    pub fn new(
        solver: &Solver,
        task: &'a Task<'a>,
        data: &'a Data,
        lambda: &Vector,
    ) -> Result<Self> {
        let top = lambda.largest().max(f64::MIN_POSITIVE);
        let factors = Vector::from_iter(
            lambda
                .iter()
                .map(|own| (own / top * FULL_WEIGHT as f64).round()),
        );
        let factor = |kind: &str| factors[data.parameter(kind)] as i64;
        Ok(Self {
            engine: stated::engine(solver, &data.problem, factor)?,
            centre: factors.scaled(top / FULL_WEIGHT as f64),
            task,
            data,
            top,
        })
    }

    pub fn sampling(&self) -> Sampling<'_, Engine> {
        Sampling {
            task: self.task,
            target: &self.engine,
        }
    }

    fn note(
        &self,
        points: &mut Points,
        multiplicity: &Multiplicity,
        ensemble: &Ensemble<Engine>,
        rungs: Range<usize>,
    ) {
        for rung in rungs {
            let state = ensemble.state(rung);
            let point = (self.data.parts(&state), ensemble.whole_q(rung));
            points
                .entry(point)
                .or_default()
                .add(-multiplicity.log(|| state));
        }
    }

    /// Chains that start from the data, which are close to the model where λ is right. `None` if the budget
    /// ends first.
    fn short_chains(&self) -> Result<Option<ImportanceSample>> {
        let sampling = self.sampling();
        let chains = self.data.starts.len();
        self.engine.profile().check_memory(chains)?;
        let mut sampler = sampling.next_sampler(&Snapshot {
            lambdas: vec![self.top; chains],
            states: self.data.starts.clone(),
            goal: 0.0,
        });
        let multiplicity = Multiplicity::new(&self.data.problem);
        let mut points = Points::new();
        let steps = sampling
            .round()
            .saturating_mul(SHORT_ROUNDS * chains as u64);
        let threads = self.task.options.thread_count();
        sampling.spend(
            &mut sampler,
            self.task.left().at_most(steps),
            threads,
            &mut |ensemble| {
                if ensemble.totals.rounds >= SHORT_BURN_IN {
                    self.note(&mut points, &multiplicity, ensemble, 0..chains);
                }
                Continue(())
            },
        );
        let per_level = self.top / self.engine.problem.unit;
        let mut sample = ImportanceSample::new(self.centre.clone());
        sample.add(
            self.data
                .weighted(&points, |level| -per_level * level as f64),
            1.0,
        );
        Ok((sampler.ensemble.totals.rounds == SHORT_ROUNDS).then_some(sample))
    }

    /// Samples the rungs from `first` up, once in `gap` rounds.
    pub fn measure(
        &self,
        snapshot: &Snapshot<State>,
        budget: Budget,
        first: usize,
        gap: u64,
    ) -> Result<Measured> {
        let multiplicity = Multiplicity::new(&self.data.problem);
        let rungs = first..snapshot.lambdas.len();
        let collect = |points: &mut Points, ensemble: &Ensemble<Engine>| {
            if ensemble.totals.rounds.is_multiple_of(gap) {
                self.note(points, &multiplicity, ensemble, rungs.clone());
            }
            Continue(())
        };
        let mut segments = self.sampling().measure(snapshot, budget, &collect)?;
        let mut sample = ImportanceSample::new(self.centre.clone());
        for segment in &mut segments.all {
            // Each segment is weighted by its own Z, so that the jackknife sees their errors too.
            let reweighting = Reweighting::new(&segment.measured, rungs.clone());
            let log_expected = |level| reweighting.log(level as f64 / self.engine.problem.unit);
            let points = self
                .data
                .weighted(&std::mem::take(&mut segment.seen), log_expected);
            sample.add(points, segment.measured.rounds as f64);
        }
        Ok(Measured { sample, segments })
    }

    /// The same weights, with the centre at another multiple of them.
    pub fn centred_at(self, top: f64) -> Self {
        Self {
            centre: self.centre.scaled(top / self.top),
            top,
            ..self
        }
    }

    /// The rounds between samples, if `steps` are to give at most [`FIRST_POINTS`].
    pub fn gap(&self, snapshot: &Snapshot<State>, first: usize, steps: u64) -> u64 {
        let rungs = snapshot.lambdas.len();
        let rounds = steps as f64 / self.sampling().round() as f64 / rungs as f64;
        1 + (rounds * (rungs - first) as f64 / FIRST_POINTS) as u64
    }

    pub fn cold_end(&self) -> ColdEnd {
        ColdEnd::at(self.top)
    }

    /// The first rung within `reach` standard deviations of the last, if the parts have these moments there.
    pub fn first_within(&self, snapshot: &Snapshot<State>, moments: &Moments, reach: f64) -> usize {
        let spread = self
            .centre
            .dot(&moments.covariance().times(&self.centre))
            .sqrt();
        let least = self.top * (1.0 - reach / spread);
        let last = snapshot.lambdas.len() - 1;
        snapshot
            .lambdas
            .partition_point(|&lambda| lambda < least)
            .min(last)
    }
}

/// Newton's method on short chains, from the moments at λ = 0. Returns the first sample that is near the data.
pub fn approach(
    solver: &Solver,
    task: &Task,
    data: &Data,
    random: &Moments,
) -> Result<Option<ImportanceSample>> {
    let mut lambda = Vector::zeros(data.terms.len());
    let mut longest = LONGEST_STEP;
    let mut newton = random.newton();
    let mut last = lambda.clone();
    for _ in 0..MOST_SHORT_CHAINS {
        last = match newton {
            Some((step, length)) => {
                longest = longest.min(length);
                step.scaled(longest / length.max(f64::MIN_POSITIVE))
            }
            // The chains were frozen, so the last step went too far.
            None => last.scaled(if last.dot(&lambda) > 0.0 { -0.5 } else { 0.5 }),
        };
        lambda.add(&last, 1.0);
        let Some(sample) = Stage::new(solver, task, data, &lambda)?.short_chains()? else {
            break;
        };
        let moments = sample.at(&sample.centre);
        newton = moments.newton();
        match &newton {
            Some((_, length)) if *length <= NEAR => return Ok(Some(sample)),
            Some(_) if moments.mean.dot(&last) > 0.0 => longest *= GROWTH,
            _ => longest = (longest / SHRINKING).max(NEAR / 2.0),
        }
    }
    Ok(None)
}
