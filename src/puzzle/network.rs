//! A puzzle as the engine of deduction sees it, and that engine's findings in the puzzle's words.

use std::sync::Arc;

use super::{Constraint, Pools, Puzzle, Structure, Term};
use crate::deduction::{Cause, Conflict, Deduced, Effort, Network, Relation, deduce};
use crate::math::set::Set;

impl Structure {
    /// Its relations are the terms, in their order, and then any pool that is no term.
    pub fn network(&self) -> &Arc<Network> {
        self.network.get_or_init(|| {
            let mut relations = Vec::from_iter(self.terms.iter().map(|term| self.relation(term)));
            // The pools of a sudoku are terms as well. A pool of one cell asks nothing.
            for pool in self
                .pools
                .iter()
                .filter(|pool| !self.digits && pool.cells.len() > 1)
            {
                let has_repeats = pool.values.len() > self.alphabet.len();
                let copies = pool.values.chunk_by(i64::eq).map(<[i64]>::len);
                let copies = has_repeats.then(|| copies.collect());
                relations.push(Relation::Distinct(pool.cells.clone(), copies));
            }
            let is_latin = self.digits
                && self.shape.is_square()
                && !self.spec.is_overlapping()
                && !self.softens_design();
            let values = self.alphabet.clone();
            Arc::new(Network::new(
                values,
                self.shape.cells(),
                relations,
                is_latin,
            ))
        })
    }

    fn relation(&self, term: &Term) -> Relation {
        if let Some(equation) = term.equation(&self.target_groups) {
            return Relation::Sum(equation);
        }
        match &term.constraint {
            Constraint::Rule(cost) => Relation::Rule(term.cells.clone(), cost.clone()),
            Constraint::Distinct => Relation::Distinct(term.cells.clone(), None),
            Constraint::Sum(_) | Constraint::SameSum(_) => unreachable!("a sum is an equation"),
        }
    }

    fn explain(&self, Conflict { cause, emptied }: Conflict) -> String {
        let term = match cause {
            Cause::Relation(index) => self.terms.get(index),
            Cause::ImpliedSum => return cannot_hold("a sum that the others imply"),
            Cause::Fish | Cause::Pairs => None,
        };
        let pool = match self.spec.pools() {
            Pools::Rows => "a row",
            Pools::Columns => "a column",
            Pools::Grid | Pools::Cells => "the grid",
        };
        match (term, emptied) {
            (Some(term), _) if !term.is_distinct() => cannot_hold(&term.name),
            (_, Some(cell)) => self.has_no_candidate(cell),
            _ if cause == Cause::Fish => {
                "some digit cannot stand once in every row and column".into()
            }
            _ => format!(
                "the candidates in {} are too few to fill it without a repeat",
                term.map_or(pool, |term| &term.name)
            ),
        }
    }

    fn has_no_candidate(&self, cell: usize) -> String {
        format!("{} has no candidate left", self.shape.name(cell))
    }
}

fn cannot_hold(name: &str) -> String {
    format!("{name} cannot hold with the candidates that are left")
}

impl Puzzle {
    /// The candidates that follow from its givens and pencil marks, or else why it has no solution.
    pub(crate) fn deduce<const W: usize>(&self, effort: Effort) -> Result<Deduced<W>, String> {
        let structure = &self.structure;
        let all = Set::below(structure.alphabet.len());
        let of_given =
            |given: &Option<i64>| given.map_or(all, |value| Set::of(structure.rank(value)));
        let mut sets = Vec::from_iter(self.givens.iter().map(of_given));
        for (set, &marks) in sets.iter_mut().zip(self.marks.iter().flatten()) {
            *set = *set & Set::of_low(marks);
        }
        if structure.spec.is_overlapping() {
            // A cell between the sudoku counts as filled.
            for cell in (0..sets.len()).filter(|&cell| structure.is_outside(cell)) {
                sets[cell] = Set::only(0);
            }
        }
        if let Some(cell) = sets.iter().position(|set| set.is_empty()) {
            return Err(structure.has_no_candidate(cell));
        }
        deduce(structure.network(), sets, effort).map_err(|conflict| structure.explain(conflict))
    }
}
