//! Expands a rule: writes out its loops, looks up its names, and works out all that depends on no cell.
//!
//! It refuses a rule that is too large, that leaves the grid or a table, or whose arithmetic could overflow.

mod conditions;
mod lists;
mod names;
mod numbers;

use std::collections::BTreeSet;

use itertools::Itertools;

use super::expanded::{Condition, Number};
use super::syntax::{Expression, Flaw, Function, Place, Syntax};
use crate::base::limits;
use crate::formula::Range;
use crate::puzzle::{Labels, Spec};

/// What the rules of one puzzle can refer to, and what they have used so far.
pub struct Scope<'p> {
    spec: &'p Spec,
    labels: &'p Labels,
    /// [`Spec::outside`].
    outside: Vec<bool>,
    /// The least and the greatest value that a cell can hold.
    values: Range,
    /// Each turn of a loop takes one operation, and so does each part of a rule, each time that it is expanded.
    operations_left: u64,
    used_tables: BTreeSet<&'p str>,
}

impl<'p> Scope<'p> {
    pub fn new(spec: &'p Spec, labels: &'p Labels, values: Range) -> Self {
        Self {
            outside: spec.outside(),
            operations_left: limits::RULE_OPERATIONS,
            used_tables: BTreeSet::new(),
            spec,
            labels,
            values,
        }
    }

    pub fn is_outside(&self, cell: usize) -> bool {
        self.outside.get(cell) == Some(&true)
    }

    pub fn unused_tables(&self) -> impl Iterator<Item = &str> {
        let names = self.spec.data.keys().map(String::as_str);
        names.filter(|name| !self.used_tables.contains(name))
    }

    /// A rule that holds everywhere may name places beyond the grid, as it is shifted.
    pub fn expand(&mut self, rule: &Expression, is_everywhere: bool) -> Result<Expansion, Flaw> {
        let mut expander = self.expander(is_everywhere, limits::RULE_SIZE);
        match expander.add_instances(rule) {
            Ok(()) => Ok(expander.expansion),
            Err(flaw) => Err(expander.in_turn(flaw)),
        }
    }

    pub fn expand_objective(&mut self, objective: &Expression) -> Result<Number, Flaw> {
        let mut expander = self.expander(false, limits::TERM_CELLS);
        expander
            .number(objective)
            .map_err(|flaw| expander.in_turn(flaw))
    }

    fn expander<'r>(&mut self, is_everywhere: bool, most_size: usize) -> Expander<'_, 'p, 'r> {
        Expander {
            scope: self,
            is_everywhere,
            variables: Vec::new(),
            size: 0,
            most_size,
            divisions: 0,
            expansion: Expansion::default(),
        }
    }
}

/// A rule holds if all its instances do. The `all` around a whole rule gives one for each turn of its loops.
#[derive(Default)]
pub struct Expansion {
    pub instances: Vec<Instance>,
    /// The numbers and cells of all instances.
    pub size: usize,
    /// Each mention of a cell, in the order of the text.
    pub places: Vec<Place>,
}

pub struct Instance {
    /// The values of the loop variables, as in ` where i = 2, j = 3`. It is empty outside a loop.
    pub turn: String,
    pub condition: Condition,
}

/// The work on one rule, whose text lives for `'r`.
struct Expander<'s, 'p, 'r> {
    scope: &'s mut Scope<'p>,
    is_everywhere: bool,
    /// Those of the loops that are running, the outermost first.
    variables: Vec<(&'r str, i64)>,
    /// The numbers and cells of the present instance.
    size: usize,
    most_size: usize,
    /// The remainders and quotients around the present part.
    divisions: usize,
    expansion: Expansion,
}

impl<'r> Expander<'_, '_, 'r> {
    fn add_instances(&mut self, rule: &'r Expression) -> Result<(), Flaw> {
        match &rule.syntax {
            Syntax::And(parts) if has_instances(rule) => {
                parts.iter().try_for_each(|part| self.add_instances(part))
            }
            Syntax::Call(Function::All, items) if has_instances(rule) => {
                self.each_condition(items, &mut Self::add_instances)
            }
            _ => self.add_instance(rule),
        }
    }

    fn add_instance(&mut self, rule: &'r Expression) -> Result<(), Flaw> {
        self.size = 0;
        let condition = self.condition(rule)?;
        if self.is_in_loop() && condition.truth() == Some(true) {
            return Ok(());
        }
        let turn = self.turn();
        self.expansion.instances.push(Instance { turn, condition });
        self.expansion.size += self.size;
        check_total(self.expansion.instances.len(), self.expansion.size)
            .map_err(|cause| Flaw::new(rule.at, cause))
    }

    fn is_in_loop(&self) -> bool {
        !self.variables.is_empty()
    }

    /// [`Instance::turn`].
    fn turn(&self) -> String {
        if !self.is_in_loop() {
            return String::new();
        }
        let values = self
            .variables
            .iter()
            .map(|(name, value)| format!("{name} = {value}"));
        format!(" where {}", values.format(", "))
    }

    /// A loop that ends in an error leaves its variable as it was then.
    fn in_turn(&self, flaw: Flaw) -> Flaw {
        Flaw {
            turn: self.turn(),
            ..flaw
        }
    }

    fn spend(&mut self, operations: u64, at: usize) -> Result<(), Flaw> {
        let Some(left) = self.scope.operations_left.checked_sub(operations) else {
            let limit = limits::RULE_OPERATIONS;
            return Err(Flaw::new(
                at,
                format!("the loops are too long, and pass the limit of {limit:e} operations"),
            ));
        };
        self.scope.operations_left = left;
        Ok(())
    }

    /// Counts a number or a cell.
    fn grow(&mut self, at: usize) -> Result<(), Flaw> {
        self.size += 1;
        if self.size > self.most_size {
            let limit = self.most_size;
            return Err(Flaw::new(
                at,
                format!("it has more numbers and cells than the limit of {limit}"),
            ));
        }
        Ok(())
    }

    /// Expands what is no part of the instance, such as an index or a filter. The limit on size holds for it alone.
    fn apart<T>(&mut self, expand: impl FnOnce(&mut Self) -> Result<T, Flaw>) -> Result<T, Flaw> {
        let start = self.mark();
        self.size = 0;
        let expanded = expand(self)?;
        self.shrink_to(start);
        Ok(expanded)
    }

    /// The numbers of parts and of cells so far, for [`Self::shrink_to`].
    fn mark(&self) -> (usize, usize) {
        (self.size, self.expansion.places.len())
    }

    /// Forgets the numbers and cells since a mark, as they are no part of the instance.
    fn shrink_to(&mut self, (size, places): (usize, usize)) {
        self.size = size;
        self.expansion.places.truncate(places);
    }
}

/// Whether a condition asks for each turn of some loop to hold.
fn has_instances(condition: &Expression) -> bool {
    match &condition.syntax {
        Syntax::And(parts) => parts.iter().any(has_instances),
        Syntax::Call(Function::All, items) => items
            .iter()
            .any(|item| !item.clauses.is_empty() || has_instances(&item.first)),
        _ => false,
    }
}

/// Fails, with the cause, if so many instances with so many numbers and cells are too much for one puzzle.
pub fn check_total(instances: usize, size: usize) -> Result<(), String> {
    if instances > limits::RULES || size > limits::TERM_CELLS {
        return Err(format!(
            "the rules pass the limit of {} rules with {} numbers and cells in all",
            limits::RULES,
            limits::TERM_CELLS
        ));
    }
    Ok(())
}
