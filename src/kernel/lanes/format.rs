//! Picks the width of a lane and the back end, and starts a vector kernel on them.

use fearless_simd::{Level, Simd as Token, i16x32, i32x16, i64x8};

use super::vector::Vector;
use super::walk::{Cells, Lanes};
use crate::kernel::interface::{KernelInput, Purpose, Start, Unfit, require};
use crate::kernel::monitor::Replicas;

use crate::math::seed::Generator;

const VECTOR_BITS: usize = 512;
const LEAST_BITS: usize = 16;

/// A kernel that is written once for all widths and back ends.
pub trait InLanes {
    fn replicas<'a, S: Token, V: Vector<S>>(
        &'a self,
        simd: S,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a>;
}

#[derive(Clone, Copy)]
pub struct LaneFormat {
    level: Level,
    bits: usize,
    purpose: Purpose,
}

impl LaneFormat {
    /// The narrowest lanes that hold every Q and have `least_bits`. A ceiling cannot stand for a λ below zero.
    pub fn new(input: &KernelInput, least_bits: usize) -> Result<Self, Unfit> {
        require(!input.needs.negative_lambda, "it takes no λ below 0")?;
        Ok(Self::of_any_lambda(input, least_bits))
    }

    /// The same for a kernel that does not use ceilings, and so takes any λ.
    pub fn of_any_lambda(input: &KernelInput, least_bits: usize) -> Self {
        let format = Self {
            level: input.level,
            bits: least_bits.next_power_of_two().max(LEAST_BITS),
            purpose: input.needs.purpose,
        };
        format.holding(input.q_bound)
    }

    /// The same with lanes that are wide enough for ±`magnitude` too.
    pub fn holding(self, magnitude: i64) -> Self {
        let signed_bits = magnitude.max(1).ilog2() as usize + 2;
        Self {
            bits: self.bits.max(signed_bits.next_power_of_two()),
            ..self
        }
    }

    /// The largest number that a lane holds.
    pub fn capacity(self) -> i64 {
        i64::MAX >> (64 - self.bits)
    }

    pub fn lanes(self) -> usize {
        VECTOR_BITS / self.bits
    }

    /// Three copies of a kernel are compiled, where `dispatch!` would make four.
    #[cfg(target_arch = "x86_64")]
    pub fn start<'a>(
        self,
        kernel: &'a impl InLanes,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        if let Some(simd) = self.level.as_avx512() {
            self.start_on(simd, kernel, from)
        } else if let Some(simd) = self.level.as_avx2() {
            self.start_on(simd, kernel, from)
        } else {
            let simd = self.level.as_sse2().expect("x86-64 has SSE2");
            self.start_on(simd, kernel, from)
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub fn start<'a>(
        self,
        kernel: &'a impl InLanes,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        fearless_simd::dispatch!(self.level, simd => self.start_on(simd, kernel, from))
    }

    fn start_on<'a, S: Token>(
        self,
        simd: S,
        kernel: &'a impl InLanes,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        simd.vectorize(
            #[inline(always)]
            || match self.bits {
                16 => kernel.replicas::<S, i16x32<S>>(simd, from),
                32 => kernel.replicas::<S, i32x16<S>>(simd, from),
                _ => kernel.replicas::<S, i64x8<S>>(simd, from),
            },
        )
    }

    /// A pack that steps by the loop in `walk`.
    #[inline(always)]
    pub fn walk<'a, S: Token>(
        self,
        simd: S,
        cells: impl Cells<S> + 'a,
        rng: Generator,
    ) -> Box<dyn Replicas + 'a> {
        Box::new(Lanes::new(
            simd,
            cells,
            self.purpose == Purpose::Sample,
            rng,
        ))
    }
}
