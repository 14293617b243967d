//! The oracle for the tests: backtracking with no deduction. It shares nothing with `deduction`.

use crate::puzzle::{Constraint, Energy, Puzzle, Term, verify};

/// All solutions, ascending. `None` if that takes more than `most_nodes`.
pub fn solutions(puzzle: &Puzzle, most_nodes: u64) -> Option<Vec<Vec<i64>>> {
    let terms = &puzzle.structure.terms;
    let on = |cell| {
        terms
            .iter()
            .filter(|term| term.cells.contains(&cell))
            .collect()
    };
    let mut search = Search {
        terms_on: (0..puzzle.givens.len()).map(on).collect(),
        grid: puzzle.givens.clone(),
        nodes_left: most_nodes,
        found: Vec::new(),
        puzzle,
    };
    for cell in 0..puzzle.givens.len() {
        if search.grid[cell]
            .take()
            .is_some_and(|given| !search.fits(cell, given))
        {
            return Some(Vec::new());
        }
        search.grid[cell] = puzzle.givens[cell];
    }
    search.extend()?;
    search.found.sort();
    Some(search.found)
}

struct Search<'a> {
    puzzle: &'a Puzzle,
    terms_on: Vec<Vec<&'a Term>>,
    grid: Vec<Option<i64>>,
    nodes_left: u64,
    found: Vec<Vec<i64>>,
}

impl Search<'_> {
    fn extend(&mut self) -> Option<()> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        let mut best: Option<(usize, Vec<i64>)> = None;
        for cell in 0..self.grid.len() {
            if self.grid[cell].is_none() && best.as_ref().is_none_or(|best| best.1.len() > 1) {
                let mut values = self.puzzle.structure.alphabet.clone();
                values.retain(|&value| self.fits(cell, value));
                if best.as_ref().is_none_or(|best| values.len() < best.1.len()) {
                    best = Some((cell, values));
                }
            }
        }
        let Some((cell, values)) = best else {
            let grid = Vec::from_iter(self.grid.iter().flatten().copied());
            if verify(self.puzzle, &grid, Energy::Missing).solved() {
                self.found.push(grid);
            }
            return Some(());
        };
        for value in values {
            self.grid[cell] = Some(value);
            self.extend()?;
        }
        self.grid[cell] = None;
        Some(())
    }

    /// Whether the value is left, repeats in no group, and completes no term wrongly.
    fn fits(&self, cell: usize, value: i64) -> bool {
        let mut pools = self.puzzle.structure.pools.iter();
        let pool = pools.find(|pool| pool.cells.contains(&cell));
        let holders = |cells: &[usize]| {
            cells
                .iter()
                .filter(|&&own| self.grid[own] == Some(value))
                .count()
        };
        let is_left = pool.is_none_or(|pool| {
            holders(&pool.cells) < pool.values.iter().filter(|&&own| own == value).count()
        });
        let at = |own: usize| {
            if own == cell {
                Some(value)
            } else {
                self.grid[own]
            }
        };
        let allows = |term: &&Term| {
            let values = || {
                term.cells
                    .iter()
                    .map(|&own| at(own))
                    .collect::<Option<Vec<_>>>()
            };
            match &term.constraint {
                Constraint::Distinct => holders(&term.cells) == 0,
                Constraint::Sum(sum) => values().is_none_or(|values| {
                    let total: i128 = values
                        .iter()
                        .map(|&own| i128::from(own).pow(sum.power))
                        .sum();
                    total * sum.parts == sum.total
                }),
                Constraint::Rule(cost) => {
                    values().is_none_or(|values| cost.value(&|index| values[index]) == 0)
                }
                Constraint::SameSum(_) => true,
            }
        };
        is_left && self.terms_on[cell].iter().all(allows)
    }
}
