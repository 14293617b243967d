//! A cyclic fold of a Graeco-Latin square as an exact cover.
//!
//! A cell is four numbers: its row, its column and its two values. Each of the six ways to pick two of those must give
//! every pair once. So a candidate is an orbit of such cells, and it covers an orbit of pairs for each of the six ways.

use itertools::{Itertools, iproduct};

use super::exact_cover::{ExactCover, Item};
use crate::presolve::Shift;

const WAYS: usize = 6;

/// The rank of a candidate is the code of its pair of values.
pub fn exact_cover(n: usize, shift: Shift) -> ExactCover<WAYS> {
    let (orbits, cells) = shift.orbits_of_pairs(n);
    let count = cells.len();
    let candidate = |(&cell, pair): (&usize, usize)| {
        let numbers = [cell / n, cell % n, pair / n, pair % n];
        // Two fixed numbers beside one that moves would make the same pair in each cell of the orbit.
        let fixed = numbers
            .iter()
            .filter(|&&own| shift.is_fixed(own, n))
            .count();
        if matches!(fixed, 2 | 3) {
            return None;
        }
        // The first way is the row and the column, whose items must come last.
        let mut items = [0; WAYS];
        for (way, [x, y]) in numbers.into_iter().array_combinations().enumerate() {
            items[way] = (1 + (WAYS - 1 - way) * count + orbits[x * n + y]) as Item;
        }
        Some((items, pair as u16))
    };
    let candidates = iproduct!(&cells, 0..n * n)
        .filter_map(candidate)
        .collect_vec();
    ExactCover::new(1, 1 + (WAYS - 1) * count, count, candidates.iter().copied())
}
