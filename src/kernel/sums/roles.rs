//! What the table of moves must know of the rules, if there are any.

use super::pairs::are_all_listed;
use crate::kernel::lanes::accumulators::{Accumulators, Index};
use crate::problem::{Problem, partner};

pub struct RuleRoles {
    /// Two cells have the same *role* if swapping them changes no rule, as in a sum of squares. A cell that is in no
    /// rule has the role 0.
    pub of_cells: Vec<usize>,
    /// Whether swaps that change nothing are wanted too. They help to mix the grids that are drawn.
    pub keeps_idle_swaps: bool,
    /// Whether a move may be two swaps.
    pub allows_doubles: bool,
}

impl RuleRoles {
    /// Whether a swap of each cell changes a rule.
    pub fn ruled_cells(&self, problem: &Problem) -> Vec<bool> {
        let is_ruled = |cell: usize| self.of_cells[cell] != 0;
        let with_partner = |cell| is_ruled(cell) || problem.is_folded() && is_ruled(partner(cell));
        (0..problem.cells()).map(with_partner).collect()
    }

    /// Drops the swaps that change neither a rule nor an accumulator. If all pairs are listed, three of the others
    /// do the same.
    pub fn drop_idle(
        &self,
        problem: &Problem,
        accumulators: &Accumulators,
        pairs: &mut Vec<[Index; 2]>,
    ) {
        if self.keeps_idle_swaps || problem.is_folded() || !are_all_listed(problem) {
            return;
        }
        let changes_something = |&[a, b]: &[Index; 2]| {
            let (a, b) = (usize::from(a), usize::from(b));
            self.of_cells[a] != self.of_cells[b]
                || accumulators.count_rising(a, b) + accumulators.count_rising(b, a) > 0
        };
        if pairs.iter().any(changes_something) {
            pairs.retain(changes_something);
        }
    }
}
