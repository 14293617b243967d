//! Branch and bound: each solution must have a lower objective than those before it.

use crate::deduction::Rule;
use crate::formula::Formula;

#[derive(Clone)]
pub struct Bound {
    /// Its cost is the objective.
    pub objective: Rule,
    /// The greatest objective that a further solution may have.
    pub most: i64,
}

impl Bound {
    /// `objective` is over the cells of the grid.
    pub fn new(objective: &Formula, most: i64) -> Self {
        let (cells, cost) = objective.clone().indexed();
        Self {
            objective: Rule {
                cells,
                cost: cost.into(),
            },
            most,
        }
    }

    /// Asks further solutions to beat the one that has these values in its cells.
    pub fn pass(&mut self, value_in: impl Fn(usize) -> i64) {
        let Rule { cells, cost } = &self.objective;
        self.most = cost.value(&|index| value_in(cells[index])) - 1;
    }
}
