//! A puzzle's pools and terms as *propagators*, which prune the ranks that cells may hold.

use crate::formula::Formula;
use crate::puzzle::{Constraint, Equation, Structure};

pub enum Propagator<'a> {
    /// No rank stands in more of the cells than it has `copies`. Without that list, each has one.
    Distinct {
        cells: &'a [usize],
        copies: Option<Vec<usize>>,
    },
    Sum(Equation),
    /// A cost over indices into the cells.
    Rule(&'a [usize], &'a Formula),
}

pub struct Network<'a> {
    pub alphabet: &'a [i64],
    pub propagators: Vec<Propagator<'a>>,
    pub of_cell: Vec<Vec<usize>>,
}

impl<'a> Network<'a> {
    pub fn new(structure: &'a Structure) -> Self {
        let mut propagators = Vec::new();
        for term in &structure.terms {
            propagators.push(match term.constraint {
                Constraint::Sum(sum) => Propagator::Sum(sum.equation(&term.cells)),
                Constraint::SameSum(same) => {
                    Propagator::Sum(same.equation(&term.cells, &structure.target_groups))
                }
                Constraint::Rule(ref cost) => match Equation::of_cost(cost, &term.cells) {
                    Some(equation) => Propagator::Sum(equation),
                    None => Propagator::Rule(&term.cells, cost),
                },
                Constraint::Distinct => Propagator::Distinct {
                    cells: &term.cells,
                    copies: None,
                },
            });
        }
        // The pools of a sudoku are terms as well. Any other puzzle has one.
        if !structure.digits {
            let pool = &structure.pools[0];
            let has_repeats = pool.values.len() > structure.alphabet.len();
            let copies =
                has_repeats.then(|| pool.values.chunk_by(i64::eq).map(<[i64]>::len).collect());
            propagators.push(Propagator::Distinct {
                cells: &pool.cells,
                copies,
            });
        }
        let mut of_cell = vec![Vec::new(); structure.shape.cells()];
        for (index, propagator) in propagators.iter().enumerate() {
            let cells = match propagator {
                Propagator::Distinct { cells, .. } | Propagator::Rule(cells, _) => cells.to_vec(),
                Propagator::Sum(equation) => equation.cells.iter().map(|&(cell, _)| cell).collect(),
            };
            for cell in cells {
                of_cell[cell].push(index);
            }
        }
        Self {
            alphabet: &structure.alphabet,
            propagators,
            of_cell,
        }
    }
}
