//! A node in the tree of guesses, and the choice of the next guess. The traits hide the width of the sets.

use std::sync::Arc;

use super::bound::Bound;
use crate::deduction::{Deduced, Domains, Effort, Network, Tier, deduce, prune_by_objective};
use crate::math::set::Set;

pub type Rank = u16;

/// What holds before any guess.
pub trait Root: Sync {
    fn node(&self) -> Box<dyn Node + '_>;
    fn network(&self) -> &Network;
    fn candidates(&self, cell: usize) -> Vec<usize>;
    /// These two return whether a solution is still possible.
    fn rule_out(&mut self, cell: usize, rank: usize) -> bool;
    fn deduce_thoroughly(&mut self, stated: &Arc<Network>) -> bool;
}

pub trait Node: Send {
    /// Puts a rank in a cell, or else rules it out there. Returns whether the cell has a candidate left.
    fn impose(&mut self, cell: usize, rank: usize, holds: bool) -> bool;
    /// Returns whether it met no dead end. If it did, the cells that took part gain weight.
    fn propagate(&mut self, bound: Option<&Bound>, weights: &mut Weights) -> bool;
    fn mark(&self) -> usize;
    fn restore(&mut self, mark: usize);
    /// A cell and one of its candidates, which `pick` chooses. `None` at a solution.
    fn guess(&self, weights: &Weights, pick: u64) -> Option<(usize, usize)>;
    fn solution(&self) -> Vec<Rank>;
}

/// For each cell, how much part it has had in dead ends. The next guess is in the cell with the most weight for each of
/// its candidates, as in the heuristic *dom/wdeg* of Boussemart and others.
#[derive(Clone)]
pub struct Weights(Vec<f32>);

// These three are set by the proofs of hard killer sudoku and of published f-puzzles.
/// A cell's first weight is 1, and this times its tightness.
const WEIGHT_OF_TIGHTNESS: f32 = 4.0;
/// What a dead end adds: to the cell of the last choice, and among the cells of the propagator that failed.
const WEIGHT_OF_CHOICE: f32 = 1.0;
const WEIGHT_OF_FAILURE: f32 = 3.0;

impl Weights {
    pub fn new(network: &Network) -> Self {
        let weight = |tightness| 1.0 + WEIGHT_OF_TIGHTNESS * tightness;
        Self(network.tightness().into_iter().map(weight).collect())
    }

    pub fn blame_choice(&mut self, cell: usize) {
        self.0[cell] += WEIGHT_OF_CHOICE;
    }
}

impl<const W: usize> Root for Deduced<W> {
    fn node(&self) -> Box<dyn Node + '_> {
        Box::new(Branch {
            network: &self.network,
            domains: self.network.domains(self.sets.clone()),
        })
    }

    fn network(&self) -> &Network {
        &self.network
    }

    fn candidates(&self, cell: usize) -> Vec<usize> {
        self.sets[cell].members().collect()
    }

    fn rule_out(&mut self, cell: usize, rank: usize) -> bool {
        let mut domains = self.network.domains(self.sets.clone());
        let is_possible = domains.remove(cell, Set::only(rank)).is_some()
            && self.network.propagate(&mut domains, Tier::LAST).is_ok();
        self.sets = domains.into_sets();
        is_possible
    }

    fn deduce_thoroughly(&mut self, stated: &Arc<Network>) -> bool {
        let deduced = deduce(stated, self.sets.clone(), Effort::Thorough);
        deduced.map(|deduced| *self = deduced).is_ok()
    }
}

struct Branch<'a, const W: usize> {
    network: &'a Network,
    domains: Domains<'a, W>,
}

impl<const W: usize> Branch<'_, W> {
    fn propagate_rules(&mut self, weights: &mut Weights) -> bool {
        // Subsets and fish seldom save as much as they cost.
        let Err(failed) = self.network.propagate(&mut self.domains, Tier::ImpliedSums) else {
            return true;
        };
        for &cell in &failed.cells {
            weights.0[cell] += WEIGHT_OF_FAILURE / failed.cells.len() as f32;
        }
        false
    }
}

impl<const W: usize> Node for Branch<'_, W> {
    fn impose(&mut self, cell: usize, rank: usize, holds: bool) -> bool {
        match holds {
            true => self.domains.keep(cell, Set::only(rank)).is_some(),
            false => self.domains.remove(cell, Set::only(rank)).is_some(),
        }
    }

    fn propagate(&mut self, bound: Option<&Bound>, weights: &mut Weights) -> bool {
        while self.propagate_rules(weights) {
            let Some(Bound { objective, most }) = bound else {
                return true;
            };
            let before = self.mark();
            if prune_by_objective(objective, *most, &mut self.domains).is_none() {
                return false;
            }
            if self.mark() == before {
                return true;
            }
        }
        false
    }

    fn mark(&self) -> usize {
        self.domains.mark()
    }

    fn restore(&mut self, mark: usize) {
        self.domains.restore(mark);
    }

    fn guess(&self, weights: &Weights, pick: u64) -> Option<(usize, usize)> {
        let mut best = None;
        let mut most = 0.0;
        for (cell, (set, weight)) in self.domains.sets().iter().zip(&weights.0).enumerate() {
            if !set.is_single() {
                let score = weight / set.len() as f32;
                if score > most {
                    most = score;
                    best = Some(cell);
                }
            }
        }
        let set = self.domains.sets()[best?];
        let rank = set.members().nth((pick % u64::from(set.len())) as usize);
        best.zip(rank)
    }

    fn solution(&self) -> Vec<Rank> {
        self.domains
            .sets()
            .iter()
            .map(|set| set.first() as Rank)
            .collect()
    }
}
