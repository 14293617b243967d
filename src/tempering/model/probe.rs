//! One random move from a random state, which shows whether a model's `change` agrees with its `q`.

use super::definition::Model;
use crate::base::error::{Result, fail};
use crate::math::seed::Generator;

/// Beyond rounding, a change may be wrong by this share of the mean change. A share of Q would hide any error once Q has a
/// large offset.
const TOLERANCE: f64 = 0.01;
/// Q may be rounded by this many units in its last place, times the root of the number of variables.
const ROUNDING: f64 = 4.0;

pub struct Probe {
    /// Q before and after the move.
    pub before: f64,
    after: f64,
    /// What the model says of the move. A forbidden one is not made, and counts as no change.
    pub change: f64,
}

impl Probe {
    pub fn new<M: Model>(model: &M, rng: &mut Generator) -> Result<Self> {
        let mut state = model.random_state(rng);
        let before = model.q(&state);
        if !before.is_finite() {
            fail!("Model::q is {before} for a random state, and must be finite");
        }
        let proposed = model.propose(&state, rng);
        let mut change = model.change(&state, &proposed);
        if change == f64::INFINITY {
            change = 0.0;
        } else if model.log_hastings_ratio(&state, &proposed).is_nan() {
            fail!("Model::log_hastings_ratio is NaN for a move from a random state");
        } else {
            model.apply(&mut state, proposed);
        }
        Ok(Self {
            after: model.q(&state),
            before,
            change,
        })
    }

    /// `mean_change` is the mean size of a change, and `size` the number of variables.
    pub fn check(&self, mean_change: f64, size: usize) -> Result<()> {
        let Self {
            before,
            after,
            change,
        } = *self;
        let rounding = ROUNDING * (size as f64).sqrt() * self.last_place();
        let error = (after - before - change).abs();
        if !error.is_finite() || error > TOLERANCE * mean_change + rounding {
            fail!(
                "Model::change is {change} for a move that takes Model::q from {before} to {after}"
            );
        }
        Ok(())
    }

    /// The precision of Q. That is single if both Q fit it, though the exact result of the move does not.
    fn last_place(&self) -> f64 {
        let fits = |q: f64| f64::from(q as f32) == q;
        let is_single = fits(self.before) && fits(self.after) && !fits(self.before + self.change);
        let epsilon = if is_single {
            f32::EPSILON.into()
        } else {
            f64::EPSILON
        };
        epsilon * self.before.abs()
    }
}
