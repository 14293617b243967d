//! Which terms hold each cell, and where their accumulators lie.

use crate::problem::{Cost, Problem};

pub struct Incidence {
    /// The terms without coefficients. Rules are left out.
    pub terms_of: Vec<Vec<usize>>,
    /// The others, each with the cell's coefficient in it.
    pub scaled_of: Vec<Vec<(usize, i64)>>,
    /// Each cell's terms as bits, modulo 64: a term whose bit is clear is surely not among them.
    pub hints: Vec<u64>,
    /// Where each term's accumulators start: one for a sum, one for each rank of a distinct group.
    pub starts: Vec<usize>,
}

impl Incidence {
    pub fn new(problem: &Problem) -> Self {
        let mut starts = vec![0];
        for (index, term) in problem.terms.iter().enumerate() {
            let accumulators = match term.cost {
                Cost::Sum { .. } => 1,
                Cost::Rule(_) => 0,
                Cost::Distinct { .. } | Cost::Sorted { .. } => problem.alphabet.len(),
            };
            starts.push(starts[index] + accumulators);
        }
        let mut terms_of = vec![Vec::new(); problem.cells()];
        let mut scaled_of = vec![Vec::new(); problem.cells()];
        for (index, term) in problem
            .terms
            .iter()
            .enumerate()
            .filter(|(_, term)| term.formula().is_none())
        {
            for (cell, coefficient) in term.members() {
                if term.coefficients.is_empty() {
                    terms_of[cell].push(index);
                } else {
                    scaled_of[cell].push((index, coefficient));
                }
            }
        }
        let hint = |terms: &Vec<usize>| terms.iter().fold(0, |bits, term| bits | 1 << (term % 64));
        let hints = terms_of.iter().map(hint).collect();
        Self {
            terms_of,
            scaled_of,
            hints,
            starts,
        }
    }

    /// A cell's coefficient in a term that has them, which is 0 outside it.
    pub fn coefficient(&self, cell: usize, term: usize) -> i64 {
        let own = &self.scaled_of[cell];
        own.binary_search_by_key(&term, |&(index, _)| index)
            .map_or(0, |at| own[at].1)
    }

    pub fn accumulators(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }
}
