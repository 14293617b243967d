//! What a proposal does to the accumulators: its ΔQ, and the new sums.

use fearless_simd::{Simd as Token, prelude::*};

use super::accumulators::{Accumulators, Effect, Feature, Index};
use super::vector::Vector;

/// A proposed move. The accumulators in `up` lose the values `out` and gain `into`, and those in `down` do the
/// opposite. A single swap leaves the second value of both zero.
pub struct Proposal<'a, V, const PLAIN: bool> {
    accumulators: &'a Accumulators,
    up: &'a [Index],
    down: &'a [Index],
    out: [V; 2],
    into: [V; 2],
    /// What a sum of values in `up` gains.
    gain: V,
}

impl<'a, V, const PLAIN: bool> Proposal<'a, V, PLAIN> {
    #[inline(always)]
    pub fn new<S: Token>(
        accumulators: &'a Accumulators,
        (up, down): (&'a [Index], &'a [Index]),
        out: [V; 2],
        into: [V; 2],
    ) -> Self
    where
        V: Vector<S>,
    {
        Self {
            accumulators,
            up,
            down,
            out,
            into,
            gain: (into[0] - out[0]) + (into[1] - out[1]),
        }
    }

    #[inline(always)]
    fn effect(&self, index: Index) -> Effect {
        if PLAIN {
            Effect {
                accumulator: index,
                factor: 1,
                feature: Feature::Value,
                weight: 1,
            }
        } else {
            self.accumulators.effects[usize::from(index)]
        }
    }

    #[inline(always)]
    fn amount<S: Token>(&self, simd: S, effect: Effect) -> V
    where
        V: Vector<S>,
    {
        match effect.feature {
            Feature::Value if effect.factor == 1 => self.gain,
            Feature::Value => self.gain * V::all(simd, effect.factor),
            f => {
                (f.of(simd, self.into[0]) - f.of(simd, self.out[0]))
                    + (f.of(simd, self.into[1]) - f.of(simd, self.out[1]))
            }
        }
    }

    /// ΔQ, by |s + d| − |s| = 2 (max(s, −d) − max(s, 0)) + d, which takes fewer instructions.
    #[inline(always)]
    pub fn change<S: Token>(&self, simd: S, sums: &[V]) -> V
    where
        V: Vector<S>,
    {
        let zero = V::all(simd, 0);
        let mut halves = zero;
        let mut amounts = zero;
        for (effects, rises) in [(self.up, true), (self.down, false)] {
            for &index in effects {
                let effect = self.effect(index);
                let sum = sums[usize::from(effect.accumulator)];
                let amount = self.amount(simd, effect);
                let (d, minus_d) = if rises {
                    (amount, zero - amount)
                } else {
                    (zero - amount, amount)
                };
                let weight = V::all(simd, effect.weight);
                halves += (sum.max(minus_d) - sum.max(zero)) * weight;
                amounts += d * weight;
            }
        }
        halves + halves + amounts
    }

    #[inline(always)]
    pub fn commit<S: Token>(&self, simd: S, sums: &mut [V], accept: V::Mask)
    where
        V: Vector<S>,
    {
        let zero = V::all(simd, 0);
        for &index in self.up {
            let effect = self.effect(index);
            sums[usize::from(effect.accumulator)] += accept.select(self.amount(simd, effect), zero);
        }
        for &index in self.down {
            let effect = self.effect(index);
            sums[usize::from(effect.accumulator)] -= accept.select(self.amount(simd, effect), zero);
        }
    }
}
