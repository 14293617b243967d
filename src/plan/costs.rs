//! What λ multiplies. A search needs only the zeros of Q, so it may reshape the cost of each term.

use super::request::Request;
use super::tuning::Tuning;
use crate::kernel::{Adaptation, CostClass, Curve, KernelName, SearchCosts};
use crate::problem::{Form, FreeTerm, Outline, Problem};

/// A way to give each term its search cost.
#[derive(Clone, Copy, PartialEq)]
pub enum CostScheme {
    /// λ multiplies Q.
    Stated,
    /// Each class of rules gets a factor, which is 1 at first.
    Linear,
    /// For lanes, if some rules are rough. Logarithms let rules of unlike sizes share one λ.
    Logarithms,
    /// For focused moves among rules alone.
    Focused,
    /// The sums keep their costs, and the rules weigh more.
    BesideSums { is_focused: bool },
}

/// Terms that agree in this are one class.
#[derive(Clone, Copy, PartialEq)]
struct ClassKey {
    curve: Curve,
    factor: f64,
    form: Form,
    is_group: bool,
}

impl CostScheme {
    pub fn of(kernel: KernelName, problem: &Problem, request: &Request) -> Self {
        let is_rough = |term| problem.outline(term).is_rough;
        match kernel {
            _ if !request.reshapes => Self::Stated,
            KernelName::Focused if problem.has_plain_sums() => {
                Self::BesideSums { is_focused: true }
            }
            KernelName::Focused => Self::Focused,
            KernelName::Rules if problem.pools.len() == 1 && problem.is_covered_by_sums() => {
                Self::BesideSums { is_focused: false }
            }
            KernelName::Rules if problem.terms.iter().any(is_rough) => Self::Logarithms,
            KernelName::Rules => Self::Linear,
            _ => Self::Stated,
        }
    }

    pub fn costs(self, problem: &Problem, tuning: &Tuning) -> SearchCosts {
        if problem.terms.iter().all(|term| self.keeps_cost(term)) {
            return SearchCosts::default();
        }
        let is_beside_sums = matches!(self, Self::BesideSums { .. });
        let mut keys = vec![None];
        let mut classes = vec![CostClass {
            curve: Curve::Linear,
            factor: 1,
            terms: 0,
            counts_clashes: false,
            severity: if is_beside_sums {
                tuning.sum_severity
            } else {
                tuning.equation_severity
            },
        }];
        let class_of = |term: &FreeTerm| {
            let key =
                (!self.keeps_cost(term)).then(|| self.key(term, problem.outline(term), tuning));
            let class = keys
                .iter()
                .position(|&own| own == key)
                .unwrap_or(keys.len());
            if let Some(new) = key.filter(|_| class == keys.len()) {
                keys.push(key);
                classes.push(new.class(tuning));
            }
            classes[class].terms += 1;
            class
        };
        let costs = SearchCosts {
            class_of: problem.terms.iter().map(class_of).collect(),
            classes,
            adaptation: Adaptation {
                first_epoch: tuning.weight_epoch,
                epoch_growth: tuning.weight_epoch_growth,
                imbalance: tuning.imbalance,
                keeps_lambda: is_beside_sums,
            },
        };
        let is_q = self == Self::Linear && !costs.adapts();
        if is_q { SearchCosts::default() } else { costs }
    }

    /// Whether a term is of the first class, which keeps its cost in Q.
    fn keeps_cost(self, term: &FreeTerm) -> bool {
        match self {
            Self::Stated => true,
            Self::Focused => false,
            Self::BesideSums { is_focused: true } => term.is_plain_sum(),
            Self::BesideSums { .. } | Self::Linear => term.is_running_sum(),
            Self::Logarithms => term.is_running_sum() && term.linear_target().is_none(),
        }
    }

    fn key(self, term: &FreeTerm, outline: Outline, tuning: &Tuning) -> ClassKey {
        let Outline { form, is_rough, .. } = outline;
        let logarithm = |fineness| Curve::Logarithm { fineness };
        let is_small = outline.arity as f64 <= tuning.small_arity;
        let (curve, factor) = match (self, form) {
            (Self::Stated | Self::Linear, _) => (Curve::Linear, 1.0),
            (Self::Logarithms, Form::Clashes) => (Curve::Linear, tuning.rough_clash),
            (Self::Logarithms, _) => (logarithm(3), 1.0),
            (Self::Focused, Form::Clashes) => (Curve::Linear, tuning.focused_clash),
            // One swap mends such an equation or not, so being near is no help.
            (Self::Focused, Form::Equation) if is_small => (Curve::Step, tuning.focused_clash),
            (Self::Focused, Form::Equation) => (logarithm(1), 1.0),
            (Self::Focused, Form::Inequality) => (logarithm(0), 1.0),
            // A wide equation is like the sums.
            (Self::BesideSums { .. }, Form::Equation) if !is_rough && !is_small => {
                (Curve::Linear, 1.0)
            }
            (Self::BesideSums { .. }, _) if !is_rough => (Curve::Linear, tuning.beside_sums),
            (Self::BesideSums { is_focused: true }, Form::Equation) => {
                (Curve::Step, tuning.rough_beside_sums)
            }
            (Self::BesideSums { .. }, _) => (logarithm(0), tuning.beside_sums),
        };
        ClassKey {
            curve,
            factor,
            form,
            is_group: term.is_distinct(),
        }
    }
}

impl ClassKey {
    /// Without its terms.
    fn class(self, tuning: &Tuning) -> CostClass {
        CostClass {
            curve: self.curve,
            factor: self.factor as i64,
            terms: 0,
            counts_clashes: self.form == Form::Clashes,
            severity: if self.form == Form::Equation {
                tuning.equation_severity
            } else {
                1.0
            },
        }
    }
}
