//! What λ multiplies. A search needs only the zeros of Q, so it may reshape the cost of each term.

use super::request::Request;
use super::tuning::Tuning;
use crate::kernel::{Curve, KernelName, Reshaping};
use crate::problem::{Form, FreeTerm, Problem};

/// A way to give each term its search cost.
#[derive(Clone, Copy, PartialEq)]
pub enum Costs {
    /// The terms keep their costs in Q.
    Stated,
    FocusedOnRules,
    FocusedOnSums,
    BesideSums,
    BesideGroups,
    /// Some rules are rough, and there are few sums. Logarithms let rules of unlike sizes share one λ.
    Rough,
}

impl Costs {
    pub fn of(kernel: KernelName, problem: &Problem, request: &Request) -> Self {
        let is_rough = |term| problem.outline(term).is_rough;
        match kernel {
            _ if !request.reshapes => Self::Stated,
            KernelName::Focused if problem.has_plain_sums() => Self::FocusedOnSums,
            KernelName::Focused => Self::FocusedOnRules,
            KernelName::Rules if problem.pools.len() > 1 => Self::BesideGroups,
            KernelName::Rules if problem.is_covered_by_sums() => Self::BesideSums,
            KernelName::Rules if problem.terms.iter().any(is_rough) => Self::Rough,
            _ => Self::Stated,
        }
    }

    pub fn of_term(self, problem: &Problem, term: &FreeTerm, tuning: &Tuning) -> Reshaping {
        let stays = match self {
            Self::Stated => true,
            Self::FocusedOnRules => false,
            Self::FocusedOnSums => term.is_plain_sum(),
            Self::BesideSums | Self::BesideGroups => {
                term.formula().is_none() && !term.is_distinct()
            }
            Self::Rough => {
                term.formula().is_none() && !term.is_distinct() && term.linear_target().is_none()
            }
        };
        if stays {
            return Reshaping::NONE;
        }
        let outline = problem.outline(term);
        let logarithm = |fineness| Curve::Logarithm { fineness };
        let is_small = outline.width as f64 <= tuning.small_width;
        let (curve, factor) = match (self, outline.form, outline.is_rough) {
            (Self::FocusedOnRules, Form::Clashes, _) => (Curve::Linear, tuning.focused_clash),
            (Self::FocusedOnRules, Form::Equation, _) if is_small => {
                (Curve::Step, tuning.focused_clash)
            }
            (Self::FocusedOnRules, Form::Equation, _) => (logarithm(1), 1.0),
            (Self::FocusedOnRules, Form::Inequality, _) => (logarithm(0), 1.0),
            (Self::FocusedOnSums, Form::Equation, true) => (Curve::Step, tuning.rough_beside_sums),
            (Self::FocusedOnSums, _, true) => (logarithm(0), tuning.beside_sums),
            (Self::FocusedOnSums, ..) => (Curve::Linear, tuning.beside_sums),
            (Self::BesideSums | Self::BesideGroups, _, true) => (logarithm(0), 1.0),
            (Self::BesideSums, Form::Clashes | Form::Inequality, _) => {
                (Curve::Linear, tuning.beside_sums)
            }
            (Self::Rough, Form::Clashes, _) => (Curve::Linear, tuning.rough_clash),
            (Self::Rough, ..) => (logarithm(3), 1.0),
            (Self::Stated | Self::BesideSums | Self::BesideGroups, ..) => (Curve::Linear, 1.0),
        };
        Reshaping {
            curve,
            factor: factor as i64,
        }
    }
}
