//! What is measured on one rung.

use crate::statistics::LogSum;

/// Sums over rounds, for one rung. Q is sampled at the end of each round.
#[derive(Debug, Clone, Default)]
pub struct Rung {
    pub q: f64,
    /// Rounds that ended at a hit.
    pub hits: u64,
    /// The checks at which the replica's Q had changed since the one before.
    pub changes: u64,
    pub accepted: u64,
    /// The chances of accepting an exchange with the next rung, and how many were tried.
    pub exchange_chance: f64,
    pub exchanges: u64,
    /// The stepping stones for log Z: the totals of exp(−(λ′ − λ)Q), with λ′ halfway to the next rung, and with λ′
    /// halfway to the one before.
    pub stone_up: LogSum,
    pub stone_down: LogSum,
}

impl Rung {
    pub fn merge(&mut self, other: &Self) {
        self.q += other.q;
        self.hits += other.hits;
        self.changes += other.changes;
        self.accepted += other.accepted;
        self.exchange_chance += other.exchange_chance;
        self.exchanges += other.exchanges;
        self.stone_up.add(other.stone_up.log());
        self.stone_down.add(other.stone_down.log());
    }
}
