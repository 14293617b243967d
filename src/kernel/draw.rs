//! Quick random choices. They are uneven by a few parts in a million at most, which does not matter to a search.

use rand::Rng;

use crate::math::seed::Generator;

/// A number below `n`, from the low 24 bits.
#[inline(always)]
pub fn below(bits: u64, n: usize) -> usize {
    (((bits & 0xff_ffff) * n as u64) >> 24) as usize
}

/// A number below `n`.
#[inline(always)]
pub fn pick(rng: &mut Generator, n: usize) -> usize {
    if n == 1 { 0 } else { below(rng.next_u64(), n) }
}
