//! The objective, soft kinds, goal and start that a user has set, and how they change a puzzle.

use itertools::Itertools;

use super::grids::Givens;
use crate::base::error::{At, Result, fail};
use crate::base::message::option::{MAXIMIZE, MINIMIZE, START};
use crate::base::objective_value::ObjectiveValue;
use crate::puzzle::{ObjectiveFunction, Spec, StatedObjective};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ObjectiveOptions {
    /// More than one of these two together is an error.
    pub objectives: Vec<StatedObjective>,
    pub functions: Vec<ObjectiveFunction>,
    pub soft: Vec<String>,
    pub goal: Option<ObjectiveValue>,
    pub start: Option<Givens>,
}

impl ObjectiveOptions {
    /// Each option that is set, with its value as a puzzle's name has it. The objective is left to the caller.
    pub fn in_name(&self) -> [(&'static str, Option<String>); 3] {
        let soft = self.soft.iter().sorted().dedup().join(",");
        [
            ("soft", Some(soft).filter(|kinds| !kinds.is_empty())),
            ("goal", self.goal.map(|goal| goal.to_string())),
            ("start", self.start.as_ref().map(Givens::name)),
        ]
    }

    pub fn stated(&self) -> Option<&StatedObjective> {
        self.objectives.first()
    }

    /// The values and labels of `spec` must be settled, as the start is written in them.
    pub fn apply(&self, spec: &mut Spec) -> Result<()> {
        if self.objectives.len() + self.functions.len() > 1 {
            fail!(
                "a puzzle has one objective; give either {MINIMIZE} or {MAXIMIZE}, and only once"
            );
        }
        spec.objective = self.stated().cloned().or(spec.objective.take());
        if let Some(function) = self.functions.first() {
            (spec.objective, spec.function) = (None, Some(function.clone()));
        }
        spec.soft.extend(self.soft.iter().cloned());
        spec.goal = self.goal.or(spec.goal);
        if let Some(start) = &self.start {
            spec.start = Some(start.read_filled(spec).at(START)?);
        }
        Ok(())
    }
}
