//! What a puzzle asks to be least or greatest: a number in the language, the part of Q of its soft terms, or both. Or
//! else it is a function in the user's program.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::function::ObjectiveFunction;
use super::rule::{Quantity, Rule};
use super::scale::{Scale, Sense};
use super::{Constraint, Group, Puzzle, Structure, Term};
use crate::base::error::{Result, fail, quoted};
use crate::base::limits;
use crate::base::message::option::{GOAL, MAXIMIZE, MINIMIZE, SOFT, START, VALUES};
use crate::formula::{Equation, Formula, Function, Range};
use crate::math::gcd;

/// The kind of the term that a goal becomes.
pub const GOAL_KIND: &str = "goal";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StatedObjective {
    pub sense: Sense,
    pub text: String,
    /// Its line in a puzzle file.
    pub line: Option<usize>,
}

impl StatedObjective {
    pub fn new(sense: Sense, text: &str) -> Self {
        Self {
            sense,
            text: text.into(),
            line: None,
        }
    }

    pub fn name(&self) -> String {
        let line = self
            .line
            .map_or(String::new(), |line| format!(" on line {line}"));
        format!("objective {}{line}", quoted(self.text.trim()))
    }
}

#[derive(Debug)]
pub struct Objective {
    pub scale: Scale,
    /// These three are for the verifier.
    pub stated: Option<Quantity>,
    pub soft_terms: Vec<Term>,
    pub soft_rules: Vec<Rule>,
    pub definition: Definition,
}

/// What the search minimises.
#[derive(Debug)]
pub enum Definition {
    /// The measure, over the cells of the grid.
    Formula(Formula),
    Function(ObjectiveFunction),
}

impl Objective {
    pub fn formula(&self) -> Option<&Formula> {
        match &self.definition {
            Definition::Formula(formula) => Some(formula),
            Definition::Function(_) => None,
        }
    }

    pub fn function(&self) -> Option<&ObjectiveFunction> {
        match &self.definition {
            Definition::Formula(_) => None,
            Definition::Function(function) => Some(function),
        }
    }

    /// Whether it is nothing but the part of Q of soft terms.
    pub fn is_only_soft(&self) -> bool {
        self.stated.is_none() && self.function().is_none()
    }
}

impl Structure {
    /// Whether a soft term is a row, a column or a balance.
    pub fn softens_design(&self) -> bool {
        let mut soft = self.objective.iter().flat_map(|own| &own.soft_terms);
        soft.any(|term| term.is_of_design)
    }

    /// Takes the soft terms out of Q, and makes the goal a term.
    pub(super) fn add_objective(&mut self, stated: Option<Quantity>) -> Result<()> {
        let spec = &self.spec;
        if stated.is_none() && spec.soft.is_empty() && spec.function.is_none() {
            if spec.goal.is_some() {
                fail!("{GOAL} needs an objective; add {MINIMIZE}, {MAXIMIZE} or {SOFT}");
            }
            return Ok(());
        }
        if self.takes_any_values() {
            fail!(
                "an objective needs a list of {VALUES}, as with any values there may be no best grid"
            );
        }
        if self.rules.iter().any(|rule| rule.kind == "objective") {
            fail!(
                "a rule cannot have the kind `objective` beside an objective, as results use that name"
            );
        }
        self.check_soft()?;
        let is_soft = |kind: &str| spec.soft.iter().any(|own| own == kind);
        let soft_terms = self
            .terms
            .extract_if(.., |term| is_soft(term.kind))
            .collect_vec();
        let soft_rules = self
            .rules
            .extract_if(.., |rule| is_soft(rule.kind))
            .collect_vec();
        let parts = soft_terms.iter().map(parts_of_sum);
        let common = parts.fold(1, |common, parts| common / gcd(common, parts) * parts);
        let of_stated = spec.objective.as_ref().map(|own| own.sense);
        let of_function = spec.function.as_ref().map(|own| own.sense);
        let scale = Scale {
            sense: of_stated.or(of_function).unwrap_or(Sense::Minimize),
            is_float: spec.function.is_some(),
            denominator: if spec.soft.is_empty() {
                1
            } else {
                self.unit * common
            },
        };
        let definition = match &spec.function {
            Some(function) => Definition::Function(function.clone()),
            None => Definition::Formula(self.measure(scale, stated.as_ref(), &soft_terms)?),
        };
        let bound = spec.goal.map(|goal| scale.bound(goal)).transpose()?;
        self.objective = Some(Arc::new(Objective {
            scale,
            stated,
            soft_terms,
            soft_rules,
            definition,
        }));
        self.set_bound(bound);
        Ok(())
    }

    fn check_soft(&self) -> Result<()> {
        if self.spec.function.is_some() && !self.spec.soft.is_empty() {
            fail!(
                "{SOFT} cannot go with a function; drop those rules, and count them in the function"
            );
        }
        for kind in &self.spec.soft {
            self.check_has_kind(kind, &SOFT)?;
            let is_pool = |term: &Term| {
                !term.is_of_rule && self.pools.iter().any(|pool| pool.cells == term.cells)
            };
            let mut terms = self.terms.iter().filter(|term| term.kind == kind);
            if self.digits && terms.any(is_pool) {
                fail!(
                    "{SOFT}: the {kind} of this puzzle always hold, as its digits move only within those"
                );
            }
        }
        Ok(())
    }

    /// Fails if it could overflow.
    fn measure(&self, scale: Scale, stated: Option<&Quantity>, soft: &[Term]) -> Result<Formula> {
        let factor = |term: &Term| {
            i128::from(term.weight) * i128::from(scale.denominator / self.unit / parts_of_sum(term))
        };
        let of_stated = stated.map_or(0, Quantity::bound) * i128::from(scale.denominator);
        let of_terms = soft
            .iter()
            .map(|term| self.most_cost(term).saturating_mul(factor(term)));
        if of_terms.fold(of_stated, i128::saturating_add) > limits::RULE_VALUE.into() {
            fail!(
                "with the {SOFT} terms, the objective could pass the limit of ±{:e}; use smaller values or weights",
                limits::RULE_VALUE
            );
        }
        let stated = stated.map(|own| (own.formula(), scale.sign() * scale.denominator));
        let soft = soft
            .iter()
            .map(|term| (self.cost_formula(term), factor(term) as i64));
        Ok(Formula::sum(stated.into_iter().chain(soft)))
    }

    /// A bound on [`Self::cost_formula`], and on each of its parts.
    fn most_cost(&self, term: &Term) -> i128 {
        let largest = self.largest_value;
        let of_equation = |equation: Equation| {
            let addends = equation
                .cells
                .iter()
                .map(|&(_, by)| equation.addend(largest, by.abs()));
            addends.sum::<i128>() + equation.total.abs()
        };
        let most = match &term.constraint {
            Constraint::Sum(sum) => of_equation(sum.equation(&term.cells)),
            Constraint::SameSum(same) => {
                of_equation(same.equation(&term.cells, &self.target_groups))
            }
            Constraint::Distinct => term.cells.len() as i128,
            Constraint::Rule(cost) => cost.range(&|_| self.value_range()).most.into(),
        };
        most.max(1)
    }

    /// A term's cost times [`parts_of_sum`], over the cells of the grid.
    fn cost_formula(&self, term: &Term) -> Formula {
        let of_equation = |Equation {
                               cells,
                               power,
                               total,
                           }| {
            let power = |cell| Formula::call(Function::Power(power), vec![Formula::Cell(cell)]);
            let addends = cells.into_iter().map(|(cell, by)| (power(cell), by));
            let difference = Formula::sum(addends.chain([(Formula::constant(total as i64), -1)]));
            Formula::call(Function::Abs, vec![difference])
        };
        let cell = |index: usize| Formula::Cell(term.cells[index]);
        match &term.constraint {
            Constraint::Sum(sum) => of_equation(sum.equation(&term.cells)),
            Constraint::SameSum(same) => {
                of_equation(same.equation(&term.cells, &self.target_groups))
            }
            Constraint::Distinct => Formula::call(
                Function::DISTINCT,
                (0..term.cells.len()).map(cell).collect(),
            ),
            Constraint::Rule(cost) => cost.substitute(&cell),
        }
    }

    pub fn value_range(&self) -> Range {
        Range::new(self.alphabet[0], self.alphabet[self.alphabet.len() - 1])
    }

    /// Whether the last term is that of a bound. The bound of a function has none.
    pub(super) fn has_term_of_bound(&self) -> bool {
        self.bound.is_some() && self.spec.function.is_none()
    }

    fn set_bound(&mut self, bound: Option<i64>) {
        if self.has_term_of_bound() {
            self.terms.pop();
        }
        self.bound = bound;
        self.network.take();
        let Some((objective, bound)) = self.objective.as_ref().zip(bound) else {
            return;
        };
        let Some(formula) = objective.formula() else {
            return;
        };
        let (cells, cost) = formula.clone().excess_over(bound).indexed();
        let name = format!("the goal of {}", objective.scale.value(bound));
        let group = Group {
            kind: GOAL_KIND,
            name,
            cells,
        };
        self.terms.push(Term {
            is_of_rule: true,
            ..Term::new(group, Constraint::Rule(cost.into()), self.unit)
        });
    }
}

/// The denominator of a term's cost. Only a sum whose total is not whole has one above 1.
pub(super) fn parts_of_sum(term: &Term) -> i64 {
    match term.constraint {
        Constraint::Sum(sum) => sum.parts as i64,
        Constraint::SameSum(_) | Constraint::Distinct | Constraint::Rule(_) => 1,
    }
}

impl Puzzle {
    /// The same puzzle with another bound on its measure in place of its goal, or with none.
    pub(crate) fn with_bound(&self, bound: Option<i64>) -> Self {
        let mut bounded = self.clone();
        if bound != self.structure.bound {
            Arc::make_mut(&mut bounded.structure).set_bound(bound);
        }
        bounded
    }

    /// Whether it has an objective and no goal, so that a search has no hit to end at.
    pub(crate) fn is_open_ended(&self) -> bool {
        self.structure.objective.is_some() && self.structure.bound.is_none()
    }

    /// Its objective, if that is a function.
    pub(crate) fn function(&self) -> Option<&ObjectiveFunction> {
        self.structure.spec.function.as_ref()
    }

    /// `work` names what needs a formula, such as "a count".
    pub(crate) fn check_has_no_function(&self, work: &str) -> Result<()> {
        if self.function().is_some() {
            fail!("{work} takes no function as its objective; write it as a formula");
        }
        Ok(())
    }

    /// Fails if it has a function, an objective without a goal, or a start. `work` names what has no use for those.
    pub(crate) fn check_is_set_of_solutions(&self, work: &str) -> Result<()> {
        self.check_has_no_function(work)?;
        if self.is_open_ended() {
            fail!("{work} needs a {GOAL}, which makes the objective a rule");
        }
        if self.structure.spec.start.is_some() {
            fail!("{work} takes no {START}");
        }
        Ok(())
    }
}
