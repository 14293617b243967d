//! Régin's filter for "all different", on sets of up to 128 values held as bits.
//!
//! It finds every naked and hidden single, pair, triple and larger subset at once.

use std::hint::select_unpredictable;

use crate::math::bits::{Word, members};

const MOST_VALUES: usize = 128;

/// Which set has each value.
struct Matching<W> {
    owner: [u8; MOST_VALUES],
    taken: W,
}

/// Keeps in each set the values that it takes in some assignment of different values to all sets.
/// Returns false if there is no such assignment. `reach` is room to work in.
pub fn filter<W: Word>(sets: &mut [W], reach: &mut Vec<W>) -> bool {
    let mut matching = Matching {
        owner: [0; MOST_VALUES],
        taken: W::zero(),
    };
    if !(0..sets.len()).all(|set| matching.augment(sets, set, &mut W::zero())) {
        return false;
    }
    let taken = matching.taken;
    let owner = |value: usize| usize::from(matching.owner[value]);
    // A set may take another's value if that one can make room, by a chain of moves that ends on
    // a free value or on the set's own. `reach` holds the values that such chains lead to.
    reach.clear();
    reach.extend_from_slice(sets);
    for via in members(taken) {
        let onward = reach[owner(via)];
        for reach in reach.iter_mut() {
            *reach = *reach | select_unpredictable(reach.has(via), onward, W::zero());
        }
    }
    // Most often every set reaches just the same values, and all stay.
    if reach.iter().all(|&own| own == taken) {
        return true;
    }
    let can_vacate = members(taken).filter(|&value| !(reach[owner(value)] & !taken).is_zero());
    let anyones = can_vacate.fold(!taken, |values, value| values | W::only(value));
    // Otherwise the two lie on a cycle, and so reach the same values.
    for (set, &own) in sets.iter_mut().zip(reach.iter()) {
        let cycle = members(*set & !anyones).filter(|&value| reach[owner(value)] == own);
        *set = *set & cycle.fold(anyones, |values, value| values | W::only(value));
    }
    true
}

impl<W: Word> Matching<W> {
    /// Finds `set` a value, moving earlier sets along an augmenting path if need be.
    fn augment(&mut self, sets: &[W], set: usize, seen: &mut W) -> bool {
        let fresh = sets[set] & !*seen;
        *seen = *seen | fresh;
        let free = members(fresh & !self.taken).next();
        let vacated =
            || members(fresh).find(|&value| self.augment(sets, self.owner[value].into(), seen));
        let Some(value) = free.or_else(vacated) else {
            return false;
        };
        self.owner[value] = set as u8;
        self.taken = self.taken | W::only(value);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;
    use rand::RngExt;

    #[test]
    fn the_filter_keeps_exactly_the_values_that_enumeration_finds() {
        let mut rng = crate::math::seed::stream(1, 0);
        for _ in 0..3000 {
            let mut sets: Vec<u64> = (0..rng.random_range(1..=6))
                .map(|_| rng.random_range(0..64) & rng.random_range(32..64))
                .collect();
            let mut expected = vec![0; sets.len()];
            for values in (0..6).permutations(sets.len()) {
                if values
                    .iter()
                    .zip(&sets)
                    .all(|(value, set)| set >> value & 1 == 1)
                {
                    for (set, value) in expected.iter_mut().zip(values) {
                        *set |= 1 << value;
                    }
                }
            }
            assert_eq!(filter(&mut sets, &mut Vec::new()), expected[0] != 0);
            assert!(expected[0] == 0 || sets == expected);
        }
    }
}
