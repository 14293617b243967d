//! Acceptance for the kernels that step one replica at a time.

use rand::RngExt;

use crate::seed::Generator;

/// True with probability min(1, e⁻ˣ), to a resolution of 2⁻⁵³.
#[inline]
pub fn metropolis(x: f64, rng: &mut Generator) -> bool {
    if x <= 0.0 {
        return true;
    }
    // e⁻ˣ ≤ 1 / (1 + x + x²/2) settles most draws without an exponential.
    let u: f64 = rng.random();
    u * (1.0 + x * (1.0 + 0.5 * x)) < 1.0 && u < (-x).exp()
}
