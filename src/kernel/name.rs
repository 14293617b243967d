//! The kernels by name.

use super::interface::{Built, KernelInput, Purpose, require};
use super::search_cost::SearchCosts;
use super::{digits, focused, lines, partial, reference, rules, sums};
use crate::base::choice::choices;

choices! {
    /// A kernel, which is the code that takes the steps.
    #[derive(Default)]
    pub enum KernelName {
        /// Those that suit the puzzle, with warm starts and folds
        #[default]
        Auto = "auto",
        /// Swaps in vector lanes, for sums
        Sums = "sums",
        /// Swaps in vector lanes, for rules
        Rules = "rules",
        /// Swaps in vector lanes, for distinct groups
        Digits = "digits",
        /// A partial grid without clashes, for distinct groups
        Partial = "partial",
        /// A partial grid that breaks no rule
        PartialRules = "partial-rules",
        /// Swaps that aim to mend a broken term
        Focused = "focused",
        /// The paper's swaps, in one replica at a time
        Reference = "reference",
        /// Swaps in vector lanes, for an objective
        Objective = "objective",
        /// Moves that mend a whole line, for sums of a wide range
        Lines = "lines",
    }
}

impl KernelName {
    pub(crate) fn has_partial_grids(self) -> bool {
        matches!(self, Self::Partial | Self::PartialRules)
    }

    /// Whether its moves are reversible, so that its replicas sample exp(−λ × their cost).
    pub(crate) fn is_reversible(self) -> bool {
        !matches!(self, Self::Focused | Self::Lines) && !self.has_partial_grids()
    }

    /// The kernel with its tables for a problem. Only `rules` and `focused` take search `costs`.
    pub(crate) fn build(self, input: &KernelInput, costs: &SearchCosts) -> Built {
        require(
            self.is_reversible() || input.needs.purpose == Purpose::Search,
            "it does not sample exp(−λQ), which this work needs",
        )?;
        if self != Self::Reference {
            input.check_depth()?;
        }
        match self {
            Self::Auto => Err("the plan has chosen no kernel"),
            Self::Objective => Err("it is only for a search or a trace with an objective"),
            Self::Sums => sums::build(input),
            Self::Rules => rules::build(input, costs),
            Self::Digits => digits::build(input),
            Self::Partial => partial::build(input),
            Self::PartialRules => partial::rules::build(input),
            Self::Focused => focused::build(input, costs),
            Self::Lines => lines::build(input),
            Self::Reference => reference::build(input),
        }
    }
}
