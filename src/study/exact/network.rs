//! A puzzle's pools and terms as constraints, with those that hold each cell.

use crate::puzzle::{Equation, Rules};

pub enum Constraint<'a> {
    /// No rank stands more often among the cells than there is room for; without `room`, once.
    Stock {
        cells: &'a [usize],
        room: Option<Vec<usize>>,
    },
    Sum(Equation),
}

pub struct Network<'a> {
    pub alphabet: &'a [i64],
    pub constraints: Vec<Constraint<'a>>,
    pub of_cell: Vec<Vec<usize>>,
}

impl<'a> Network<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let mut constraints = Vec::new();
        for term in &rules.terms {
            constraints.push(match rules.equation(term) {
                Some(equation) => Constraint::Sum(equation),
                None => Constraint::Stock {
                    cells: &term.cells,
                    room: None,
                },
            });
        }
        // The pools of a sudoku are terms as well. Any other puzzle has one.
        if !rules.digits {
            let pool = &rules.pools[0];
            let has_repeats = pool.values.len() > rules.alphabet.len();
            let room =
                has_repeats.then(|| pool.values.chunk_by(i64::eq).map(<[i64]>::len).collect());
            constraints.push(Constraint::Stock {
                cells: &pool.cells,
                room,
            });
        }
        let mut of_cell = vec![Vec::new(); rules.shape.cells()];
        for (index, constraint) in constraints.iter().enumerate() {
            let cells = match constraint {
                Constraint::Stock { cells, .. } => cells.to_vec(),
                Constraint::Sum(equation) => equation.cells.iter().map(|&(cell, _)| cell).collect(),
            };
            for cell in cells {
                of_cell[cell].push(index);
            }
        }
        Self {
            alphabet: &rules.alphabet,
            constraints,
            of_cell,
        }
    }
}
