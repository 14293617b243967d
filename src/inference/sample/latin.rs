//! Fair Latin squares, by the chain of Jacobson and Matthews (1996).
//!
//! A Latin square is a cube of zeros and ones over rows, columns and values, with a single 1 in every line. A move
//! adds 1 and −1 in turn at the corners of a box within the cube. That may leave one entry at −1, an *improper* square,
//! from which the chain moves on. The proper squares that it visits are equally likely in the long run.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::base::limits::LATIN_SIDE;
use crate::math::seed::Generator;

/// A draw of order n is taken after n² visits to proper squares, or after this many if that is more. Visits are counted
/// and not moves, as the first proper square after a fixed number of moves is biased.
const LEAST_VISITS: usize = 256;

type Table = [[u8; LATIN_SIDE]; LATIN_SIDE];

/// An entry of the cube.
#[derive(Clone, Copy)]
struct Entry {
    row: usize,
    column: usize,
    rank: usize,
}

/// Where the 1 is in each line of the cube. A line through a −1 has two, and only one of those is here.
struct Square {
    rank_at: Table,
    /// By row and rank.
    column_of: Table,
    /// By column and rank.
    row_of: Table,
}

/// The ranks of a square, row by row, and the moves that it took. Each draw has a chain of its own.
pub fn draw(side: usize, rng: &mut Generator) -> (Vec<u8>, u64) {
    let mut square = Square::start(side, rng);
    let visits = if side == 1 {
        0
    } else {
        LEAST_VISITS.max(side * side)
    };
    let moves = (0..visits).map(|_| square.visit_next(side, rng)).sum();
    let rows = square.rank_at[..side].iter();
    (rows.flat_map(|row| &row[..side]).copied().collect(), moves)
}

impl Square {
    /// The addition table modulo the side, with its rows, columns and values in random order.
    fn start(side: usize, rng: &mut Generator) -> Box<Self> {
        let [rows, columns, ranks] = [(); 3].map(|()| {
            let mut order = Vec::from_iter(0..side);
            order.shuffle(rng);
            order
        });
        let empty = [[0; LATIN_SIDE]; LATIN_SIDE];
        let mut square = Box::new(Self {
            rank_at: empty,
            column_of: empty,
            row_of: empty,
        });
        for (i, &row) in rows.iter().enumerate() {
            for (&column, &rank) in columns.iter().zip(ranks.iter().cycle().skip(i)) {
                square.set_lines(Entry { row, column, rank }, Entry { row, column, rank });
            }
        }
        square
    }

    /// Where the 1 is in each of the three lines through an entry.
    #[inline(always)]
    fn lines(&self, Entry { row, column, rank }: Entry) -> Entry {
        Entry {
            row: self.row_of[column][rank].into(),
            column: self.column_of[row][rank].into(),
            rank: self.rank_at[row][column].into(),
        }
    }

    #[inline(always)]
    fn set_lines(&mut self, Entry { row, column, rank }: Entry, ones: Entry) {
        self.row_of[column][rank] = ones.row as u8;
        self.column_of[row][rank] = ones.column as u8;
        self.rank_at[row][column] = ones.rank as u8;
    }

    /// Goes from a proper square to the next, and returns the moves.
    fn visit_next(&mut self, side: usize, rng: &mut Generator) -> u64 {
        let row = rng.random_range(0..side);
        let column = rng.random_range(0..side);
        let rank = rng.random_range(0..side - 1);
        let rank = rank + usize::from(rank >= self.rank_at[row][column].into());
        // Two opposite corners of the box. The near one gains 1, and the far one loses 1.
        let mut near = Entry { row, column, rank };
        let mut far = self.lines(near);
        self.set_lines(near, near);
        let mut moves = 1;
        loop {
            self.rank_at[near.row][far.column] = far.rank as u8;
            self.rank_at[far.row][near.column] = far.rank as u8;
            self.column_of[near.row][far.rank] = far.column as u8;
            self.column_of[far.row][near.rank] = far.column as u8;
            self.row_of[near.column][far.rank] = far.row as u8;
            self.row_of[far.column][near.rank] = far.row as u8;
            let old = self.lines(far);
            if old.rank == far.rank {
                self.set_lines(far, near);
                return moves;
            }
            // The far corner is now −1. Each line through it has an old 1 and a new 1, and a coin says which of them
            // the next move takes away.
            let coins = rng.next_u64();
            let toss = |coin: u32, a: usize, b: usize| {
                std::hint::select_unpredictable(coins >> coin & 1 == 1, a, b)
            };
            let pick = |a: Entry, b: Entry| Entry {
                row: toss(0, a.row, b.row),
                column: toss(1, a.column, b.column),
                rank: toss(2, a.rank, b.rank),
            };
            self.set_lines(far, pick(old, near));
            (near, far) = (far, pick(near, old));
            moves += 1;
        }
    }
}
