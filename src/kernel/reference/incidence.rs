//! Which terms hold each cell, and where their tallies lie.

use crate::problem::{Cost, Problem};

pub struct Incidence {
    pub terms_of: Vec<Vec<usize>>,
    /// Each cell's terms as bits, modulo 64: a term whose bit is clear is surely not among them.
    pub hints: Vec<u64>,
    /// Where each term's tallies start: one for a sum, one for each rank otherwise.
    pub starts: Vec<usize>,
}

impl Incidence {
    pub fn new(problem: &Problem) -> Self {
        let mut starts = vec![0];
        for (index, term) in problem.terms.iter().enumerate() {
            let tallies = if matches!(term.cost, Cost::Sum { .. }) {
                1
            } else {
                problem.alphabet.len()
            };
            starts.push(starts[index] + tallies);
        }
        let terms_of = problem.terms_of_cells();
        let hint = |terms: &Vec<usize>| terms.iter().fold(0, |bits, term| bits | 1 << (term % 64));
        let hints = terms_of.iter().map(hint).collect();
        Self {
            terms_of,
            hints,
            starts,
        }
    }

    pub fn tallies(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }
}
