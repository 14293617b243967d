//! Runs the propagators of a network on some domains.

use super::conflict::Conflict;
use super::domains::Domains;
use super::network::Network;
use super::propagator::{Propagator, Tier};
use crate::math::bits::members;
use crate::math::set::Set;

impl Network {
    /// No set may be empty. No propagator is due until a candidate goes.
    pub fn domains<const W: usize>(&self, sets: Vec<Set<W>>) -> Domains<'_, W> {
        Domains::new(&self.groups, &self.watchers, self.blocks.len(), sets)
    }

    /// Prunes some sets by all propagators up to the tier `last`. Those before `first` must have nothing to do at
    /// the start.
    pub(super) fn prune<const W: usize>(
        &self,
        sets: Vec<Set<W>>,
        first: Tier,
        last: Tier,
    ) -> Result<Vec<Set<W>>, Conflict> {
        let mut domains = self.domains(sets);
        for (due, block) in domains.due.iter_mut().zip(&self.blocks) {
            if block[0].tier >= first {
                *due = u64::MAX >> (64 - block.len());
            }
        }
        match self.propagate(&mut domains, last) {
            Ok(()) => Ok(domains.into_sets()),
            Err(failed) => Err(Conflict {
                cause: failed.cause,
                emptied: domains.emptied,
            }),
        }
    }

    /// Runs the propagators up to the tier `last` until none is due. Fails with the one that meets a dead end.
    pub fn propagate<const W: usize>(
        &self,
        domains: &mut Domains<W>,
        last: Tier,
    ) -> Result<(), &Propagator> {
        let mut next = 0;
        while let Some((tier, blocks)) = self.tiers.get(next)
            && *tier <= last
        {
            let before = domains.mark();
            for block in blocks.clone() {
                for bit in members(domains.due[block]) {
                    let propagator = &*self.blocks[block][bit];
                    domains.due[block] &= !(1 << bit);
                    propagator.technique.prune(domains).ok_or(propagator)?;
                    domains.due[block] &= !(u64::from(propagator.technique.runs_once()) << bit);
                }
            }
            next = if domains.mark() == before {
                next + 1
            } else {
                0
            };
        }
        Ok(())
    }

    /// The candidates that every stated relation allows when it is applied once, and without the others.
    pub fn allowed_by_each<const W: usize>(&self, sets: &[Set<W>]) -> Vec<Set<W>> {
        let mut allowed = sets.to_vec();
        let mut domains = self.domains(sets.to_vec());
        for propagator in self
            .propagators()
            .filter(|own| own.tier <= Tier::RuleBounds)
        {
            propagator.technique.prune(&mut domains);
            for cell in domains.changed_since(0) {
                allowed[cell] = allowed[cell] & domains.sets()[cell];
            }
            domains.restore(0);
        }
        allowed
    }
}
