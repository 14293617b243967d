//! The swaps that a replica draws: with any cell of the pool, or with one whose value is near in rank.

use std::ops::Range;

use itertools::Itertools;
use rand::Rng;

use crate::kernel::draw::below;
use crate::math::seed::Generator;
use crate::problem::{Problem, State};

pub struct Swaps {
    /// Each cell that lies in the grid, with its pool.
    shown: Vec<(usize, Range<usize>)>,
    /// Out of 256.
    near_share: u64,
}

/// The cells of each pool, in the order of their values.
pub struct Order {
    cells: Vec<usize>,
    /// For each cell, its index in `cells`.
    indices: Vec<usize>,
}

impl Swaps {
    pub fn new(problem: &Problem, near_share: f64) -> Self {
        let of_pool = |pool: &Range<usize>| {
            let (pool, shown) = (pool.clone(), pool.start..problem.hidden_in(pool).start);
            shown.map(move |cell| (cell, pool.clone()))
        };
        Self {
            shown: problem.pools.iter().flat_map(of_pool).collect(),
            near_share: (256.0 * near_share) as u64,
        }
    }

    /// Two cells, or `None` if the draw would change nothing.
    #[inline]
    pub fn draw(&self, state: &State, order: &Order, rng: &mut Generator) -> Option<[usize; 2]> {
        let bits = rng.next_u64();
        let (a, pool) = &self.shown[below(bits, self.shown.len())];
        let b = if bits >> 56 < self.near_share {
            // The distance in the order is about uniform in its logarithm.
            let octave = below(rng.next_u64(), pool.len().ilog2() as usize);
            let distance = 1 + below(bits >> 24, 1 << octave);
            let index = match bits >> 48 & 1 {
                0 => order.indices[*a] + distance,
                _ => order.indices[*a].checked_sub(distance)?,
            };
            pool.contains(&index).then(|| order.cells[index])?
        } else {
            pool.start + below(bits >> 24, pool.len())
        };
        (state[*a] != state[b]).then_some([*a, b])
    }
}

impl Order {
    pub fn new(problem: &Problem, state: &State) -> Self {
        let sorted = |pool: &Range<usize>| pool.clone().sorted_by_key(|&cell| state[cell]);
        let cells = problem.pools.iter().flat_map(sorted).collect_vec();
        let mut indices = vec![0; cells.len()];
        for (index, &cell) in cells.iter().enumerate() {
            indices[cell] = index;
        }
        Self { cells, indices }
    }

    /// Follows a swap of two cells.
    pub fn swap(&mut self, a: usize, b: usize) {
        self.cells.swap(self.indices[a], self.indices[b]);
        self.indices.swap(a, b);
    }
}
