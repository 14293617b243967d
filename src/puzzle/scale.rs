//! How the value of an objective becomes the whole number that a search minimises: its *measure*.

use serde::{Deserialize, Serialize};

use crate::base::choice::choices;
use crate::base::error::{Result, fail};
use crate::base::limits;
use crate::base::message::option::GOAL;
use crate::base::objective_value::ObjectiveValue;

/// A goal such as 0.3 is no float. One that is this near to a measure counts as that measure.
const GOAL_TOLERANCE: f64 = 1e-6;

choices! {
    /// Which way an objective is better.
    #[derive(Serialize, Deserialize)]
    pub enum Sense {
        /// Less is better
        Minimize = "minimize",
        /// More is better
        Maximize = "maximize",
    }
}

impl Sense {
    pub(crate) fn sign(self) -> i64 {
        match self {
            Self::Minimize => 1,
            Self::Maximize => -1,
        }
    }
}

/// The measure is the value times the denominator, and is negated if the objective is maximised.
#[derive(Debug, Clone, Copy)]
pub struct Scale {
    pub sense: Sense,
    pub denominator: i64,
    /// Whether the values are floats. The measure is then a [`float_measure`], and the denominator is 1.
    pub is_float: bool,
}

impl Scale {
    pub fn sign(self) -> i64 {
        self.sense.sign()
    }

    pub fn value(self, measure: impl Into<i128>) -> ObjectiveValue {
        let measure = measure.into();
        if self.is_float {
            let cost = f64::from_bits(flip_negative(measure as i64) as u64);
            return (cost * self.sign() as f64).into();
        }
        ObjectiveValue::of_fraction(measure.saturating_mul(self.sign().into()), self.denominator)
    }

    /// How far a measure lies above a bound: in steps of the measure, or for floats in the objective's own unit.
    pub fn excess(self, measure: i128, bound: i64) -> f64 {
        match self.is_float {
            true => (self.value(measure).as_f64() - self.value(bound).as_f64()).abs(),
            false => measure.abs_diff(bound.into()) as f64,
        }
    }

    /// What progress says of the best measure so far.
    pub fn so_far(self, best: Option<i64>) -> String {
        match best {
            Some(best) => format!("best objective = {}", self.value(best)),
            None => "no grid keeps the rules yet".into(),
        }
    }

    /// The greatest measure that is as good as `goal`. Fails if that is beyond the limit.
    pub(super) fn bound(self, goal: ObjectiveValue) -> Result<i64> {
        let factor = self.sign() * self.denominator;
        if self.is_float {
            if !goal.as_f64().is_finite() {
                fail!("{GOAL} must be a finite number");
            }
            return Ok(float_measure(goal.as_f64() * factor as f64));
        }
        let bound = match goal.as_i64() {
            Some(whole) => i128::from(whole) * i128::from(factor),
            None => (goal.as_f64() * factor as f64 + GOAL_TOLERANCE).floor() as i128,
        };
        if goal.as_f64().is_nan() || bound.unsigned_abs() > limits::RULE_VALUE as u128 {
            let limit = limits::RULE_VALUE as f64 / self.denominator as f64;
            fail!("{GOAL} must be a number within ±{limit:e}");
        }
        Ok(bound as i64)
    }
}

/// The place of a float among all floats in ascending order. Both zeros have the place 0.
pub fn float_measure(cost: f64) -> i64 {
    flip_negative((cost + 0.0).to_bits() as i64)
}

/// The bits of negative floats are in descending order. This reverses that, and is its own inverse.
fn flip_negative(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
