//! The vector abstraction: 512 bits of integers, on whatever registers the processor has.

use fearless_simd::{Simd as Token, f32x16, i16x32, i32x16, i64x8, prelude::*};

use super::variates::Variates;
use crate::kernel::search_cost::{logarithm, logarithm_from_bits};

/// One signed integer for each replica of a pack. All arithmetic wraps.
pub trait Vector<S: Token>: SimdInt<S> {
    /// Keeps the low bits.
    fn truncated(x: i64) -> Self::Element;
    fn widen(x: Self::Element) -> i64;
    /// For each lane, ⌊scale × Exp(1)⌋, capped at the largest integer of a lane.
    fn geometric(simd: S, generators: &mut Variates<S>, scales: &[f32; 32]) -> Self;
    /// [`logarithm`] in each lane.
    fn logarithm(self, fineness: u32) -> Self;
    /// The same 32 bits all along the vector.
    fn of_word(simd: S, word: i32) -> Self;
    /// For lanes of 32 bits: (a − b) × (c − d) in each half of 16, with both products added.
    fn dot_of_halves(a_and_b: [Self; 2], c_and_d: [Self; 2]) -> Self;
    /// The first 16 lanes, and any further ones.
    fn to_floats(self) -> [f32x16<S>; 2];
    /// From small numbers that are laid out so.
    fn of_flags(flags: [i32x16<S>; 2]) -> Self;

    #[inline(always)]
    fn all(simd: S, x: i64) -> Self {
        Self::splat(simd, Self::truncated(x))
    }

    /// Hidden from the compiler, which would turn a masked add of a known 1 into two instructions.
    #[inline(always)]
    fn one(simd: S) -> Self {
        Self::all(simd, std::hint::black_box(1))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> i64 {
        Self::widen(self[lane])
    }

    /// `self + x` in the lanes of `mask`.
    #[inline(always)]
    fn add_in(self, mask: Self::Mask, x: Self) -> Self {
        self + mask.select(x, Self::all(self.token(), 0))
    }
}

#[inline(always)]
fn scaled<S: Token>(simd: S, generators: &mut Variates<S>, scales: &[f32]) -> f32x16<S> {
    generators.exponential() * f32x16::from_slice(simd, &scales[..16])
}

#[inline(always)]
fn floor<S: Token>(x: f32x16<S>) -> i32x16<S> {
    // The largest f32 below 2^31.
    x.min(2_147_483_520.0).to_int()
}

#[inline(always)]
fn logarithms<S: Token>(costs: i32x16<S>, fineness: u32) -> i32x16<S> {
    let bits: i32x16<S> = (costs.to_float::<f32x16<S>>() + 1.0).bitcast();
    let (offset, shift) = logarithm_from_bits(fineness);
    (bits + offset) >> shift
}

macro_rules! conversions {
    ($int:ty) => {
        #[inline(always)]
        fn truncated(x: i64) -> $int {
            x as $int
        }

        #[inline(always)]
        fn widen(x: $int) -> i64 {
            x as i64
        }

        #[inline(always)]
        fn of_word(simd: S, word: i32) -> Self {
            i32x16::splat(simd, word).bitcast()
        }

        #[inline(always)]
        fn dot_of_halves([a, b]: [Self; 2], [c, d]: [Self; 2]) -> Self {
            let first = a.bitcast::<i16x32<S>>() - b.bitcast::<i16x32<S>>();
            let second = c.bitcast::<i16x32<S>>() - d.bitcast::<i16x32<S>>();
            a.token()
                .pairwise_dot_product_i16x32(first, second)
                .bitcast()
        }
    };
}

impl<S: Token> Vector<S> for i16x32<S> {
    conversions!(i16);

    #[inline(always)]
    fn geometric(simd: S, generators: &mut Variates<S>, scales: &[f32; 32]) -> Self {
        let low = floor(scaled(simd, generators, scales));
        simd.saturating_narrow_i32x16(low, floor(scaled(simd, generators, &scales[16..])))
    }

    #[inline(always)]
    fn logarithm(self, fineness: u32) -> Self {
        let pairs: i32x16<S> = self.bitcast();
        let even = logarithms(pairs & 0xffff, fineness);
        let odd = logarithms(pairs >> 16, fineness);
        (even | odd << 16).bitcast()
    }

    #[inline(always)]
    fn to_floats(self) -> [f32x16<S>; 2] {
        let (low, high) = self.token().widen_i16x32(self);
        [low.to_float(), high.to_float()]
    }

    #[inline(always)]
    fn of_flags([low, high]: [i32x16<S>; 2]) -> Self {
        low.token().saturating_narrow_i32x16(low, high)
    }
}

impl<S: Token> Vector<S> for i32x16<S> {
    conversions!(i32);

    #[inline(always)]
    fn geometric(simd: S, generators: &mut Variates<S>, scales: &[f32; 32]) -> Self {
        floor(scaled(simd, generators, scales))
    }

    #[inline(always)]
    fn logarithm(self, fineness: u32) -> Self {
        logarithms(self, fineness)
    }

    #[inline(always)]
    fn to_floats(self) -> [f32x16<S>; 2] {
        [self.to_float(); 2]
    }

    #[inline(always)]
    fn of_flags([flags, _]: [i32x16<S>; 2]) -> Self {
        flags
    }
}

impl<S: Token> Vector<S> for i64x8<S> {
    conversions!(i64);

    #[inline(always)]
    fn geometric(simd: S, generators: &mut Variates<S>, scales: &[f32; 32]) -> Self {
        let x = scaled(simd, generators, scales);
        i64x8::from_fn(simd, |lane| x[lane] as i64)
    }

    #[inline(always)]
    fn logarithm(self, fineness: u32) -> Self {
        i64x8::from_fn(self.token(), |lane| logarithm(self[lane], fineness))
    }

    #[inline(always)]
    fn to_floats(self) -> [f32x16<S>; 2] {
        [f32x16::from_fn(self.token(), |lane| self[lane % 8] as f32); 2]
    }

    #[inline(always)]
    fn of_flags([flags, _]: [i32x16<S>; 2]) -> Self {
        flags.token().widen_i32x16(flags).0
    }
}
