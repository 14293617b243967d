//! Picks the kernel, the lane width and the back end for a problem.

use fearless_simd::{Level, Simd as Token, i16x32, i32x16, i64x8};

use super::digits::Digits;
use super::lanes::Lanes;
use super::sums::Sums;
use super::vector::{Simd, Vector};
use super::{Gauge, Gauges, Kernel, Pack, Watch, digit_tables, focused, reference, swaps, tallies};
use crate::error::{Result, fail};
use crate::presolve::problem::{Cost, Problem, State};
use crate::seed::Generator;

/// With more terms on one cell, the tuned kernels' tables would grow out of bounds.
const MOST_DEPTH: usize = 64;

/// Which swaps the replicas propose.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
#[non_exhaustive]
pub enum Moves {
    /// The paper's: every replica draws a pool, then two of its free cells
    Uniform,
    /// The fastest for the puzzle, most often with replicas in vector lanes
    #[default]
    Tuned,
}

/// A problem with the tables that its kernel needs. All its packs share them.
pub struct Engine {
    pub problem: Problem,
    tables: Tables,
    level: Level,
    /// The bits in a lane: the fewest that hold every Q and every digit.
    bits: usize,
    exact: bool,
    /// The most terms that hold any one cell.
    pub depth: usize,
}

enum Tables {
    Reference(reference::Tables),
    Focused(focused::Tables),
    Sums(swaps::Swaps, tallies::Tables),
    Digits(digit_tables::Tables, tallies::Tables),
}

impl Engine {
    /// With `exact`, every replica is sure to sample exp(−λQ); otherwise only the hit matters.
    pub fn new(problem: Problem, moves: Moves, simd: Simd, exact: bool) -> Result<Self> {
        let plain_sums = problem.terms.iter().all(|term| matches!(term.cost, Cost::Sum { power: 1, .. }));
        let bound = problem.q_bound();
        if bound >= 1 << 62 {
            fail!("the values and weights are too large: Q could pass the limit of 2^62");
        }
        let one_hot = digit_tables::suits(&problem);
        let needed =
            (bound.max(1).ilog2() as usize + 2).max(if one_hot { problem.alphabet.len() } else { 0 });
        let depth = problem.depth();
        let tables = match moves {
            Moves::Uniform => None,
            Moves::Tuned if depth > MOST_DEPTH => None,
            Moves::Tuned if !exact && plain_sums && !one_hot && focused::suits(&problem) => {
                Some(Tables::Focused(focused::Tables::new(&problem)))
            }
            Moves::Tuned => tallies::Tables::new(&problem, !one_hot).map(|sums| {
                if one_hot {
                    Tables::Digits(digit_tables::Tables::new(&problem, &sums), sums)
                } else {
                    Tables::Sums(swaps::Swaps::new(&problem, &sums), sums)
                }
            }),
        };
        // Lanes cannot hold some rare puzzles, such as Latin squares of over 64 digits.
        let tables = tables.unwrap_or_else(|| Tables::Reference(reference::Tables::new(&problem)));
        Ok(Self {
            problem,
            tables,
            exact,
            depth,
            level: simd.level()?,
            bits: needed.next_power_of_two().clamp(16, 64),
        })
    }

    /// The kernel's name in the hit-time CSV.
    pub fn name(&self) -> &'static str {
        match self.tables {
            Tables::Reference(_) => "reference",
            Tables::Focused(_) => "focused",
            Tables::Sums(..) => "sums",
            Tables::Digits(..) => "digits",
        }
    }

    pub fn is_focused(&self) -> bool {
        matches!(self.tables, Tables::Focused(_))
    }

    /// The replicas in a full pack. It is the same on every back end.
    pub fn lanes(&self) -> usize {
        match self.tables {
            Tables::Reference(_) | Tables::Focused(_) => 1,
            Tables::Sums(..) | Tables::Digits(..) => 512 / self.bits,
        }
    }

    /// Roughly the memory of one replica.
    pub fn replica_bytes(&self) -> usize {
        let tallies = match &self.tables {
            Tables::Reference(tables) => tables.tallies(),
            Tables::Sums(_, sums) => sums.len(),
            Tables::Focused(_) | Tables::Digits(..) => self.problem.terms.len(),
        };
        16 * self.problem.cells() + 8 * tallies
    }

    /// A pack of at most [`Engine::lanes`] replicas that start from `states`.
    pub fn pack(&self, states: &[State], rng: Generator, watch: Watch) -> Pack<'_> {
        let kernel: Box<dyn Kernel> = match &self.tables {
            Tables::Reference(tables) => {
                Box::new(reference::Replica::new(&self.problem, tables, &states[0], rng))
            }
            Tables::Focused(tables) => {
                Box::new(focused::Replica::new(&self.problem, tables, &states[0], rng))
            }
            _ => self.on_back_end(states, rng),
        };
        let lanes = vec![Gauge::default(); states.len()];
        let mut pack =
            Pack { kernel, gauges: Gauges { lanes, lambda_changed: true, watch, best: 0, hit: None } };
        pack.advance(0);
        pack.gauges.best = pack.gauges.lanes.iter().map(|lane| lane.q).min().unwrap_or(0);
        pack
    }

    /// Three copies of the kernels are compiled, where `dispatch!` would make four.
    #[cfg(target_arch = "x86_64")]
    fn on_back_end(&self, states: &[State], rng: Generator) -> Box<dyn Kernel + '_> {
        match (self.level.as_avx512(), self.level.as_avx2(), self.level.as_sse2()) {
            (Some(simd), ..) => self.in_lanes(simd, states, rng),
            (_, Some(simd), _) => self.in_lanes(simd, states, rng),
            (.., simd) => self.in_lanes(simd.expect("x86-64 has SSE2"), states, rng),
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn on_back_end(&self, states: &[State], rng: Generator) -> Box<dyn Kernel + '_> {
        fearless_simd::dispatch!(self.level, simd => self.in_lanes(simd, states, rng))
    }

    fn in_lanes<S: Token>(&self, simd: S, states: &[State], rng: Generator) -> Box<dyn Kernel + '_> {
        simd.vectorize(
            #[inline(always)]
            || match self.bits {
                16 => self.in_vectors::<S, i16x32<S>>(simd, states, rng),
                32 => self.in_vectors::<S, i32x16<S>>(simd, states, rng),
                _ => self.in_vectors::<S, i64x8<S>>(simd, states, rng),
            },
        )
    }

    #[inline(always)]
    fn in_vectors<S: Token, V: Vector<S>>(
        &self,
        simd: S,
        states: &[State],
        rng: Generator,
    ) -> Box<dyn Kernel + '_> {
        match &self.tables {
            Tables::Sums(swaps, tallies) => Box::new(Lanes::new(
                simd,
                Sums::<V>::new(simd, &self.problem, tallies, swaps, states),
                self.exact,
                rng,
            )),
            Tables::Digits(tables, tallies) => Box::new(Lanes::new(
                simd,
                Digits::<V>::new(simd, &self.problem, tallies, tables, states),
                self.exact,
                rng,
            )),
            Tables::Reference(_) | Tables::Focused(_) => unreachable!("these kernels have no lanes"),
        }
    }
}
