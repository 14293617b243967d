//! All that can be deduced before any guess, cheapest first.

use std::ops::RangeInclusive;
use std::sync::Arc;

use itertools::Itertools;

use super::conflict::{Cause, Conflict};
use super::network::Network;
use super::pairs::Pairs;
use super::planes;
use super::propagator::{Propagator, Technique, Tier};
use super::strengthen::{Work, strengthen};
use crate::math::set::Set;

/// The evaluations for one table, with each [`Effort`].
const QUICK_WORK: usize = 10_000;
const THOROUGH_WORK: usize = 30_000;
/// The evaluations for all tables, which take about a second.
const MOST_WORK: usize = 30_000_000;
/// Tables are made again if no more than this share is left of the candidates that they were made for.
const SHARE_FOR_NEW_TABLES: f64 = 0.75;
/// Path consistency takes milliseconds. It is left out if fewer than one in this many open cells are in anything but
/// full groups, as the chains then solve a sudoku sooner.
const MOST_CELLS_PER_RULED: usize = 5;

const ALL_TIERS: RangeInclusive<Tier> = Tier::Singles..=Tier::LAST;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Quick,
    /// Also larger tables, and path consistency.
    Thorough,
}

pub struct Deduced<const W: usize> {
    /// The candidates of each cell.
    pub sets: Vec<Set<W>>,
    /// It holds for these candidates, and for any that follow from them.
    pub network: Arc<Network>,
}

/// `stated` is a network as [`Network::new`] makes it. No set may be empty.
pub fn deduce<const W: usize>(
    stated: &Arc<Network>,
    sets: Vec<Set<W>>,
    effort: Effort,
) -> Result<Deduced<W>, Conflict> {
    let mut known = Deduced {
        network: stated.clone(),
        sets,
    };
    let masks = stated.masks.as_ref();
    let has_done_planes = masks.is_some_and(|masks| planes::prune(masks, &mut known.sets));
    if stated.is_plain && has_done_planes {
        if known.is_solved() {
            return Ok(known);
        }
        known.propagate(Tier::Subsets..=Tier::LAST)?;
    } else if stated.is_plain || W > 1 {
        known.propagate(ALL_TIERS)?;
    } else {
        known.propagate(Tier::Singles..=Tier::Singles)?;
        let mut work = Work {
            of_each: QUICK_WORK,
            left: MOST_WORK,
        };
        known.strengthen(stated, &mut work, false)?;
        if effort == Effort::Thorough && !known.is_solved() {
            work.of_each = THOROUGH_WORK;
            known.strengthen(stated, &mut work, true)?;
        }
    }
    if effort == Effort::Thorough && W == 1 && known.has_many_rules(stated) {
        known.relate_pairs()?;
    }
    Ok(known)
}

impl<const W: usize> Deduced<W> {
    pub fn is_solved(&self) -> bool {
        self.sets.iter().all(|set| set.is_single())
    }

    fn low_sets(&self) -> Vec<u64> {
        self.sets.iter().map(|set| set.low()).collect()
    }

    /// The candidates beyond one for each cell.
    fn spare_candidates(&self) -> f64 {
        self.sets.iter().map(|set| f64::from(set.len() - 1)).sum()
    }

    /// The tiers before `tiers` have nothing to do until a candidate goes.
    fn propagate(&mut self, tiers: RangeInclusive<Tier>) -> Result<(), Conflict> {
        let sets = std::mem::take(&mut self.sets);
        self.sets = self.network.prune(sets, *tiers.start(), *tiers.end())?;
        Ok(())
    }

    fn strengthen(
        &mut self,
        stated: &Network,
        work: &mut Work,
        has_tables_of_sums: bool,
    ) -> Result<(), Conflict> {
        loop {
            let before = self.spare_candidates();
            let propagators = strengthen(stated, &self.low_sets(), work, has_tables_of_sums);
            self.network = Arc::new(Network::of_propagators(stated.groups.clone(), propagators));
            self.propagate(ALL_TIERS)?;
            if self.is_solved() || self.spare_candidates() > SHARE_FOR_NEW_TABLES * before {
                return Ok(());
            }
        }
    }

    fn has_many_rules(&self, stated: &Network) -> bool {
        let is_open = |cell: &usize| !self.sets[*cell].is_single();
        let ruled = stated.ruled_cells().filter(is_open).count();
        ruled > 0 && ruled * MOST_CELLS_PER_RULED >= (0..self.sets.len()).filter(is_open).count()
    }

    /// Applies path consistency, and adds the pairs that it rules out to the network.
    fn relate_pairs(&mut self) -> Result<(), Conflict> {
        let network = self.network.clone();
        let Some(mut pairs) = Pairs::new(&network.groups, &self.low_sets()) else {
            return Ok(());
        };
        let tables = network
            .propagators()
            .filter_map(|own| match &own.technique {
                Technique::Table(table) => Some(table),
                _ => None,
            });
        let tables = tables.collect_vec();
        loop {
            let mut sets = self.low_sets();
            if !pairs.prune(&mut sets, &tables)? {
                break;
            }
            self.sets = sets.into_iter().map(Set::of_low).collect();
            self.propagate(ALL_TIERS)?;
            if self.is_solved() {
                return Ok(());
            }
        }
        let exclusions = pairs
            .exclusions(&network.groups, &self.low_sets())
            .into_iter();
        let added = exclusions.map(|own| {
            Propagator::new(
                Technique::Exclusions(own),
                Tier::Singles,
                Cause::Pairs,
                &network.groups,
            )
        });
        let propagators = network.propagators().cloned().chain(added).collect();
        self.network = Arc::new(Network::of_propagators(network.groups.clone(), propagators));
        Ok(())
    }
}
