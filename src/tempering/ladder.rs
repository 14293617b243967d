//! Ladders of λ: as users give them, and spaced for equal rejection rates.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;

use crate::base::error::{Error, Result, fail, quoted};
use crate::base::limits;
use crate::base::message::option::{LADDER, LAMBDA};

/// Before the rungs are spaced, each rejection rate is raised by this share of their mean, plus the second
/// constant. Otherwise two rungs could fall together where no exchange was rejected.
const FLOOR_SHARE: f64 = 0.05;
const LEAST_FLOOR: f64 = 1e-6;

/// A ladder's two ends, or every rung.
#[derive(Debug, Clone, PartialEq)]
pub struct Ladder(pub Vec<f64>);

impl Ladder {
    /// From `centre / spread` to `centre × spread`.
    pub fn around(centre: f64, spread: f64) -> Self {
        Self(vec![centre / spread, centre * spread])
    }

    pub fn check(&self) -> Result<()> {
        let lambdas = &self.0;
        if !(2..=limits::REPLICAS).contains(&lambdas.len()) {
            fail!(
                "{LADDER} takes LO:HI, or up to {} rungs as L1:L2:L3; for one λ use {LAMBDA}",
                limits::REPLICAS
            );
        }
        if !lambdas
            .iter()
            .all(|lambda| (0.0..=limits::LAMBDA).contains(lambda))
        {
            fail!(
                "each λ of {LADDER} must be from 0 to {:e}; only {LAMBDA} may be negative",
                limits::LAMBDA
            );
        }
        if !lambdas.is_sorted_by(|a, b| a < b) {
            fail!("{LADDER} {self} does not rise; write the smallest λ first, and each once");
        }
        Ok(())
    }

    /// The number of rungs, if all are spelled out.
    pub fn rungs(&self) -> Option<usize> {
        (self.0.len() > 2).then_some(self.0.len())
    }

    pub fn lambdas(&self, rungs: usize) -> Vec<f64> {
        if self.0.len() == rungs {
            self.0.clone()
        } else {
            (0..rungs)
                .map(|i| self.at(i as f64 / (rungs - 1) as f64))
                .collect()
        }
    }

    /// The λ at a `share` of the way up. Between rungs it rises geometrically, or evenly from zero.
    pub fn at(&self, share: f64) -> f64 {
        let place = share * (self.0.len() - 1) as f64;
        let below = place as usize;
        match self.0.get(below + 1) {
            Some(&above) => between(self.0[below], above, place.fract()),
            None => self.0[self.0.len() - 1],
        }
    }
}

pub fn check_lambda(lambda: f64) -> Result<()> {
    if !(-limits::LAMBDA..=limits::LAMBDA).contains(&lambda) {
        fail!(
            "{LAMBDA} must be a number between -{0:e} and {0:e}",
            limits::LAMBDA
        );
    }
    Ok(())
}

fn between(low: f64, high: f64, share: f64) -> f64 {
    if low == 0.0 {
        high * share
    } else {
        low * libm::pow(high / low, share)
    }
}

/// A ladder of `rungs` rungs with the same ends as `lambdas`, spaced so that all neighbours reject exchanges
/// equally often (Syed and others). `rejections` are the rates measured between the present neighbours.
pub fn equalise(lambdas: &[f64], rejections: &[f64], rungs: usize) -> Vec<f64> {
    let gaps = rejections.len();
    let floor = LEAST_FLOOR + FLOOR_SHARE * rejections.iter().sum::<f64>() / gaps as f64;
    let mut barrier = vec![0.0];
    for (gap, rejection) in rejections.iter().enumerate() {
        barrier.push(barrier[gap] + rejection + floor);
    }
    let rung = |i: usize| {
        let height = barrier[gaps] * i as f64 / (rungs - 1) as f64;
        let below = barrier.partition_point(|&other| other <= height).min(gaps) - 1;
        let share = (height - barrier[below]) / (barrier[below + 1] - barrier[below]);
        between(lambdas[below], lambdas[below + 1], share)
    };
    (0..rungs - 1)
        .map(rung)
        .chain(lambdas.last().copied())
        .collect()
}

impl FromStr for Ladder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text
            .split(':')
            .map(|lambda| lambda.trim().parse())
            .collect()
        {
            Ok(lambdas) => Ok(Self(lambdas)),
            Err(_) => fail!(
                "{} is not a ladder; write LO:HI, such as 0.8:2.5, or auto",
                quoted(text)
            ),
        }
    }
}

impl fmt::Display for Ladder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.iter().format(":"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn close(a: &[f64], b: &[f64], tolerance: f64) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() < tolerance)
    }

    #[test]
    fn two_ends_make_a_geometric_ladder() {
        assert!(close(
            &Ladder(vec![0.5, 4.0]).lambdas(4),
            &[0.5, 1.0, 2.0, 4.0],
            1e-12
        ));
        assert!(close(
            &Ladder(vec![0.0, 3.0]).lambdas(4),
            &[0.0, 1.0, 2.0, 3.0],
            1e-12
        ));
    }

    #[test]
    fn rungs_gather_where_exchanges_are_rejected() {
        assert!(close(
            &equalise(&[1.0, 2.0, 4.0], &[0.3, 0.3], 3),
            &[1.0, 2.0, 4.0],
            1e-9
        ));
        assert!(close(
            &equalise(&[1.0, 2.0, 16.0], &[0.2, 0.6], 5),
            &[1.0, 2.0, 4.0, 8.0, 16.0],
            0.25
        ));
    }
}
