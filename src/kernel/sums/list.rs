//! Lists of moves with their effects written out. Moves of one *shape* change equally many cells and accumulators,
//! so one loop without branches takes them all.

use itertools::Itertools;

use crate::kernel::lanes::accumulators::{Accumulators, Index};

/// A swap makes doubles with up to this many others.
const DOUBLE_PARTNERS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MoveShape {
    /// 2 for a swap, 4 for a double.
    pub cells: usize,
    /// How many accumulators rise with the first cell's value, and how many with the second's.
    pub up: usize,
    pub down: usize,
    /// Whether all effects are plain.
    pub plain: bool,
    /// Whether one is on a [lone](crate::problem::Problem::lone_terms) term.
    pub lone: bool,
    /// Whether one of the cells is in a rule.
    pub ruled: bool,
}

impl MoveShape {
    #[inline(always)]
    pub fn stride(self) -> usize {
        self.cells + self.up + self.down
    }

    /// A number that tells shapes of one size apart, mostly by its low bits.
    pub fn key(self) -> usize {
        let triangle = self.up * (self.up + 1) / 2 + self.down;
        8 * triangle
            + 4 * usize::from(self.ruled)
            + 2 * usize::from(self.plain)
            + usize::from(self.lone)
    }
}

/// Each move is its cells, then the accumulators that go up, then those that go down.
pub struct MoveList {
    pub shape: MoveShape,
    pub moves: Vec<Index>,
    pub count: usize,
}

impl MoveList {
    pub fn new<const CELLS: usize>(
        shape: MoveShape,
        all: &[[Index; CELLS]],
        accumulators: &Accumulators,
    ) -> Self {
        let mut moves = vec![0; all.len() * shape.stride()];
        for (record, cells) in moves.chunks_exact_mut(shape.stride()).zip(all) {
            let (own, effects) = record.split_at_mut(CELLS);
            let (up, down) = effects.split_at_mut(shape.up);
            own.copy_from_slice(cells);
            accumulators.write_rising(cells[0].into(), cells[1].into(), up);
            accumulators.write_rising(cells[1].into(), cells[0].into(), down);
        }
        Self {
            shape,
            moves,
            count: all.len(),
        }
    }

    /// The cells of each two single swaps here that change the same accumulators, and share no cell or pair.
    pub fn doubles(&self, folded: bool) -> Vec<[Index; 4]> {
        let key = |accumulators: &[Index]| {
            accumulators
                .iter()
                .fold(0u64, |key, &accumulator| key << 16 | u64::from(accumulator))
        };
        let swaps = self
            .moves
            .chunks(self.shape.stride())
            .map(|swap| (key(&swap[2..]), swap[0], swap[1]));
        let are_apart = |cells: &[Index; 4]| {
            let [a, b, c, d] = cells.map(|cell| cell >> u8::from(folded));
            a != c && a != d && b != c && b != d
        };
        let mut doubles = Vec::new();
        for alike in swaps
            .sorted_unstable_by_key(|swap| swap.0)
            .as_slice()
            .chunk_by(|x, y| x.0 == y.0)
        {
            for gap in 1..alike.len().min(DOUBLE_PARTNERS) {
                let cells = alike
                    .iter()
                    .zip(&alike[gap..])
                    .map(|(x, y)| [x.1, x.2, y.1, y.2]);
                doubles.extend(cells.filter(are_apart));
            }
        }
        doubles
    }
}
