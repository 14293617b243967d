//! The swaps that the focused kernel proposes.

use rand::Rng;

use super::mend::Aim;
use super::replica::Replica;
use crate::kernel::draw::below;
use crate::problem::partner;

/// Of every 256 steps, `WHOLE_STEPS` aim to remove the whole excess of a sum, and `LEAST_STEPS` to reduce it by 1.
/// The rest aim at a random part of it. Set by `hit/magic:100`.
const WHOLE_STEPS: u64 = 128;
const LEAST_STEPS: u64 = 64;
/// A swap with a cell that shares another term leaves that term as it is, but moves a random amount. If the excess
/// is so large that some such swap should fit, this many of 256 steps try one. Set by `hit/magic:512`.
const NEIGHBOUR_STEPS: u64 = 128;
/// With gaps among the values, no single swap may move the exact amount. So one step in this many aims up to so
/// many positions beside the wanted value.
const STRAY_STEPS: u64 = 4;
const STRAY_POSITIONS: usize = 4;

/// Of every 256 steps for a rule, `BROKEN_STEPS` swap with a cell of another broken term, which can break nothing more
/// there. `RANDOM_STEPS` swap with any cell, and the rest aim at the value that mends the rule. Set by
/// `hit/langford:200` and `hit/skolem-81`.
const BROKEN_STEPS: u64 = 48;
const RANDOM_STEPS: u64 = 32;

impl Replica<'_> {
    /// The position held by a random cell that shares a term with the cell at `position`.
    #[inline(always)]
    fn neighbour(&self, position: usize, bits: u64) -> usize {
        let slot = self.slots[position * self.tables.depth + below(bits, self.tables.depth)];
        let Some(term) = self.problem.terms.get(slot.term()) else {
            return position;
        };
        let cell = term.cells[below(bits >> 24, term.cells.len())];
        self.position_in[if slot.is_mirrored() {
            partner(cell)
        } else {
            cell
        }] as usize
    }

    /// Two positions to swap: one from a broken sum, and one whose value may mend it.
    #[inline(always)]
    pub(super) fn propose_for_sum(&mut self, term: usize, first: u64) -> (usize, usize) {
        let tables = self.tables;
        let second = self.rng.next_u64();
        let cells = &self.problem.terms[term].cells;
        let from = self.position_in[cells[below(first >> 24, cells.len())]] as usize;
        let excess = self.broken.excess[term];
        let size = excess.abs().min(tables.range);
        let is_large = size.saturating_mul(cells.len() as i64) > tables.range;
        if is_large && (first >> 48) % 256 < NEIGHBOUR_STEPS {
            return (from, self.neighbour(from, second));
        }
        let part = 1 + ((u128::from(second) * size as u128) >> 64) as i64;
        let size = match first >> 56 {
            pick if pick < WHOLE_STEPS => size,
            pick if pick < WHOLE_STEPS + LEAST_STEPS => 1,
            _ => part,
        };
        let mut to = tables.near(from, -excess.signum() * size);
        if !tables.consecutive && second.is_multiple_of(STRAY_STEPS) {
            let stray = (second / STRAY_STEPS) as usize % (2 * STRAY_POSITIONS);
            to = (to + stray)
                .saturating_sub(STRAY_POSITIONS)
                .min(self.position_in.len() - 1);
        }
        (from, to)
    }

    /// The same for a broken rule. If there is no swap, the positions are equal.
    #[inline(always)]
    pub(super) fn propose_for_rule(
        &mut self,
        formula: usize,
        is_beside_sums: bool,
        bits: u64,
    ) -> (usize, usize) {
        let Some(Aim { cell, gain }) = self.aim(formula) else {
            return (0, 0);
        };
        let from = self.position_in[cell] as usize;
        let anywhere = self.tables.anywhere(from, bits >> 24);
        let pick = bits >> 56;
        let to = if is_beside_sums {
            // The sums accept only small gains, and swaps that leave some of them as they are.
            match pick % 4 {
                0 => anywhere,
                1 if gain != 0 => self.tables.near(from, gain),
                1 | 2 => self.tables.near(
                    from,
                    if gain == 0 {
                        1 - 2 * (pick >> 7) as i64
                    } else {
                        gain.signum()
                    },
                ),
                _ => {
                    let bits = self.rng.next_u64();
                    self.neighbour(from, bits)
                }
            }
        } else if pick < BROKEN_STEPS {
            self.position_in_broken_term().unwrap_or(from)
        } else if pick < BROKEN_STEPS + RANDOM_STEPS
            || gain == 0
            || !self.tables.has_room(from, gain)
        {
            anywhere
        } else {
            self.tables.near(from, gain)
        };
        (from, to)
    }

    fn aim(&mut self, formula: usize) -> Option<Aim> {
        self.rules.as_mut()?.aim(formula, &mut self.rng)
    }

    fn position_in_broken_term(&mut self) -> Option<usize> {
        let bits = self.rng.next_u64();
        let term = self.broken.terms[below(bits, self.broken.terms.len())] as usize;
        let cells = &self.problem.terms[term].cells;
        let cell = match self.tables.formula_of(term) {
            Some(formula) => self.aim(formula)?.cell,
            None => cells[below(bits >> 24, cells.len())],
        };
        Some(self.position_in[cell] as usize)
    }
}
