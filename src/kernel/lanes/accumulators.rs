//! Running sums in lanes, from which ΔQ follows without a look at the other cells.
//!
//! An *accumulator* holds Σ coefficient × feature(value) − target over a term's cells, and adds weight × |that| to
//! Q. A sum needs one, and a sorted distance one for each digit.

use std::collections::HashMap;

use fearless_simd::{Simd as Token, prelude::*};
use itertools::{EitherOrBoth, Itertools, iproduct};

use super::vector::Vector;
use crate::kernel::interface::Unfit;
use crate::math::bits::Word;
use crate::problem::{Cost, FreeTerm, Problem, partner};

/// Cells and accumulators are numbered in 16 bits, which keeps the lists of swaps in the fastest cache.
pub type Index = u16;
pub const TOO_MANY: Unfit = "it takes at most 65,536 cells, and as many sums";

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Value,
    Square,
    AtMost(i64),
}

/// What a swap does to one accumulator: it adds `factor` times the change of the feature in the first cell.
#[derive(Clone, Copy)]
pub struct Effect {
    pub accumulator: Index,
    pub factor: i64,
    pub feature: Feature,
    pub weight: i64,
}

impl Effect {
    /// Whether it adds the gain in value, once, to a sum of weight 1.
    pub fn is_plain(&self) -> bool {
        self.feature == Feature::Value && self.weight * self.factor == 1
    }
}

pub struct Accumulators {
    targets: Vec<i64>,
    /// Entry i is the effect of factor 1 on accumulator i. The effects of larger factors, which coefficients make,
    /// come after those.
    pub effects: Vec<Effect>,
    larger_effects: HashMap<(Index, i64), Index>,
    /// For each cell, the accumulators that hold it, ascending, with its coefficient.
    of_cell: Vec<Vec<(Index, i64)>>,
    /// The same as bits, if there are at most 64 accumulators and no coefficients.
    bits_of_cell: Vec<u64>,
    /// Whether all effects are [plain](Effect::is_plain).
    pub plain: bool,
    /// [`Problem::pair_sum`]. A cell's partner counts as in its accumulators, with the opposite coefficient.
    pub pair_sum: Option<i64>,
    /// [`Problem::offset`].
    offset: i64,
}

impl Accumulators {
    /// For the terms that `holds`. `None` if one is a rule or a distinct group, or there are too many cells or
    /// accumulators.
    pub fn new(problem: &Problem, holds: impl Fn(usize) -> bool) -> Option<Self> {
        Index::try_from(problem.cells().saturating_sub(1)).ok()?;
        let mut accumulators = Self {
            targets: Vec::new(),
            effects: Vec::new(),
            larger_effects: HashMap::new(),
            of_cell: vec![Vec::new(); problem.cells()],
            bits_of_cell: Vec::new(),
            plain: false,
            pair_sum: problem.pair_sum,
            offset: problem.offset,
        };
        let mut scaled = Vec::new();
        for (_, term) in problem
            .terms
            .iter()
            .enumerate()
            .filter(|&(index, _)| holds(index))
        {
            match &term.cost {
                &Cost::Sum { power, target } => {
                    let feature = if power == 1 {
                        Feature::Value
                    } else {
                        Feature::Square
                    };
                    let accumulator = accumulators.add(term, feature, target)?;
                    if !term.coefficients.is_empty() || problem.is_folded() {
                        scaled.push((accumulator, term));
                    }
                }
                Cost::Distinct { .. } | Cost::Rule(_) => return None,
                Cost::Sorted { fixed } => {
                    for k in 0..problem.alphabet.len() as u32 - 1 {
                        let already = fixed.iter().filter(|&&rank| rank <= k).count();
                        accumulators.add(
                            term,
                            Feature::AtMost(problem.value(k)),
                            i64::from(k) + 1 - already as i64,
                        )?;
                    }
                }
            }
        }
        for &(accumulator, term) in &scaled {
            accumulators.add_larger_effects(accumulator, term)?;
        }
        if scaled.is_empty() && accumulators.len() <= 64 {
            let as_bits = |own: &Vec<(Index, i64)>| {
                own.iter()
                    .fold(0, |bits, (accumulator, _)| bits | 1 << accumulator)
            };
            accumulators.bits_of_cell = accumulators.of_cell.iter().map(as_bits).collect();
        }
        accumulators.plain = accumulators.effects.iter().all(Effect::is_plain);
        Some(accumulators)
    }

    fn add(&mut self, term: &FreeTerm, feature: Feature, mut target: i64) -> Option<Index> {
        let accumulator = Index::try_from(self.len()).ok()?;
        for (cell, coefficient) in term.members() {
            self.of_cell[cell].push((accumulator, coefficient));
            if let Some(pair_sum) = self.pair_sum {
                self.of_cell[partner(cell)].push((accumulator, -coefficient));
                // The sum is started from the even cells alone.
                if cell % 2 == 1 {
                    target = target.wrapping_sub(coefficient.wrapping_mul(pair_sum));
                }
            }
        }
        self.targets.push(target);
        self.effects.push(Effect {
            accumulator,
            factor: 1,
            feature,
            weight: term.weight,
        });
        Some(accumulator)
    }

    /// A swap's factor is the difference between the coefficients of its cells.
    fn add_larger_effects(&mut self, accumulator: Index, term: &FreeTerm) -> Option<()> {
        let sign = if self.pair_sum.is_some() { -1 } else { 1 };
        let levels = term.members().flat_map(|(_, by)| [by, sign * by]);
        let levels = levels.chain([0]).unique().collect_vec();
        let factors = iproduct!(&levels, &levels).map(|(high, low)| high - low);
        for factor in factors.filter(|&factor| factor > 1).unique() {
            self.larger_effects.insert(
                (accumulator, factor),
                Index::try_from(self.effects.len()).ok()?,
            );
            self.effects.push(Effect {
                factor,
                ..self.effects[usize::from(accumulator)]
            });
        }
        Some(())
    }

    pub fn len(&self) -> usize {
        self.targets.len()
    }

    /// Calls `take` with the effect on each accumulator that rises when the cell `own` takes a larger value from
    /// `other`.
    #[inline(never)]
    pub fn for_each_rising(&self, own: usize, other: usize, mut take: impl FnMut(Index)) {
        // A flip moves a value within one pair, which must count only once.
        let is_flip = self.pair_sum.is_some() && other == partner(own);
        for pair in self.of_cell[own]
            .iter()
            .merge_join_by(&self.of_cell[other], |a, b| a.0.cmp(&b.0))
        {
            let (accumulator, factor) = match pair {
                EitherOrBoth::Both(&own, _) if is_flip => own,
                EitherOrBoth::Both(&(accumulator, own), &(_, other)) => (accumulator, own - other),
                EitherOrBoth::Left(&(accumulator, own)) => (accumulator, own),
                EitherOrBoth::Right(&(accumulator, other)) => (accumulator, -other),
            };
            match factor {
                ..=0 => {}
                1 => take(accumulator),
                _ => take(self.larger_effects[&(accumulator, factor)]),
            }
        }
    }

    /// How many effects [`Self::for_each_rising`] has.
    #[inline(always)]
    pub fn count_rising(&self, own: usize, other: usize) -> usize {
        if !self.bits_of_cell.is_empty() {
            return (self.bits_of_cell[own] & !self.bits_of_cell[other]).count_ones() as usize;
        }
        let mut count = 0;
        self.for_each_rising(own, other, |_| count += 1);
        count
    }

    /// Writes those effects, as many as fit.
    #[inline(always)]
    pub fn write_rising(&self, own: usize, other: usize, effects: &mut [Index]) {
        if self.bits_of_cell.is_empty() {
            let mut slots = effects.iter_mut();
            return self.for_each_rising(own, other, |effect| {
                if let Some(slot) = slots.next() {
                    *slot = effect;
                }
            });
        }
        let mut bits = self.bits_of_cell[own] & !self.bits_of_cell[other];
        for effect in effects {
            *effect = bits.trailing_zeros() as Index;
            bits = bits.without_first();
        }
    }

    /// Whether all effects of a swap are [plain](Effect::is_plain).
    #[inline(always)]
    pub fn is_plain_swap(&self, a: usize, b: usize) -> bool {
        let mut plain = true;
        if !self.plain {
            for (own, other) in [(a, b), (b, a)] {
                self.for_each_rising(own, other, |effect| {
                    plain &= self.effects[usize::from(effect)].is_plain()
                });
            }
        }
        plain
    }

    #[inline(always)]
    pub fn start<S: Token, V: Vector<S>>(&self, simd: S, values: &[V]) -> Vec<V> {
        let mut sums = Vec::with_capacity(self.len());
        for target in &self.targets {
            sums.push(V::all(simd, target.wrapping_neg()));
        }
        let stride = if self.pair_sum.is_some() { 2 } else { 1 };
        for (&value, accumulators) in values.iter().zip(&self.of_cell).step_by(stride) {
            for &(accumulator, coefficient) in accumulators {
                let feature = self.effects[usize::from(accumulator)].feature;
                sums[usize::from(accumulator)] +=
                    feature.of(simd, value) * V::all(simd, coefficient);
            }
        }
        sums
    }

    #[inline(always)]
    pub fn q<S: Token, V: Vector<S>>(&self, simd: S, sums: &[V]) -> V {
        let mut q = V::all(simd, self.offset);
        for (sum, effect) in sums.iter().zip(&self.effects) {
            q += sum.abs() * V::all(simd, effect.weight);
        }
        q
    }
}

impl Feature {
    #[inline(always)]
    pub fn of<S: Token, V: Vector<S>>(self, simd: S, value: V) -> V {
        match self {
            Self::Value => value,
            Self::Square => value * value,
            Self::AtMost(k) => value
                .simd_le(V::all(simd, k))
                .select(V::all(simd, 1), V::all(simd, 0)),
        }
    }
}
