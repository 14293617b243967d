//! Running sums in lanes. A *tally* is Σ feature(value) − target over a term's cells, and adds
//! weight × |tally| to Q. A sum is one tally; a sorted distance is one for each digit. A distinct
//! group can be one for each value that may repeat in it, of which only the excess counts.

use std::collections::HashSet;

use fearless_simd::{Simd as Token, prelude::*};
use itertools::Itertools;

use super::vector::Vector;
use crate::bits::members;
use crate::problem::{Cost, Problem};

/// Cells and tallies are numbered in 16 bits, which keeps the lists of swaps in the nearest cache.
pub type Index = u16;

/// Beyond this many tallies for one group, the reference kernel's counts are faster.
const MOST_REPEATING: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Feature {
    Value,
    Square,
    AtMost(i64),
    /// Its tally costs nothing below the target.
    Equals(i64),
}

struct Tally {
    feature: Feature,
    weight: i64,
    target: i64,
}

pub struct Tallies {
    list: Vec<Tally>,
    /// For each cell, the tallies that hold it, ascending.
    pub of_cell: Vec<Vec<Index>>,
    /// The same as bits, if there are at most 64 tallies.
    bits_of_cell: Vec<u64>,
    /// Whether all are sums of values with weight 1.
    pub plain: bool,
}

impl Tallies {
    /// With `groups`, distinct groups are tallied too. `None` if there are too many cells or tallies.
    pub fn new(problem: &Problem, groups: bool) -> Option<Self> {
        Index::try_from(problem.cells().saturating_sub(1)).ok()?;
        let mut tallies = Vec::new();
        let mut of_cell = vec![Vec::new(); problem.cells()];
        let tallied_ranks = if groups { &problem.ascending[..] } else { &[] };
        let repeated = tallied_ranks.iter().duplicates().copied().collect_vec();
        let free: HashSet<_> = tallied_ranks.iter().collect();
        for term in &problem.terms {
            let mut add = |feature, target| {
                let index = Index::try_from(tallies.len()).ok()?;
                for &cell in &term.cells {
                    of_cell[cell].push(index);
                }
                tallies.push(Tally {
                    feature,
                    weight: term.weight,
                    target,
                });
                Some(())
            };
            match &term.cost {
                &Cost::Sum { power, target } => add(
                    if power == 1 {
                        Feature::Value
                    } else {
                        Feature::Square
                    },
                    target,
                )?,
                Cost::Sorted { fixed } => {
                    for k in 0..problem.alphabet.len() as u32 - 1 {
                        let already = fixed.iter().filter(|&&rank| rank <= k).count();
                        add(
                            Feature::AtMost(problem.value(k)),
                            i64::from(k) + 1 - already as i64,
                        )?;
                    }
                }
                Cost::Repeats { .. } if !groups => {}
                Cost::Repeats { fixed } => {
                    let taken = fixed
                        .iter()
                        .filter(|rank| free.contains(rank))
                        .map(|&rank| (rank, 0));
                    let may_repeat = taken
                        .chain(repeated.iter().map(|&rank| (rank, 1)))
                        .unique_by(|&(rank, _)| rank);
                    for (count, (rank, room)) in may_repeat.enumerate() {
                        if count == MOST_REPEATING {
                            return None;
                        }
                        add(Feature::Equals(problem.value(rank)), room)?;
                    }
                }
            }
        }
        let plain = tallies
            .iter()
            .all(|tally| tally.feature == Feature::Value && tally.weight == 1);
        let as_bits = |own: &Vec<Index>| own.iter().fold(0, |bits, tally| bits | 1 << tally);
        let bits_of_cell = if tallies.len() <= 64 {
            of_cell.iter().map(as_bits).collect()
        } else {
            Vec::new()
        };
        Some(Self {
            list: tallies,
            of_cell,
            bits_of_cell,
            plain,
        })
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Appends to `list` the tallies that hold `own` but not `other`.
    #[inline]
    pub fn only_in(&self, own: usize, other: usize, list: &mut Vec<Index>) {
        if self.bits_of_cell.is_empty() {
            list.extend(
                self.of_cell[own]
                    .iter()
                    .filter(|tally| self.of_cell[other].binary_search(tally).is_err()),
            );
        } else {
            for tally in members(self.bits_of_cell[own] & !self.bits_of_cell[other]) {
                list.push(tally as Index);
            }
        }
    }

    #[inline]
    pub fn count_only_in(&self, own: usize, other: usize) -> usize {
        if self.bits_of_cell.is_empty() {
            self.of_cell[own]
                .iter()
                .filter(|tally| self.of_cell[other].binary_search(tally).is_err())
                .count()
        } else {
            (self.bits_of_cell[own] & !self.bits_of_cell[other]).count_ones() as usize
        }
    }

    #[inline(always)]
    pub fn start<S: Token, V: Vector<S>>(&self, simd: S, values: &[V]) -> Vec<V> {
        let mut sums = Vec::with_capacity(self.len());
        for tally in &self.list {
            sums.push(V::all(simd, tally.target.wrapping_neg()));
        }
        for (&value, tallies) in values.iter().zip(&self.of_cell) {
            for &tally in tallies {
                sums[tally as usize] += self.list[tally as usize].feature.of(simd, value);
            }
        }
        sums
    }

    #[inline(always)]
    pub fn q<S: Token, V: Vector<S>>(&self, simd: S, sums: &[V]) -> V {
        let mut q = V::all(simd, 0);
        for (sum, tally) in sums.iter().zip(&self.list) {
            let excess_only = matches!(tally.feature, Feature::Equals(_));
            q += if excess_only {
                sum.max(V::all(simd, 0))
            } else {
                sum.abs()
            } * V::all(simd, tally.weight);
        }
        q
    }
}

impl Feature {
    #[inline(always)]
    fn of<S: Token, V: Vector<S>>(self, simd: S, value: V) -> V {
        match self {
            Self::Value => value,
            Self::Square => value * value,
            Self::Equals(k) => value
                .simd_eq(V::all(simd, k))
                .select(V::all(simd, 1), V::all(simd, 0)),
            Self::AtMost(k) => value
                .simd_le(V::all(simd, k))
                .select(V::all(simd, 1), V::all(simd, 0)),
        }
    }
}

/// A proposal as the tallies see it: those in `up` lose the values `out` and gain `into`, and those
/// in `down` do the opposite. A single swap leaves the second value of both zero.
pub struct Transfer<'a, V, const PLAIN: bool> {
    tallies: &'a Tallies,
    up: &'a [Index],
    down: &'a [Index],
    out: [V; 2],
    into: [V; 2],
    /// What a sum of values in `up` gains.
    gain: V,
}

impl<'a, V, const PLAIN: bool> Transfer<'a, V, PLAIN> {
    #[inline(always)]
    pub fn new<S: Token>(
        tallies: &'a Tallies,
        (up, down): (&'a [Index], &'a [Index]),
        out: [V; 2],
        into: [V; 2],
    ) -> Self
    where
        V: Vector<S>,
    {
        Self {
            tallies,
            up,
            down,
            out,
            into,
            gain: (into[0] - out[0]) + (into[1] - out[1]),
        }
    }

    #[inline(always)]
    fn amount<S: Token>(&self, simd: S, tally: Index) -> V
    where
        V: Vector<S>,
    {
        match if PLAIN {
            Feature::Value
        } else {
            self.tallies.list[tally as usize].feature
        } {
            Feature::Value => self.gain,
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
        for (tallies, rises) in [(self.up, true), (self.down, false)] {
            for &tally in tallies {
                let sum = sums[tally as usize];
                let amount = self.amount(simd, tally);
                let (d, minus_d) = if rises {
                    (amount, zero - amount)
                } else {
                    (zero - amount, amount)
                };
                let weight = V::all(
                    simd,
                    if PLAIN {
                        1
                    } else {
                        self.tallies.list[tally as usize].weight
                    },
                );
                let half = (sum.max(minus_d) - sum.max(zero)) * weight;
                if !PLAIN
                    && matches!(
                        self.tallies.list[tally as usize].feature,
                        Feature::Equals(_)
                    )
                {
                    amounts += half; // max(s + d, 0) − max(s, 0) has the bracket only once.
                } else {
                    halves += half;
                }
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
        for &tally in self.up {
            sums[tally as usize] += accept.select(self.amount(simd, tally), V::all(simd, 0));
        }
        for &tally in self.down {
            sums[tally as usize] -= accept.select(self.amount(simd, tally), V::all(simd, 0));
        }
    }
}
