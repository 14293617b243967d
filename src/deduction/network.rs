//! The propagators of a puzzle, and for each cell those that watch it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::bounds::Rule;
use super::conflict::Cause;
use super::domains::Watchers;
use super::groups::{Group, Groups};
use super::locked::Overlaps;
use super::planes::Masks;
use super::propagator::{Propagator, Technique, Tier};
use crate::formula::{Equation, Formula};

/// Overlaps are listed until they hold this many cells. Only a puzzle with thousands of its own groups has more, and
/// then goes without some deductions.
const MOST_OVERLAP_CELLS: usize = 8_000_000;

/// What a puzzle asks of some cells.
pub enum Relation {
    /// The cells, and [`Group::copies`].
    Distinct(Vec<usize>, Option<Vec<usize>>),
    Sum(Equation),
    /// The cells, and a cost over indices into them, which must be 0.
    Rule(Vec<usize>, Arc<Formula>),
}

pub struct Network {
    pub groups: Arc<Groups>,
    /// Only for a small grid.
    pub masks: Option<Masks>,
    /// Whether all relations are distinct groups.
    pub is_plain: bool,
    /// The cells of all propagators, which is a guide to the time that they take.
    pub size: usize,
    /// Up to 64 propagators of one tier each, so that one word can say which of them are due.
    pub(super) blocks: Vec<Vec<Arc<Propagator>>>,
    /// Each tier that has propagators, with its blocks.
    pub(super) tiers: Vec<(Tier, Range<usize>)>,
    /// For each cell.
    pub(super) watchers: Vec<Vec<Watchers>>,
}

impl Network {
    /// In a Latin grid, each row and each column holds every value.
    pub fn new(values: Vec<i64>, cells: usize, relations: Vec<Relation>, is_latin: bool) -> Self {
        let mut techniques = Vec::new();
        let mut groups = Vec::new();
        for (index, relation) in relations.into_iter().enumerate() {
            let (technique, tier) = match relation {
                Relation::Distinct(cells, copies) => {
                    groups.push(Group::new(cells, copies, values.len()));
                    (Technique::Singles(groups.len() - 1), Tier::Singles)
                }
                Relation::Sum(equation) => (Technique::SumBounds(equation), Tier::Terms),
                Relation::Rule(cells, cost) => (
                    Technique::RuleBounds(Rule { cells, cost }),
                    Tier::RuleBounds,
                ),
            };
            techniques.push((technique, tier, Cause::Relation(index)));
        }
        let is_plain = groups.len() == techniques.len();
        let groups = Groups::new(values, groups, cells);
        let propagator =
            |(technique, tier, cause)| Propagator::new(technique, tier, cause, &groups);
        let mut propagators = techniques.into_iter().map(propagator).collect_vec();
        let of_groups = among_groups(&groups, &propagators);
        propagators.extend(of_groups);
        if is_latin {
            propagators.push(Propagator::new(
                Technique::Fish,
                Tier::Fish,
                Cause::Fish,
                &groups,
            ));
        }
        Self {
            masks: Masks::new(&groups),
            is_plain,
            ..Self::of_propagators(Arc::new(groups), propagators)
        }
    }

    pub(super) fn of_propagators(groups: Arc<Groups>, all: Vec<Arc<Propagator>>) -> Self {
        let mut network = Self {
            watchers: groups.of_cell.iter().map(|_| Vec::new()).collect(),
            groups,
            masks: None,
            is_plain: false,
            size: all.iter().map(|own| own.cells.len()).sum(),
            blocks: Vec::new(),
            tiers: Vec::new(),
        };
        let sorted = all.into_iter().sorted_by_key(|own| own.tier).collect_vec();
        for tier in sorted.chunk_by(|a, b| a.tier == b.tier) {
            let first = network.blocks.len();
            tier.chunks(64).for_each(|block| network.add_block(block));
            let blocks = first..network.blocks.len();
            network.tiers.push((tier[0].tier, blocks));
        }
        network
    }

    fn add_block(&mut self, propagators: &[Arc<Propagator>]) {
        let block = self.blocks.len();
        for (bit, propagator) in propagators.iter().enumerate() {
            let watches_changes = !propagator.technique.waits_for_singles(&self.groups);
            for &cell in &propagator.cells {
                let all = &mut self.watchers[cell];
                if all.last().is_none_or(|last| last.block != block) {
                    all.push(Watchers {
                        block,
                        of_change: 0,
                        of_last: 0,
                    });
                }
                let last = all.len() - 1;
                all[last].of_change |= u64::from(watches_changes) << bit;
                all[last].of_last |= 1 << bit;
            }
        }
        self.blocks.push(propagators.to_vec());
    }

    pub(super) fn propagators(&self) -> impl Iterator<Item = &Arc<Propagator>> {
        self.blocks.iter().flatten()
    }

    pub fn ranks(&self) -> usize {
        self.groups.values.len()
    }

    /// The cells of each stated relation that is no full group.
    pub(super) fn ruled_cells(&self) -> impl Iterator<Item = usize> {
        let is_rule = |own: &&Arc<Propagator>| match own.technique {
            Technique::Singles(group) => !self.groups.all[group].is_full,
            _ => own.tier <= Tier::RuleBounds,
        };
        let rules = self.propagators().filter(is_rule);
        rules.flat_map(|own| own.cells.iter().copied())
    }

    /// For each cell, how tightly it is bound. Each term and implied sum on it adds one over its number of cells.
    pub fn tightness(&self) -> Vec<f32> {
        let mut of_cell = vec![0.0; self.watchers.len()];
        let counts =
            |own: &&Arc<Propagator>| own.tier <= Tier::ImpliedSums && own.tier != Tier::Locked;
        for Propagator { cells, .. } in self.propagators().filter(counts).map(Arc::as_ref) {
            cells
                .iter()
                .for_each(|&cell| of_cell[cell] += 1.0 / cells.len() as f32);
        }
        of_cell
    }
}

/// The propagators that go beyond the singles of each group.
fn among_groups(groups: &Groups, stated: &[Arc<Propagator>]) -> Vec<Arc<Propagator>> {
    let mut propagators = Vec::new();
    let mut overlap_cells = 0;
    for propagator in stated {
        let Technique::Singles(index) = propagator.technique else {
            continue;
        };
        let group = &groups.all[index];
        if group.copies.is_some() || group.cells.len() <= 2 {
            continue;
        }
        let mut add = |technique, tier| {
            propagators.push(Propagator::new(technique, tier, propagator.cause, groups));
        };
        add(Technique::Subsets(index), Tier::Subsets);
        if group.is_full && overlap_cells < MOST_OVERLAP_CELLS {
            let overlaps = Overlaps::new(&group.cells, groups);
            overlap_cells += overlaps.size();
            if overlaps.size() > 0 {
                add(Technique::Locked(index, overlaps), Tier::Locked);
            }
        }
    }
    propagators
}

impl fmt::Debug for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Network").finish_non_exhaustive()
    }
}
