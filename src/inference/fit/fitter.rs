//! Steers a fit: where and how long it samples, and which estimate it keeps.

use super::data::Data;
use super::importance::{ImportanceSample, Moments};
use super::likelihood::{Maximum, lower_bound};
use super::result::Parameter;
use super::stages::{Measured, Stage, approach};
use crate::base::error::{Result, fail};
use crate::base::message::option::BY_KIND;
use crate::math::linear::Vector;
use crate::search::Solver;
use crate::tempering::sampling::{ColdEnd, Task};

/// The first measurement takes this many times the steps of its pilot. That for a lower bound takes `BOUND_LENGTH`
/// times as many.
const FIRST_LENGTH: u64 = 3;
const BOUND_LENGTH: u64 = 20;
/// Only rungs near the last are used: those whose mean Q is within `REACH` standard deviations of its, plus
/// `REACH_IN_ERRORS` standard errors of the data's mean.
const REACH: f64 = 1.0;
const REACH_IN_ERRORS: f64 = 3.0;
/// Importance sampling is trusted if the maximum lies within this many standard deviations of the sample.
/// Otherwise the ladder moves there, at most `MOST_MOVES` times.
const MOST_DISTANCE: f64 = 0.6;
const MOST_MOVES: usize = 20;
/// The Monte Carlo error that is aimed at, as a share of the standard error.
const AIM: f64 = 0.02;
/// About the most points in an importance sample.
const MOST_POINTS: f64 = 5e5;
/// The second measurement is at most this many times as long as the first.
const MOST_GROWTH: f64 = 1e4;

/// The parameters, if there is an estimate, and why it cannot be relied on.
pub type Estimates = (Option<Vec<Parameter>>, Option<String>);

pub struct Fitter<'a> {
    pub solver: &'a Solver,
    pub task: &'a Task<'a>,
    pub data: &'a Data,
}

/// An importance sample, and the maximum that it gives.
struct Attempt {
    sample: ImportanceSample,
    maximum: Maximum,
    doubt: Option<String>,
}

impl Fitter<'_> {
    /// `random` are the moments at λ = 0.
    pub fn maximum(&self, random: &Moments) -> Result<Estimates> {
        let Some(near) = approach(self.solver, self.task, self.data, random)? else {
            return Ok((None, Some("the chains did not come near the data".into())));
        };
        let mut moments = near.at(&near.centre);
        let mut lambda = near.centre.clone();
        let mut best = self.attempt(
            near,
            Some("no ladder has confirmed the first, short chains".into()),
        );
        for _ in 0..MOST_MOVES {
            let Some((step, length)) = moments.newton() else {
                break;
            };
            lambda.add(&step, length.max(1.0).recip());
            let stage = Stage::new(self.solver, self.task, self.data, &lambda)?;
            match self.measure(&stage, &moments, &mut best)? {
                Some(far) => moments = far,
                None => break,
            }
        }
        let Some(best) = best else {
            return Ok((None, Some("the chains found no maximum".into())));
        };
        let parameter = |(index, &term)| {
            best.maximum
                .parameter(&best.sample, self.data.grids, index, term)
        };
        let parameters = self.data.terms.iter().enumerate().map(parameter).collect();
        Ok((Some(parameters), best.doubt))
    }

    fn attempt(&self, sample: ImportanceSample, doubt: Option<String>) -> Option<Attempt> {
        Some(Attempt {
            maximum: Maximum::of(&sample, self.data.grids)?,
            sample,
            doubt,
        })
    }

    /// Measures on a ladder that ends at the stage's λ, and updates `best`. If the maximum turns out to be far
    /// from there, it returns the moments that it found, from which the caller takes another step.
    fn measure(
        &self,
        stage: &Stage,
        expected: &Moments,
        best: &mut Option<Attempt>,
    ) -> Result<Option<Moments>> {
        let task = self.task;
        let pilot = stage.sampling().pilot(stage.cold_end(), task.left())?;
        let snapshot = &pilot.snapshot;
        let reach = REACH + REACH_IN_ERRORS / (self.data.grids as f64).sqrt();
        let first = stage.first_within(snapshot, expected, reach);
        let steps = FIRST_LENGTH.saturating_mul(pilot.steps);
        let gap = stage.gap(snapshot, first, steps);
        let began = task.seconds();
        let Measured { sample, segments } =
            stage.measure(snapshot, task.left().at_most(steps), first, gap)?;
        let seconds = task.seconds() - began;

        let doubt = segments.lack_of_mixing();
        let moments = sample.at(&sample.centre);
        let is_near = moments
            .newton()
            .is_some_and(|(_, length)| length <= MOST_DISTANCE);
        if doubt.is_some() {
            let unmixed = is_near.then(|| self.attempt(sample, None)).flatten();
            *best = unmixed
                .or(best.take())
                .map(|best| Attempt { doubt, ..best });
            return Ok(None);
        }
        if !is_near {
            return Ok(Some(moments));
        }
        let Some(found) = self.attempt(sample, None) else {
            return self.no_maximum();
        };

        let shares = Vector::from_iter(
            found
                .maximum
                .mc_se
                .iter()
                .zip(found.maximum.se.iter())
                .map(|(mc_se, se)| mc_se / se),
        );
        let left = task.left();
        let wanted = (shares.largest() / AIM).powi(2).min(MOST_GROWTH);
        let by_time = left.time.as_secs_f64() / seconds;
        let by_steps = left.steps.map(|left| left as f64 / steps as f64);
        let growth = wanted.min(by_time).min(by_steps.unwrap_or(f64::MAX));
        let points = found.sample.points() as f64 * growth;
        let rounds = segments.pooled(None).rounds;
        *best = Some(found);
        if growth > 1.0 {
            let gap = (gap as f64 * points / MOST_POINTS).ceil() as u64;
            let longer = stage.measure(
                snapshot,
                left.at_most((steps as f64 * growth) as u64),
                first,
                gap,
            )?;
            // An interrupt may have left it the worse of the two.
            if longer.segments.lack_of_mixing().is_none()
                && longer.segments.pooled(None).rounds > rounds
            {
                *best = self.attempt(longer.sample, None).or(best.take());
            }
        }
        Ok(None)
    }

    fn no_maximum<T>(&self) -> Result<T> {
        let cause = "the likelihood has no maximum, as the grids are at the edge of what";
        match self.data.terms.len() {
            1 => fail!("{cause} Q was seen to be"),
            _ => fail!(
                "{cause} the parts of Q were seen to be; give more grids, or leave out {BY_KIND}"
            ),
        }
    }

    /// For data that are all solutions.
    pub fn bound(&self) -> Result<Estimates> {
        let stage = Stage::new(self.solver, self.task, self.data, &Vector::from_iter([1.0]))?;
        let pilot = stage.sampling().pilot(ColdEnd::Zero, self.task.left())?;
        let snapshot = &pilot.snapshot;
        let stage = stage.centred_at(snapshot.lambdas[snapshot.lambdas.len() - 1]);
        let steps = BOUND_LENGTH.saturating_mul(pilot.steps);
        let gap = stage.gap(snapshot, 0, FIRST_LENGTH.saturating_mul(pilot.steps));
        let Measured { sample, segments } =
            stage.measure(snapshot, self.task.left().at_most(steps), 0, gap)?;
        Ok(
            match lower_bound(&sample, self.data.grids, self.data.terms[0]) {
                Some(bound) => (
                    Some(vec![bound]),
                    segments.lack_of_mixing().or(segments.lack_of_visits()),
                ),
                None => (None, Some("the chains saw no solution themselves".into())),
            },
        )
    }
}
