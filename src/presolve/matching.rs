//! Régin's filter for "all different", on sets of up to 64 values held as bits.
//!
//! It finds every naked and hidden single, pair, triple and larger subset at once.

use crate::bits::members;

/// Keeps in each set the values that it takes in some assignment of different values to all sets.
/// Returns false if there is no such assignment.
pub fn filter(sets: &mut [u64]) -> bool {
    let mut owner = [0u8; 64];
    let mut taken = 0;
    if !(0..sets.len()).all(|set| augment(sets, set, &mut owner, &mut taken, &mut 0)) {
        return false;
    }
    // A set may take another's value if that one can make room, by a chain of moves that ends on
    // a free value or on the set's own. `reach` holds the values that such chains lead to.
    let mut reach = [0u64; 64];
    let reach = &mut reach[..sets.len()];
    reach.copy_from_slice(sets);
    for via in members(taken) {
        let onward = reach[owner[via] as usize];
        for reach in reach.iter_mut() {
            *reach |= onward & (*reach >> via & 1).wrapping_neg();
        }
    }
    let can_vacate = members(taken).filter(|&value| reach[owner[value] as usize] & !taken != 0);
    let anyones = can_vacate.fold(!taken, |values, value| values | 1 << value);
    // Otherwise the two lie on a cycle, and so reach the same values.
    for (set, &own) in sets.iter_mut().zip(reach.iter()) {
        let cycle = members(*set & !anyones)
            .map(|value| u64::from(reach[owner[value] as usize] == own) << value);
        *set &= cycle.fold(anyones, |values, value| values | value);
    }
    true
}

/// Finds `set` a value, moving earlier sets along an augmenting path if need be.
fn augment(
    sets: &[u64],
    set: usize,
    owner: &mut [u8; 64],
    taken: &mut u64,
    seen: &mut u64,
) -> bool {
    let fresh = sets[set] & !*seen;
    *seen |= fresh;
    let value = members(fresh & !*taken).next().or_else(|| {
        members(fresh).find(|&value| augment(sets, owner[value] as usize, owner, taken, seen))
    });
    let Some(value) = value else { return false };
    owner[value] = set as u8;
    *taken |= 1 << value;
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;
    use rand::RngExt;

    #[test]
    fn the_filter_keeps_exactly_the_values_that_enumeration_finds() {
        let mut rng = crate::seed::stream(1, 0);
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
            assert_eq!(filter(&mut sets), expected[0] != 0);
            assert!(expected[0] == 0 || sets == expected);
        }
    }
}
