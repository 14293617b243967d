//! Solves by singles alone, in *passes*. A pass places every single that can be seen at its start.
//!
//! A cell's candidates are the values that the filled cells allow it. A *naked single* is a cell with one candidate. A
//! *hidden single* is a value with one place in a group that must hold it.

use itertools::Itertools;

use crate::enumeration::{Clues, Network, Propagator, Rank};
use crate::formula::Range;
use crate::puzzle::{Equation, Puzzle};

pub struct Passes {
    pub passes: usize,
    /// The cells that are still blank when no single is left.
    pub blanks: usize,
}

/// The clues must have a solution.
pub fn solve(puzzle: &Puzzle, network: &Network, clues: &Clues) -> Passes {
    let mut grid = clues.to_vec();
    let mut blanks = (0..grid.len())
        .filter(|&cell| grid[cell].is_none() && !puzzle.structure.is_outside(cell))
        .collect_vec();
    let mut passes = 0;
    while !blanks.is_empty() {
        let singles = Candidates::new(puzzle, network, &grid, &blanks).singles(&blanks);
        if singles.is_empty() {
            break;
        }
        for (cell, rank) in singles {
            grid[cell] = Some(rank as Rank);
        }
        blanks.retain(|&cell| grid[cell].is_none());
        passes += 1;
    }
    Passes {
        passes,
        blanks: blanks.len(),
    }
}

struct Candidates<'a> {
    network: &'a Network<'a>,
    grid: &'a Clues,
    ranks: usize,
    /// For each cell in turn and each rank, whether it is a candidate. A filled cell has none.
    allowed: Vec<bool>,
}

impl<'a> Candidates<'a> {
    fn new(puzzle: &Puzzle, network: &'a Network, grid: &'a Clues, blanks: &[usize]) -> Self {
        let ranks = network.alphabet.len();
        let mut own = Self {
            network,
            grid,
            ranks,
            allowed: vec![false; grid.len() * ranks],
        };
        for &cell in blanks {
            own.allowed[cell * ranks..][..ranks].fill(true);
            if let Some(marks) = &puzzle.marks {
                own.keep(cell, |rank| marks[cell] >> rank & 1 == 1);
            }
        }
        for propagator in &network.propagators {
            match propagator {
                Propagator::Distinct { cells, copies } => {
                    let left = own.copies_left(cells, copies);
                    cells
                        .iter()
                        .for_each(|&cell| own.keep(cell, |rank| left[rank] > 0));
                }
                Propagator::Sum(equation) => own.bound(equation),
                Propagator::Rule(cells, cost) => {
                    let ranges = cells.iter().map(|&cell| own.range(cell)).collect_vec();
                    for (index, &cell) in cells.iter().enumerate() {
                        let with = |rank: usize, other: usize| {
                            if other == index {
                                Range::only(network.alphabet[rank])
                            } else {
                                ranges[other]
                            }
                        };
                        own.keep(cell, |rank| cost.may_hold(&|other| with(rank, other)));
                    }
                }
            }
        }
        own
    }

    fn keep(&mut self, cell: usize, keeps: impl Fn(usize) -> bool) {
        if self.grid[cell].is_none() {
            for (rank, allowed) in self.allowed[cell * self.ranks..][..self.ranks]
                .iter_mut()
                .enumerate()
            {
                *allowed = *allowed && keeps(rank);
            }
        }
    }

    /// How many more of each rank a group may hold.
    fn copies_left(&self, cells: &[usize], copies: &Option<Vec<usize>>) -> Vec<usize> {
        let mut left = copies.clone().unwrap_or_else(|| vec![1; self.ranks]);
        for rank in cells.iter().filter_map(|&cell| self.grid[cell]) {
            left[usize::from(rank)] -= 1;
        }
        left
    }

    fn range(&self, cell: usize) -> Range {
        let alphabet = self.network.alphabet;
        let any = Range::new(alphabet[0], alphabet[self.ranks - 1]);
        self.grid[cell].map_or(any, |rank| Range::only(alphabet[usize::from(rank)]))
    }

    /// Keeps the values that leave the other cells of a sum a rest that they can reach.
    fn bound(&mut self, equation: &Equation) {
        let alphabet = self.network.alphabet;
        let part =
            |rank: usize, by: i64| i128::from(by) * i128::from(alphabet[rank]).pow(equation.power);
        let ends = |&(cell, by): &(usize, i64)| {
            let ranks =
                self.grid[cell].map_or(0..self.ranks, |rank| rank.into()..usize::from(rank) + 1);
            ranks
                .map(|rank| part(rank, by))
                .minmax()
                .into_option()
                .unwrap_or_default()
        };
        let ends = equation.cells.iter().map(ends).collect_vec();
        let least: i128 = ends.iter().map(|ends| ends.0).sum();
        let most: i128 = ends.iter().map(|ends| ends.1).sum();
        for (&(cell, by), (low, high)) in equation.cells.iter().zip(ends) {
            self.keep(cell, |rank| {
                (least - low..=most - high).contains(&(equation.total - part(rank, by)))
            });
        }
    }

    fn singles(&self, blanks: &[usize]) -> Vec<(usize, usize)> {
        let is_allowed = |cell: usize, rank: usize| self.allowed[cell * self.ranks + rank];
        let naked = |&cell: &usize| {
            Some((
                cell,
                (0..self.ranks)
                    .filter(|&rank| is_allowed(cell, rank))
                    .exactly_one()
                    .ok()?,
            ))
        };
        let mut singles = blanks.iter().filter_map(naked).collect_vec();
        for propagator in &self.network.propagators {
            let Propagator::Distinct { cells, copies } = propagator else {
                continue;
            };
            // A group with spare values need not hold any one of them.
            if copies
                .as_ref()
                .map_or(self.ranks, |copies| copies.iter().sum())
                > cells.len()
            {
                continue;
            }
            let hidden = |rank: usize| {
                Some((
                    *cells
                        .iter()
                        .filter(|&&cell| is_allowed(cell, rank))
                        .exactly_one()
                        .ok()?,
                    rank,
                ))
            };
            singles.extend((0..self.ranks).filter_map(hidden));
        }
        singles
    }
}
