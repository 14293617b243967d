//! Metropolis's rule in its slice form, as in `lanes/walk.rs`, for the cost of an objective plus a multiple of Q.
//!
//! That multiple is no whole number, so the slack is a float. Each operation is rounded by itself, so all back ends agree.

use fearless_simd::{Simd as Token, f32x16, i32x16, prelude::*};

use super::cells::Change;
use crate::kernel::lanes::{Variates, Vector};

#[derive(Clone, Copy)]
pub struct Ceiling<S: Token, V> {
    /// The ceiling less the cost, for the first 16 lanes and for any further ones.
    slack: [f32x16<S>; 2],
    /// What a unit of Q costs.
    penalty: f32,
    /// The steps that each lane has accepted, and those of them that changed Q or the objective.
    pub accepted: V,
    pub moved: V,
}

impl<S: Token, V: Vector<S>> Ceiling<S, V> {
    const HALVES: usize = V::LEN.div_ceil(16);

    #[inline(always)]
    pub fn new(simd: S, penalty: f32) -> Self {
        Self {
            slack: [f32x16::splat(simd, 0.0); 2],
            penalty,
            accepted: V::all(simd, 0),
            moved: V::all(simd, 0),
        }
    }

    /// `scales` has 1/λ for each lane.
    #[inline(always)]
    pub fn redraw(&mut self, simd: S, variates: &mut Variates<S>, scales: &[f32; 32]) {
        for half in 0..Self::HALVES {
            self.slack[half] =
                variates.exponential() * f32x16::from_slice(simd, &scales[16 * half..][..16]);
        }
    }

    /// Decides a move, and returns the lanes that make it.
    #[inline(always)]
    pub fn accept<const HAS_RULES: bool>(&mut self, simd: S, change: Change<V>) -> V::Mask {
        let zero = V::all(simd, 0);
        let mut refused = [i32x16::splat(simd, 0); 2];
        let costs = change.cost.to_floats();
        let qs = change.q.to_floats();
        for half in 0..Self::HALVES {
            let cost = if HAS_RULES {
                costs[half] + qs[half] * self.penalty
            } else {
                costs[half]
            };
            let fits = cost.simd_le(self.slack[half]);
            self.slack[half] = fits.select(self.slack[half] - cost, self.slack[half]);
            refused[half] = fits.select(refused[half], i32x16::splat(simd, -1));
        }
        let refused = V::of_flags(refused);
        let taken = refused + V::all(simd, 1);
        self.accepted += taken;
        self.moved += (change.cost | change.q).simd_eq(zero).select(zero, taken);
        refused.simd_eq(zero)
    }
}
