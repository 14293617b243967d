//! Exponential variates, sixteen at a time.
//!
//! Only integer operations and separately rounded IEEE ones are used, so every back end draws the
//! same bits. P(X > x) is e⁻ˣ to within 2⁻³² absolute plus 10⁻⁵ relative.

use fearless_simd::{Simd as Token, f32x16, i32x16, prelude::*, u32x16};
use rand::Rng;

use crate::math::seed::Generator;

/// Sixteen xoshiro128++ generators side by side.
pub struct Variates<S: Token>([u32x16<S>; 4]);

impl<S: Token> Variates<S> {
    pub fn new(simd: S, rng: &mut Generator) -> Self {
        Self(std::array::from_fn(|_| {
            u32x16::from_fn(simd, |_| rng.next_u32())
        }))
    }

    #[inline(always)]
    fn bits(&mut self) -> u32x16<S> {
        let [a, b, c, d] = self.0;
        let sum = a + d;
        let ac = a ^ c;
        let bd = b ^ d;
        self.0 = [a ^ bd, b ^ ac, ac ^ (b << 9), (bd << 11) | (bd >> 21)];
        ((sum << 7) | (sum >> 25)) + a
    }

    #[inline(always)]
    pub fn exponential(&mut self) -> f32x16<S> {
        minus_log(self.bits())
    }
}

/// −ln((bits + ½) / 2³²), always above zero.
#[inline(always)]
fn minus_log<S: Token>(bits: u32x16<S>) -> f32x16<S> {
    const SQRT_HALF: i32 = 0x3f35_04f3;
    let x: i32x16<S> = (bits.to_float::<f32x16<S>>() + 0.5).bitcast();
    // x = 2^exponent × (1 + f), with 1 + f between √½ and √2.
    let exponent = (x - SQRT_HALF) >> 23;
    let f = (x - (exponent << 23)).bitcast::<f32x16<S>>() - 1.0;
    // ln(1 + f) = 2 artanh(s); the series is cut where it is exact to 3e-8.
    let s = f / (f + 2.0);
    let z = s * s;
    let log = s * (((z * (2.0 / 7.0) + 2.0 / 5.0) * z + 2.0 / 3.0) * z + 2.0);
    ((exponent - 32).to_float::<f32x16<S>>() * -std::f32::consts::LN_2 - log).max(1e-10)
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::{Level, dispatch};
    use rand::SeedableRng;

    #[test]
    fn a_lane_is_xoshiro128_plus_plus() {
        dispatch!(Level::new(), simd => {
            let mut generators = Variates::new(simd, &mut crate::math::seed::stream(1, 0));
            let seed: Vec<u8> = generators.0.iter().flat_map(|word| word[5].to_le_bytes()).collect();
            let mut scalar = rand_xoshiro::Xoshiro128PlusPlus::from_seed(seed.try_into().unwrap());
            for _ in 0..100 { assert_eq!(generators.bits()[5], scalar.next_u32()); }
        });
    }

    #[test]
    fn the_logarithm_is_right_down_to_the_rarest_draw() {
        dispatch!(Level::new(), simd => {
            for bits in (0..=3200).map(|i| (2f64.powf(i as f64 / 100.0) - 1.0) as u32) {
                let exact = -((bits as f64 + 0.5) / 2f64.powi(32)).ln();
                let ours = minus_log(u32x16::splat(simd, bits))[0] as f64;
                assert!(ours > 0.0 && (ours - exact).abs() < 2e-7 * exact.max(1.0), "{bits}: {ours} {exact}");
            }
        });
    }
}
