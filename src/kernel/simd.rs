//! The choice of vector instructions.

use fearless_simd::Level;

use crate::base::choice::choices;
use crate::base::error::{Error, Result};
use crate::base::message::option::SIMD;

choices! {
    /// The vector instructions to use. They change the time taken, never the result.
    #[derive(Default)]
    pub enum Simd {
        /// The widest that this processor has
        #[default]
        Auto = "auto",
        /// AVX-512, as on Ice Lake, Zen 4 and later
        Avx512 = "avx512",
        /// AVX2
        Avx2 = "avx2",
        /// What every processor of this architecture has: NEON on ARM, SSE2 on x86
        Portable = "portable",
    }
}

impl Simd {
    pub(crate) fn level(self) -> Result<Level> {
        let level = match self {
            Self::Auto => Some(Level::new()),
            Self::Portable => Some(Level::baseline()),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
            Self::Avx512 | Self::Avx2 => None,
        };
        level.ok_or_else(|| Error::new(format!("this processor has no {self}; use {SIMD} auto")))
    }
}
