//! A partly filled grid, and the values that each pool has left.

use itertools::Itertools;

use crate::problem::log_arrangements;
use crate::puzzle::{Grid, Puzzle, Structure};

/// A deduction, or the reason why the puzzle has no solution.
pub type Refutable<T = ()> = Result<T, String>;

pub struct Board<'a> {
    pub structure: &'a Structure,
    pub grid: Grid,
    pub pool_of: Vec<usize>,
    /// For each pool in turn and each rank, how many are still to be placed.
    remaining: Vec<u32>,
}

impl<'a> Board<'a> {
    pub fn new(puzzle: &'a Puzzle) -> Refutable<Self> {
        let structure = &*puzzle.structure;
        let cells = structure.shape.cells();
        let mut board = Self {
            structure,
            grid: vec![None; cells],
            pool_of: vec![0; cells],
            remaining: vec![0; structure.pools.len() * structure.alphabet.len()],
        };
        for (index, pool) in structure.pools.iter().enumerate() {
            for &cell in &pool.cells {
                board.pool_of[cell] = index;
            }
            let remaining = board.remaining_mut(index);
            let rank_of = |&value: &i64| structure.rank(value);
            for rank in pool.values.iter().filter_map(rank_of) {
                remaining[rank] += 1;
            }
        }
        for (cell, given) in puzzle.givens.iter().enumerate() {
            if let Some(value) = *given {
                board.place(cell, value)?;
            }
        }
        Ok(board)
    }

    fn remaining(&self, pool: usize) -> &[u32] {
        let ranks = self.structure.alphabet.len();
        &self.remaining[pool * ranks..][..ranks]
    }

    fn remaining_mut(&mut self, pool: usize) -> &mut [u32] {
        let ranks = self.structure.alphabet.len();
        &mut self.remaining[pool * ranks..][..ranks]
    }

    pub fn place(&mut self, cell: usize, value: i64) -> Refutable {
        let pool = self.pool_of[cell];
        let name = |cell| self.structure.shape.name(cell);
        let Some(rank) = self.structure.rank(value) else {
            return Err(format!(
                "{} must hold {value}, which is not one of the values",
                name(cell)
            ));
        };
        if self.remaining(pool)[rank] == 0 {
            let holders = self.structure.pools[pool]
                .cells
                .iter()
                .filter(|&&other| self.grid[other] == Some(value));
            let holders = holders.map(|&other| name(other)).join(", ");
            return Err(format!(
                "{holders} and {} clash: each must hold {value}",
                name(cell)
            ));
        }
        self.remaining_mut(pool)[rank] -= 1;
        self.grid[cell] = Some(value);
        Ok(())
    }

    pub fn free<'b>(&'b self, cells: &'b [usize]) -> impl Iterator<Item = usize> + 'b {
        cells
            .iter()
            .copied()
            .filter(|&cell| self.grid[cell].is_none())
    }

    /// The ranks that a pool has left, ascending and with repeats.
    pub fn left(&self, pool: usize) -> impl Iterator<Item = u32> + '_ {
        self.remaining(pool)
            .iter()
            .zip(0..)
            .flat_map(|(&count, rank)| std::iter::repeat_n(rank, count as usize))
    }

    /// Fills the pools that have no move left, because only one value remains in them.
    pub fn fill_forced_pools(&mut self) {
        for (index, pool) in self.structure.pools.iter().enumerate() {
            if let Ok(rank) = self
                .remaining(index)
                .iter()
                .positions(|&count| count > 0)
                .exactly_one()
            {
                for &cell in &pool.cells {
                    if self.grid[cell].is_none() {
                        self.grid[cell] = Some(self.structure.alphabet[rank]);
                        self.remaining_mut(index)[rank] -= 1;
                    }
                }
            }
        }
    }

    pub fn check_distinct(&self) -> Refutable {
        let mut holder = vec![(usize::MAX, 0); self.structure.alphabet.len()];
        for (index, term) in self
            .structure
            .terms
            .iter()
            .enumerate()
            .filter(|(_, term)| term.is_distinct())
        {
            if term.cells.len() > holder.len() {
                return Err(format!(
                    "{} has more cells than there are different values",
                    term.name
                ));
            }
            for &cell in &term.cells {
                let Some(rank) = self.grid[cell].and_then(|value| self.structure.rank(value))
                else {
                    continue;
                };
                let (seen_in, other) = std::mem::replace(&mut holder[rank], (index, cell));
                if seen_in == index {
                    let [a, b] = [other, cell].map(|c| self.structure.shape.name(c));
                    let value = self.structure.alphabet[rank];
                    return Err(format!(
                        "{a} and {b} clash in {}: each must hold {value}",
                        term.name
                    ));
                }
            }
        }
        Ok(())
    }

    /// The log of the number of different ways to deal each pool's values to its free cells and its spares.
    pub fn log_states(&self) -> f64 {
        self.remaining
            .chunks(self.structure.alphabet.len())
            .map(|counts| log_arrangements(counts.iter().map(|&n| n as usize)))
            .sum()
    }
}
