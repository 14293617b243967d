//! Expands the parts of a rule that are conditions.

use super::Expander;
use crate::puzzle::rule::evaluate::Evaluator;
use crate::puzzle::rule::expanded::Condition;
use crate::puzzle::rule::syntax::{Expression, Flaw, Function, Item, Syntax};

/// The parts of an `and` or an `or`.
struct Junction {
    /// The truth of a part that settles the whole: false for `and`, and true for `or`.
    settling_truth: bool,
    is_settled: bool,
    parts: Vec<Condition>,
}

impl Junction {
    fn and() -> Self {
        Self::settled_by(false)
    }

    fn or() -> Self {
        Self::settled_by(true)
    }

    fn settled_by(settling_truth: bool) -> Self {
        Self {
            settling_truth,
            is_settled: false,
            parts: Vec::new(),
        }
    }

    fn finish(mut self) -> Condition {
        match self.parts.len() {
            _ if self.is_settled => Condition::of_truth(self.settling_truth),
            1 => self.parts.remove(0),
            _ if self.settling_truth => Condition::Or(self.parts),
            _ => Condition::And(self.parts),
        }
    }
}

impl<'r> Expander<'_, '_, 'r> {
    /// A condition that depends on no cell becomes a constant.
    pub(super) fn condition(&mut self, expression: &'r Expression) -> Result<Condition, Flaw> {
        let at = expression.at;
        self.spend(1, at)?;
        let start = self.mark();
        let mut condition = self.condition_with_parts(expression)?;
        condition
            .check_cost()
            .map_err(|overflow| Flaw::new(at, overflow.cause()))?;
        if condition.has_constant_parts() {
            condition = Condition::Constant(Evaluator(|_| 0).cost(&condition) as i64);
        }
        if condition.truth().is_some() {
            self.shrink_to(start);
            self.grow(at)?;
        }
        Ok(condition)
    }

    fn condition_with_parts(&mut self, expression: &'r Expression) -> Result<Condition, Flaw> {
        Ok(match &expression.syntax {
            Syntax::Compare(first, links) => {
                let first = self.number(first)?;
                let links = links
                    .iter()
                    .map(|(comparison, next)| Ok((*comparison, self.number(next)?)));
                Condition::Compare(first, links.collect::<Result<_, _>>()?)
            }
            Syntax::In(number, items) => {
                Condition::In(self.number(number)?, self.members(items)?.into())
            }
            Syntax::Not(inner) => Condition::Not(self.condition(inner)?.into()),
            Syntax::And(parts) => self.of_parts(Junction::and(), parts)?,
            Syntax::Or(parts) => self.of_parts(Junction::or(), parts)?,
            Syntax::Implies(parts) => self.implication(parts)?,
            Syntax::Call(Function::All, items) => self.of_items(Junction::and(), items)?,
            Syntax::Call(Function::Any, items) => self.of_items(Junction::or(), items)?,
            Syntax::Call(Function::Distinct, items) => Condition::AtMost(1, self.numbers(items)?),
            _ => {
                return Err(Flaw::new(
                    expression.end,
                    "expected a comparison, as a number is no condition",
                ));
            }
        })
    }

    fn of_parts(
        &mut self,
        mut junction: Junction,
        parts: &'r [Expression],
    ) -> Result<Condition, Flaw> {
        for part in parts {
            self.join(&mut junction, part, false, self.is_in_loop())?;
        }
        Ok(junction.finish())
    }

    fn of_items(&mut self, mut junction: Junction, items: &'r [Item]) -> Result<Condition, Flaw> {
        self.each_condition(items, &mut |this, part| {
            this.join(&mut junction, part, false, this.is_in_loop())
        })?;
        Ok(junction.finish())
    }

    /// `C -> D` is `not C or D`.
    fn implication(&mut self, parts: &'r [Expression]) -> Result<Condition, Flaw> {
        let mut junction = Junction::or();
        for (part, number) in parts.iter().zip(1..) {
            self.join(&mut junction, part, number < parts.len(), true)?;
        }
        Ok(junction.finish())
    }

    /// Adds a part, or its negation. With `guards`, a constant part either settles the junction or is left out. So
    /// `i == 1 or x[i - 1] < x[i]` never looks for `x[0]`.
    fn join(
        &mut self,
        junction: &mut Junction,
        part: &'r Expression,
        negates: bool,
        guards: bool,
    ) -> Result<(), Flaw> {
        if junction.is_settled {
            return Ok(());
        }
        let start = self.mark();
        let condition = self.condition(part)?;
        match condition.truth().filter(|_| guards) {
            Some(holds) => {
                junction.is_settled = (holds != negates) == junction.settling_truth;
                self.shrink_to(start);
            }
            None if negates => junction.parts.push(Condition::Not(condition.into())),
            None => junction.parts.push(condition),
        }
        Ok(())
    }
}
