//! The kinds of propagator, and the order in which they run.

use std::sync::Arc;

use super::bounds::{self, Rule};
use super::combinations::Combinations;
use super::conflict::Cause;
use super::domains::Domains;
use super::groups::Groups;
use super::locked::Overlaps;
use super::pairs::Exclusions;
use super::table::Table;
use super::{matching, singles};
use crate::formula::Equation;
use crate::math::set::Set;

pub struct Propagator {
    pub technique: Technique,
    pub tier: Tier,
    pub cause: Cause,
    /// Those whose changes make it due.
    pub cells: Vec<usize>,
}

/// A number is the index of a group.
pub enum Technique {
    Singles(usize),
    SumBounds(Equation),
    RuleBounds(Rule),
    Combinations(Combinations),
    Table(Table),
    Exclusions(Exclusions),
    Locked(usize, Overlaps),
    Subsets(usize),
    Fish,
}

/// A propagator runs only when those of the earlier tiers, which are cheaper, have nothing left to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tier {
    Singles,
    Terms,
    RuleBounds,
    Locked,
    ImpliedSums,
    Subsets,
    Fish,
    LargeTables,
}

impl Tier {
    pub const LAST: Self = Self::LargeTables;
}

impl Propagator {
    pub(super) fn new(
        technique: Technique,
        tier: Tier,
        cause: Cause,
        groups: &Groups,
    ) -> Arc<Self> {
        let cells = match &technique {
            &(Technique::Singles(group)
            | Technique::Locked(group, _)
            | Technique::Subsets(group)) => groups.all[group].cells.clone(),
            Technique::SumBounds(equation) => equation.cell_numbers(),
            Technique::RuleBounds(rule) => rule.cells.clone(),
            Technique::Combinations(sum) => sum.cells(),
            Technique::Table(table) => table.cells.clone(),
            Technique::Exclusions(exclusions) => vec![exclusions.cell],
            Technique::Fish => (0..groups.of_cell.len()).collect(),
        };
        Arc::new(Self {
            technique,
            tier,
            cause,
            cells,
        })
    }
}

impl Technique {
    /// Returns `None` at a dead end.
    #[inline(always)]
    pub fn prune<const W: usize>(&self, domains: &mut Domains<W>) -> Option<()> {
        let groups = domains.groups;
        match self {
            &Self::Singles(group) => singles::prune(&groups.all[group], domains),
            Self::SumBounds(equation) => bounds::of_sum(equation, domains),
            Self::RuleBounds(rule) => bounds::of_rule(rule, domains),
            // The rest only add to those, and run only on small sets. That spares compiling them for large ones.
            _ if const { W > 2 } => Some(()),
            Self::Locked(_, overlaps) => overlaps.lock(Set::below(groups.values.len()), domains),
            &Self::Subsets(group) => matching::subsets(&groups.all[group], domains),
            Self::Fish => matching::fish(domains),
            _ if const { W > 1 } => Some(()),
            Self::Combinations(sum) => sum.prune(domains),
            Self::Table(table) => table.prune(domains),
            Self::Exclusions(exclusions) => exclusions.prune(domains),
        }
    }

    /// Whether a second run, straight after the first, would gain too little to pay.
    pub fn runs_once(&self) -> bool {
        matches!(self, Self::Table(_) | Self::Subsets(_) | Self::Fish)
    }

    /// Whether it can do nothing new until one of its cells has a single candidate left.
    pub fn waits_for_singles(&self, groups: &Groups) -> bool {
        match self {
            &Self::Singles(group) => !groups.all[group].is_full,
            _ => matches!(self, Self::Exclusions(_)),
        }
    }
}
