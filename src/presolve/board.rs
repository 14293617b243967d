//! A partly filled grid, and the values that each pool has left.

use itertools::Itertools;

use crate::problem::log_arrangements;
use crate::puzzle::{Grid, Puzzle, Rule, Rules};

/// A deduction, or the reason why the puzzle has no solution.
pub type Proof<T = ()> = Result<T, String>;

pub struct Board<'a> {
    pub rules: &'a Rules,
    pub grid: Grid,
    pub pool_of: Vec<usize>,
    /// For each pool in turn and each rank, how many are still to be placed.
    stock: Vec<u32>,
}

impl<'a> Board<'a> {
    pub fn new(puzzle: &'a Puzzle) -> Proof<Self> {
        let rules = &*puzzle.rules;
        let cells = rules.shape.cells();
        let mut board = Self {
            rules,
            grid: vec![None; cells],
            pool_of: vec![0; cells],
            stock: vec![0; rules.pools.len() * rules.alphabet.len()],
        };
        for (index, pool) in rules.pools.iter().enumerate() {
            for &cell in &pool.cells {
                board.pool_of[cell] = index;
            }
            let stock = board.stock_mut(index);
            for rank in pool.values.iter().filter_map(|&value| rules.rank(value)) {
                stock[rank] += 1;
            }
        }
        for (cell, given) in puzzle.givens.iter().enumerate() {
            if let Some(value) = *given {
                board.place(cell, value)?;
            }
        }
        Ok(board)
    }

    fn stock(&self, pool: usize) -> &[u32] {
        let ranks = self.rules.alphabet.len();
        &self.stock[pool * ranks..][..ranks]
    }

    fn stock_mut(&mut self, pool: usize) -> &mut [u32] {
        let ranks = self.rules.alphabet.len();
        &mut self.stock[pool * ranks..][..ranks]
    }

    pub fn place(&mut self, cell: usize, value: i64) -> Proof {
        let pool = self.pool_of[cell];
        let name = |cell| self.rules.shape.name(cell);
        let Some(rank) = self.rules.rank(value) else {
            return Err(format!(
                "{} must hold {value}, which is not one of the values",
                name(cell)
            ));
        };
        if self.stock(pool)[rank] == 0 {
            let holders = self.rules.pools[pool]
                .cells
                .iter()
                .filter(|&&other| self.grid[other] == Some(value));
            let holders = holders.map(|&other| name(other)).join(", ");
            return Err(format!(
                "{holders} and {} clash: each must hold {value}",
                name(cell)
            ));
        }
        self.stock_mut(pool)[rank] -= 1;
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
        self.stock(pool)
            .iter()
            .zip(0..)
            .flat_map(|(&count, rank)| std::iter::repeat_n(rank, count as usize))
    }

    /// Fills the pools that have no move left, because only one value remains in them.
    pub fn fill_settled_pools(&mut self) {
        for (index, pool) in self.rules.pools.iter().enumerate() {
            if let Ok(rank) = self
                .stock(index)
                .iter()
                .positions(|&count| count > 0)
                .exactly_one()
            {
                for &cell in &pool.cells {
                    if self.grid[cell].is_none() {
                        self.grid[cell] = Some(self.rules.alphabet[rank]);
                        self.stock_mut(index)[rank] -= 1;
                    }
                }
            }
        }
    }

    pub fn check_distinct(&self) -> Proof {
        let mut holder = vec![(usize::MAX, 0); self.rules.alphabet.len()];
        for (index, term) in self
            .rules
            .terms
            .iter()
            .enumerate()
            .filter(|(_, term)| term.rule == Rule::Distinct)
        {
            if term.cells.len() > holder.len() {
                return Err(format!(
                    "{} has more cells than there are different values",
                    term.name
                ));
            }
            for &cell in &term.cells {
                let Some(rank) = self.grid[cell].and_then(|value| self.rules.rank(value)) else {
                    continue;
                };
                let (seen_in, other) = std::mem::replace(&mut holder[rank], (index, cell));
                if seen_in == index {
                    let [a, b] = [other, cell].map(|c| self.rules.shape.name(c));
                    let value = self.rules.alphabet[rank];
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
        self.stock
            .chunks(self.rules.alphabet.len())
            .map(|counts| log_arrangements(counts.iter().map(|&n| n as usize)))
            .sum()
    }
}
