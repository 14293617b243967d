//! Seeds, sets, small matrices and statistics, for any part of the library.

pub mod binomial;
pub mod bits;
pub mod linear;
pub mod seed;
pub mod set;
pub mod statistics;

/// The greatest common divisor, which is never negative.
pub fn gcd<N: num_traits::Signed + Copy>(a: N, b: N) -> N {
    if b.is_zero() { a.abs() } else { gcd(b, a % b) }
}
