//! An assignment in the lanes of one pack.
//!
//! Each lane keeps `t(x[i], x[j])` for all i and j, so no step looks up a table. The change of a swap is a dot product of
//! two rows, and the swap exchanges two rows and two columns.

use fearless_simd::{Simd as Token, prelude::*};
use itertools::iproduct;

use super::assignment::{Assignment, Matrix};
use crate::kernel::lanes::Vector;
use crate::problem::State;

/// The difference of two numbers of this magnitude fits in 16 bits.
const MOST_PACKED: i64 = i16::MAX as i64 / 2;
const LOW_HALF: i64 = 0xffff;

pub struct AssignmentLanes<V> {
    /// Whether a lane of 32 bits holds two entries of 16, with the earlier column in its low half. One instruction then
    /// multiplies both, and adds the products.
    is_packed: bool,
    /// The vectors in a row.
    width: usize,
    /// The second, if there is one, has the transposes of the first. So its rows are the columns of the first.
    layers: Vec<Layer<V>>,
    /// For each two cells, the weights of both their orders together.
    joint_weights: Matrix,
}

struct Layer<V> {
    /// t for each two cells. The diagonal is 0.
    entries: Vec<V>,
    /// For each of those vectors, 32 bits that one load spreads over all lanes.
    weights: Vec<i32>,
}

impl<V> AssignmentLanes<V> {
    /// Returns the total of each state too. Lanes have at most 32 bits.
    #[inline(never)]
    pub fn new<S: Token>(simd: S, assignment: &Assignment, states: &[State]) -> (Self, V)
    where
        V: Vector<S>,
    {
        let Assignment { weights, table, .. } = assignment;
        let cells = weights.side;
        let mut numbers = weights.entries.iter().chain(&table.entries);
        let is_packed = V::LEN == 16 && numbers.all(|number| number.abs() <= MOST_PACKED);
        let columns_per_vector = 1 + usize::from(is_packed);
        let width = cells.div_ceil(columns_per_vector);
        // What a lane holds at an index, if `number` gives the entry in each row and column.
        let content = |number: &dyn Fn(usize, usize) -> i64, index: usize| {
            let (row, first) = (index / width, index % width * columns_per_vector);
            let at = |column| {
                if column < cells && column != row {
                    number(row, column)
                } else {
                    0
                }
            };
            if is_packed {
                at(first) & LOW_HALF | at(first + 1) << 16
            } else {
                at(first)
            }
        };
        let entry = |table: &Matrix, lane: usize, i: usize, j: usize| {
            let state = &states[lane.min(states.len() - 1)];
            table.at(state[i] as usize, state[j] as usize)
        };
        let layer = |weights: &Matrix, table: &Matrix| {
            let mut entries = vec![V::all(simd, 0); cells * width];
            for (index, lane) in iproduct!(0..entries.len(), 0..V::LEN) {
                entries[index][lane] =
                    V::truncated(content(&|i, j| entry(table, lane, i, j), index));
            }
            let word = |index| match content(&|i, j| weights.at(i, j), index) {
                weight if V::LEN == 32 => (weight & LOW_HALF | weight << 16) as i32,
                weight => weight as i32,
            };
            Layer {
                weights: (0..entries.len()).map(word).collect(),
                entries,
            }
        };
        let mut layers = vec![layer(weights, table)];
        if !assignment.is_symmetric {
            layers.push(layer(&weights.transposed(), &table.transposed()));
        }
        let mut total = V::all(simd, 0);
        for lane in 0..V::LEN {
            let addends = assignment
                .pairs()
                .map(|(i, j)| weights.at(i, j) * entry(table, lane, i, j));
            total[lane] = V::truncated(addends.sum());
        }
        (
            Self {
                is_packed,
                width,
                layers,
                joint_weights: weights.plus_transposed(),
            },
            total,
        )
    }

    /// Of swapping the cells `a` and `b`.
    #[inline(always)]
    pub fn change<S: Token>(&self, simd: S, a: usize, b: usize) -> V
    where
        V: Vector<S>,
    {
        let width = self.width;
        let mut change = V::all(simd, 0);
        for Layer { weights, entries } in &self.layers {
            let (weights_a, weights_b) = (
                &weights[a * width..][..width],
                &weights[b * width..][..width],
            );
            let (row_a, row_b) = (
                &entries[a * width..][..width],
                &entries[b * width..][..width],
            );
            let between = if const { V::LEN == 16 } && self.is_packed {
                for k in 0..width {
                    let weights = [
                        V::of_word(simd, weights_a[k]),
                        V::of_word(simd, weights_b[k]),
                    ];
                    change += V::dot_of_halves(weights, [row_b[k], row_a[k]]);
                }
                row_a[b / 2] << (16 - shift_of(b)) >> 16
            } else {
                for k in 0..width {
                    let weight = V::of_word(simd, weights_a[k]) - V::of_word(simd, weights_b[k]);
                    change += weight * (row_b[k] - row_a[k]);
                }
                row_a[b]
            };
            // The loop has counted the pair of a and b as if each met a cell that stays.
            change += V::all(simd, self.joint_weights.at(a, b)) * between;
        }
        change
    }

    #[inline(always)]
    pub fn swap<S: Token>(&mut self, simd: S, a: usize, b: usize, lanes: V::Mask)
    where
        V: Vector<S>,
    {
        let width = self.width;
        let (a, b) = (a.min(b), a.max(b));
        for Layer { entries, .. } in &mut self.layers {
            let (before, after) = entries.split_at_mut(b * width);
            for (x, y) in before[a * width..][..width].iter_mut().zip(after) {
                (*x, *y) = (lanes.select(*y, *x), lanes.select(*x, *y));
            }
            if const { V::LEN == 16 } && self.is_packed {
                let halves = lanes.select(V::all(simd, LOW_HALF), V::all(simd, 0));
                for row in entries.chunks_exact_mut(width) {
                    let differing =
                        (row[a / 2] >> shift_of(a) ^ row[b / 2] >> shift_of(b)) & halves;
                    row[a / 2] ^= differing << shift_of(a);
                    row[b / 2] ^= differing << shift_of(b);
                }
            } else {
                for row in entries.chunks_exact_mut(width) {
                    (row[a], row[b]) = (lanes.select(row[b], row[a]), lanes.select(row[a], row[b]));
                }
            }
        }
    }
}

/// The bits below a column's half of a packed lane.
#[inline(always)]
fn shift_of(column: usize) -> u32 {
    16 * (column % 2) as u32
}
