//! An objective as the kernel sees it: a whole number to minimise, over the free cells.

use super::Problem;
use crate::formula::{Formula, Function};
use crate::puzzle::Scale;

/// How the parts of an objective are joined.
#[derive(Clone, Copy, PartialEq)]
pub enum Aggregate {
    Sum,
    /// The greatest counts, as when the least of some distances is maximised.
    Worst,
}

/// The measure is `constant` + `factor` × the aggregate of the parts.
pub struct FreeObjective {
    pub scale: Scale,
    pub constant: i64,
    /// Above 0.
    pub factor: i64,
    pub aggregate: Aggregate,
    /// Each with its coefficient. For the worst of several, that is 1 or −1.
    pub parts: Vec<(Formula, i64)>,
    /// No state has a lower measure.
    pub least: i64,
    /// A state that keeps the rules is a hit if its measure is at most this. That is the goal, or else `least`.
    pub enough: i64,
}

impl FreeObjective {
    pub fn new(formula: &Formula, scale: Scale, goal: Option<i64>, problem: &Problem) -> Self {
        let mut cells = Vec::from_iter(
            problem
                .fixed
                .iter()
                .map(|value| Formula::constant(value.unwrap_or(0))),
        );
        for (free, place) in problem.places.iter().enumerate() {
            if let Some(cell) = *place {
                cells[cell] = Formula::Cell(free);
            }
        }
        let formula = formula.substitute(&|cell| cells[cell].clone());
        let least = formula.range(&|_| problem.value_range()).least;
        let (constant, mut parts) = match formula {
            Formula::Linear(constant, parts) => (constant, parts),
            other => (0, vec![(other, 1)]),
        };
        let (mut factor, mut aggregate) = (1, Aggregate::Sum);
        if let [(Formula::Call(function, arguments), by)] = &mut parts[..]
            && *function
                == if *by > 0 {
                    Function::Max
                } else {
                    Function::Min
                }
        {
            (factor, aggregate) = (by.abs(), Aggregate::Worst);
            parts = arguments
                .drain(..)
                .map(|argument| (argument, by.signum()))
                .collect();
        }
        Self {
            scale,
            enough: least.max(goal.unwrap_or(least)),
            constant,
            factor,
            aggregate,
            parts,
            least,
        }
    }
}
