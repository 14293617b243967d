//! The worst of many distances, each of which is a sum of one function of the gaps between some pairs of cells.
//! A maximin design is of this form.
//!
//! Each lane keeps how far each distance lies beyond the bound. A swap changes only those that hold one of its cells.

use fearless_simd::{Simd as Token, prelude::*};
use itertools::Itertools;

use crate::formula::{Formula, Function};
use crate::kernel::lanes::Vector;
use crate::problem::Problem;

/// The most pairs of cells in all pools, each of which has an entry in a table.
const MOST_PAIRS: usize = 1 << 22;
const NO_DISTANCE: u32 = u32::MAX;

/// What a gap adds to a distance.
#[derive(Clone, Copy, PartialEq)]
enum Metric {
    Square,
    Abs,
    IsZero,
}

/// A gap between a cell and another value, within one distance.
#[derive(Clone, Copy)]
struct Gap {
    distance: u32,
    /// A cell or, beyond those, one of the constants.
    other: u32,
}

pub struct Distances {
    metric: Metric,
    /// What each gap is multiplied by: 1 or −1.
    sign: i64,
    /// What each distance has besides its gaps.
    offsets: Vec<i64>,
    /// The values that cells are compared with, such as those of givens.
    pub constants: Vec<i64>,
    /// For each cell.
    gaps: Vec<Vec<Gap>>,
    /// For each cell, the start of its pool, and for each cell there the distance that has the gap between the two.
    shared: Vec<(usize, Vec<u32>)>,
}

impl Distances {
    /// `None` unless all parts are of this form, and two cells of a pool meet in no distance but that of their own gap.
    pub fn new(parts: &[(Formula, i64)], problem: &Problem) -> Option<Self> {
        let (call, by) = parts
            .first()
            .and_then(|(part, sign)| Some((part.parts().1.next()?, sign)))?;
        let (Formula::Call(function, _), factor) = call else {
            return None;
        };
        let pairs: usize = problem.pools.iter().map(|pool| pool.len().pow(2)).sum();
        if factor.abs() != 1 || pairs > MOST_PAIRS {
            return None;
        }
        let of_pool = |pool: &std::ops::Range<usize>| {
            vec![(pool.start, vec![NO_DISTANCE; pool.len()]); pool.len()]
        };
        let mut distances = Self {
            metric: match function {
                Function::Square => Metric::Square,
                Function::Abs => Metric::Abs,
                Function::IsZero => Metric::IsZero,
                _ => return None,
            },
            sign: factor * by,
            offsets: Vec::new(),
            constants: Vec::new(),
            gaps: vec![Vec::new(); problem.cells()],
            shared: problem.pools.iter().flat_map(of_pool).collect(),
        };
        for (part, by) in parts {
            let (offset, calls) = part.parts();
            let mut pools = Vec::new();
            for (call, own_factor) in calls {
                match call {
                    Formula::Call(own, gap) if own == function && own_factor == factor => {
                        pools.extend(distances.add_gap(&gap[0])?.into_iter().dedup());
                    }
                    _ => return None,
                }
            }
            pools.iter().all_unique().then_some(())?;
            distances.offsets.push(offset * by);
        }
        Some(distances)
    }

    /// Adds a gap to the next distance. Returns the start of the pool of each of its cells.
    fn add_gap(&mut self, gap: &Formula) -> Option<Vec<usize>> {
        let distance = self.offsets.len() as u32;
        let (cells, constant) = gap.as_linear()?;
        match cells[..] {
            [(a, by @ (1 | -1)), (b, other_by)] if other_by == -by && constant == 0 => {
                for (cell, other) in [(a, b), (b, a)] {
                    self.gaps[cell].push(Gap {
                        distance,
                        other: other as u32,
                    });
                    let (start, of_pool) = &mut self.shared[cell];
                    if let Some(entry) = of_pool.get_mut(other.wrapping_sub(*start)) {
                        (std::mem::replace(entry, distance) == NO_DISTANCE).then_some(())?;
                    }
                }
            }
            [(cell, by @ (1 | -1))] => {
                let other = (self.gaps.len() + self.constants.len()) as u32;
                self.constants.push(-constant * by);
                self.gaps[cell].push(Gap { distance, other });
            }
            _ => return None,
        }
        Some(cells.iter().map(|&(cell, _)| self.shared[cell].0).collect())
    }

    pub fn len(&self) -> usize {
        self.offsets.len()
    }

    pub fn gaps_per_cell(&self) -> f64 {
        self.gaps.iter().map(Vec::len).sum::<usize>() as f64 / self.gaps.len() as f64
    }

    /// How far each distance lies beyond `bound`. `values` has the cells, and then the constants.
    #[inline(always)]
    pub fn excesses<S: Token, V: Vector<S>>(&self, simd: S, values: &[V], bound: i64) -> Vec<V> {
        let mut excesses = Vec::with_capacity(self.len());
        for offset in &self.offsets {
            excesses.push(V::all(simd, offset - bound));
        }
        for (cell, gaps) in self.gaps.iter().enumerate() {
            for gap in gaps.iter().filter(|gap| gap.other as usize > cell) {
                let addend = self
                    .metric
                    .of(simd, values[cell] - values[gap.other as usize]);
                excesses[gap.distance as usize] += addend * V::all(simd, self.sign);
            }
        }
        excesses
    }

    /// What swapping the cells `a` and `b` adds to the total of the excesses that are above 0.
    #[inline(always)]
    pub fn change<S: Token, V: Vector<S>>(
        &self,
        simd: S,
        values: &[V],
        excesses: &[V],
        a: usize,
        b: usize,
    ) -> V {
        let zero = V::all(simd, 0);
        let mut change = zero;
        for (cell, new) in [(a, values[b]), (b, values[a])] {
            self.for_each_gain(
                simd,
                values,
                cell,
                new,
                #[inline(always)]
                |distance, gain| {
                    change += (excesses[distance] + gain).max(zero) - excesses[distance].max(zero)
                },
            );
        }
        // The gap between the two stays as it is, but each of them has seen it close.
        let (start, of_pool) = &self.shared[a];
        if let Some(&excess) = excesses.get(of_pool[b - start] as usize) {
            let closing = self.metric.of(simd, zero) - self.metric.of(simd, values[a] - values[b]);
            let counted = (excess + closing * V::all(simd, self.sign)).max(zero) - excess.max(zero);
            change -= counted + counted;
        }
        change
    }

    /// Is called before a cell takes a `new` value.
    #[inline(always)]
    pub fn set<S: Token, V: Vector<S>>(
        &self,
        simd: S,
        values: &[V],
        excesses: &mut [V],
        cell: usize,
        new: V,
    ) {
        self.for_each_gain(
            simd,
            values,
            cell,
            new,
            #[inline(always)]
            |distance, gain| excesses[distance] += gain,
        );
    }

    /// Calls `take` with each distance of a cell, and with what a `new` value in that cell adds to it.
    #[inline(always)]
    fn for_each_gain<S: Token, V: Vector<S>>(
        &self,
        simd: S,
        values: &[V],
        cell: usize,
        new: V,
        mut take: impl FnMut(usize, V),
    ) {
        let (old, new) = if self.sign > 0 {
            (values[cell], new)
        } else {
            (new, values[cell])
        };
        let gaps = &self.gaps[cell];
        if self.metric == Metric::Square {
            // (new − x)² − (old − x)² is linear in x. The compiler would double each x in place of the slope.
            let constant = (new - old) * (new + old);
            let slope = std::hint::black_box((new - old) + (new - old));
            for gap in gaps {
                take(
                    gap.distance as usize,
                    constant - slope * values[gap.other as usize],
                );
            }
        } else {
            for gap in gaps {
                let other = values[gap.other as usize];
                take(
                    gap.distance as usize,
                    self.metric.of(simd, new - other) - self.metric.of(simd, old - other),
                );
            }
        }
    }
}

impl Metric {
    #[inline(always)]
    fn of<S: Token, V: Vector<S>>(self, simd: S, gap: V) -> V {
        let zero = V::all(simd, 0);
        match self {
            Self::Square => gap * gap,
            Self::Abs => gap.abs(),
            Self::IsZero => gap.simd_eq(zero).select(V::all(simd, 1), zero),
        }
    }
}
