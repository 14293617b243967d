//! From an importance sample to estimates: the maximum of the likelihood, and its profile in each parameter.

use std::f64::consts::SQRT_2;

use itertools::Itertools;

use super::importance::{ImportanceSample, Moments};
use super::result::Parameter;
use crate::base::limits;
use crate::math::linear::Vector;
use crate::math::statistics::Z;
use crate::math::statistics::jackknife_se;

/// Newton's method has converged when its step has a smaller squared length than this, in standard deviations. If
/// the maximum is at infinity, its steps never get that small.
const TOLERANCE: f64 = 1e-12;
const MOST_ITERATIONS: usize = 30;

/// The profile likelihood is followed outwards from the maximum, in steps of at most `PROFILE_STEP` standard
/// errors. It ends where the root of the deviance passes `PROFILE_END`, which is well beyond the 1.96 of a 95%
/// interval.
const PROFILE_STEP: f64 = 0.25;
const PROFILE_END: f64 = 3.0;
const MOST_PROFILE_STEPS: usize = 100;
/// The points of a confidence curve for each step.
const CURVE_POINTS: u32 = 4;

/// The confidence of a lower bound, and the points of its curve.
const CONFIDENCE: f64 = 0.95;
const BOUND_POINTS: u32 = 40;
/// At this λ only the points with Q = 0 count.
const INFINITE_LAMBDA: f64 = 1e9;
const BISECTIONS: usize = 70;

/// The maximum-likelihood λ.
pub struct Maximum {
    pub lambda: Vector,
    pub se: Vector,
    pub mc_se: Vector,
}

impl Maximum {
    /// `None` if the data lie at the edge of the sample, so that the likelihood has no maximum.
    pub fn of(sample: &ImportanceSample, grids: usize) -> Option<Self> {
        let scale = sample.at(&sample.centre).covariance();
        let mut lambda = sample.centre.clone();
        for _ in 0..MOST_ITERATIONS {
            let (step, length) = sample.at(&lambda).newton()?;
            lambda.add(&step, length.max(1.0).recip());
            if step.dot(&scale.times(&step)) < TOLERANCE {
                return Self::at(sample, grids, lambda);
            }
        }
        None
    }

    fn at(sample: &ImportanceSample, grids: usize, lambda: Vector) -> Option<Self> {
        let inverse = sample.at(&lambda).inverse()?;
        let shift = |without: &Moments| inverse.times(&without.mean);
        let shifts = sample.jackknife(&lambda).iter().map(shift).collect_vec();
        let mc_se =
            |index: usize| jackknife_se(&shifts.iter().map(|shift| shift[index]).collect_vec());
        Some(Self {
            se: (0..lambda.len())
                .map(|index| (inverse[index][index] / grids as f64).sqrt())
                .collect(),
            mc_se: (0..lambda.len()).map(mc_se).collect(),
            lambda,
        })
    }

    /// Its interval is where the profile likelihood is not rejected at 5%.
    pub fn parameter(
        &self,
        sample: &ImportanceSample,
        grids: usize,
        index: usize,
        term: &'static str,
    ) -> Parameter {
        let [below, above] = [-1.0, 1.0].map(|way| self.profile(sample, grids as f64, index, way));
        let between = |(a, b): (&(f64, f64), &(f64, f64)), share: f64| {
            (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1))
        };
        let end = |profile: &[(f64, f64)]| {
            let (a, b) = profile.iter().tuple_windows().find(|(_, b)| b.1 >= Z)?;
            Some(between((a, b), (Z - a.1) / (b.1 - a.1)).0)
        };
        let mut curve = Vec::new();
        for two in below.iter().rev().chain(&above).tuple_windows() {
            for point in 0..CURVE_POINTS {
                let (lambda, root) = between(two, f64::from(point) / f64::from(CURVE_POINTS));
                curve.push((lambda, libm::erf(root / SQRT_2)));
            }
        }
        Parameter {
            term,
            lambda: self.lambda[index],
            se: self.se[index],
            low: end(&below).unwrap_or(f64::NAN),
            high: end(&above).unwrap_or(f64::NAN),
            mc_se: self.mc_se[index],
            curve,
        }
    }

    /// One parameter's values from the maximum outwards, each with the root of its deviance.
    fn profile(
        &self,
        sample: &ImportanceSample,
        grids: f64,
        index: usize,
        way: f64,
    ) -> Vec<(f64, f64)> {
        let least = sample.at(&self.lambda).log_total;
        let mut lambda = self.lambda.clone();
        let mut profile = Vec::new();
        while profile.len() < MOST_PROFILE_STEPS {
            let moments = sample.at(&lambda);
            let Some(inverse) = moments.inverse() else {
                break;
            };
            // The profile follows a ridge, on which the other parameters are at their best. Newton's step, less
            // its part along the ridge, leads back to it.
            let ridge = inverse[index].scaled(inverse[index][index].recip());
            let mut back = inverse.times(&moments.mean);
            back.add(&ridge, -back[index]);
            let loss = moments.log_total - least - back.dot(&moments.mean) / 2.0;
            let root = (2.0 * grids * loss).max(0.0).sqrt();
            profile.push((lambda[index], root));
            if root > PROFILE_END {
                break;
            }
            let se = (inverse[index][index] / grids).sqrt().min(self.se[index]);
            lambda.add(&back, 1.0);
            lambda.add(&ridge, way * PROFILE_STEP * se);
        }
        profile
    }
}

/// For data that are all solutions: the λ at which such data have a chance of 5%. `None` if the sample lacks
/// solutions, or has nothing else.
pub fn lower_bound(
    sample: &ImportanceSample,
    grids: usize,
    term: &'static str,
) -> Option<Parameter> {
    let one = |lambda: f64| Vector::from_iter([lambda]);
    let solutions = sample.at(&one(INFINITE_LAMBDA));
    let has_both = solutions.mean[0] == 0.0 && sample.at(&one(0.0)).mean[0] > 0.0;
    if !has_both {
        return None;
    }
    let bound = |confidence: f64| {
        let log_total = solutions.log_total - libm::log(1.0 - confidence) / grids as f64;
        let mut low = -limits::LAMBDA;
        let mut high = limits::LAMBDA;
        for _ in 0..BISECTIONS {
            let middle = (low + high) / 2.0;
            if sample.at(&one(middle)).log_total > log_total {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    };
    let low = bound(CONFIDENCE);
    let slope = sample.at(&one(low)).mean[0];
    let shift =
        |(all, solutions): (Moments, Moments)| (all.log_total - solutions.log_total) / slope;
    let shifts = sample
        .jackknife(&one(low))
        .into_iter()
        .zip(sample.jackknife(&one(INFINITE_LAMBDA)));
    let confidences = (1..BOUND_POINTS)
        .rev()
        .map(|point| f64::from(point) / f64::from(BOUND_POINTS));
    Some(Parameter {
        term,
        lambda: f64::INFINITY,
        se: f64::NAN,
        low,
        high: f64::INFINITY,
        mc_se: jackknife_se(&shifts.map(shift).collect_vec()),
        curve: confidences
            .map(|confidence| (bound(confidence), confidence))
            .collect(),
    })
}
