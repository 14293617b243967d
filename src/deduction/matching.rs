//! Subsets and fish, by Régin's filter for "all different".
//!
//! In a group it finds every naked and hidden single, pair, triple and larger subset at once.

use std::hint::select_unpredictable;

use super::domains::Domains;
use super::groups::Group;
use crate::math::set::Set;

const MOST_VALUES: usize = 128;

#[inline(never)]
pub fn subsets<const W: usize>(group: &Group, domains: &mut Domains<W>) -> Option<()> {
    let mut sets = std::mem::take(&mut domains.scratch.sets);
    sets.clear();
    let own = group.cells.iter().map(|&cell| domains.sets()[cell]);
    sets.extend(own.filter(|set| !set.is_single()));
    filter(&mut sets, &mut domains.scratch.reach).then_some(())?;
    let mut filtered = sets.iter();
    for &cell in &group.cells {
        if !domains.sets()[cell].is_single() {
            domains.keep(cell, *filtered.next()?)?;
        }
    }
    domains.scratch.sets = sets;
    Some(())
}

/// X-wings, swordfish and larger: each value takes a different column in every row.
#[inline(never)]
pub fn fish<const W: usize>(domains: &mut Domains<W>) -> Option<()> {
    let side = domains.groups.values.len();
    // For each rank and each row, the open cells that may hold it.
    let mut places = vec![Set::<W>::EMPTY; side * side];
    for (row, sets) in domains.sets().chunks(side).enumerate() {
        for (column, set) in sets.iter().enumerate().filter(|(_, set)| !set.is_single()) {
            for rank in set.members() {
                places[rank * side + row].insert(column);
            }
        }
    }
    let mut after = Vec::with_capacity(side);
    for (rank, before) in places.chunks(side).enumerate() {
        let rows = || (0..side).filter(|&row| !before[row].is_empty());
        after.clear();
        after.extend(rows().map(|row| before[row]));
        filter(&mut after, &mut domains.scratch.reach).then_some(())?;
        for (row, &after) in rows().zip(&after) {
            for column in (before[row] - after).members() {
                domains.remove(row * side + column, Set::only(rank))?;
            }
        }
    }
    Some(())
}

/// Which set has each value.
struct Matching<const W: usize> {
    owner: [u8; MOST_VALUES],
    taken: Set<W>,
}

/// Keeps in each set the values that it takes in some assignment of different values to all sets.
/// Returns false if there is no such assignment. `reach` is room to work in.
fn filter<const W: usize>(sets: &mut [Set<W>], reach: &mut Vec<Set<W>>) -> bool {
    let mut matching = Matching {
        owner: [0; MOST_VALUES],
        taken: Set::EMPTY,
    };
    if !(0..sets.len()).all(|set| matching.augment(sets, set, &mut Set::default())) {
        return false;
    }
    let taken = matching.taken;
    let owner = |value: usize| usize::from(matching.owner[value]);
    // A set may take another's value if that one can make room, by a chain of moves that ends on
    // a free value or on the set's own. `reach` holds the values that such chains lead to.
    reach.clear();
    reach.extend_from_slice(sets);
    for via in taken.members() {
        let onward = reach[owner(via)];
        for reach in reach.iter_mut() {
            *reach = *reach | select_unpredictable(reach.has(via), onward, Set::EMPTY);
        }
    }
    // Most often every set reaches just the same values, and all stay.
    if reach.iter().all(|&own| own == taken) {
        return true;
    }
    let can_vacate = taken
        .members()
        .filter(|&value| !(reach[owner(value)] - taken).is_empty());
    let anyones = Set::of(can_vacate) | (Set::below(MOST_VALUES) - taken);
    // Otherwise the two lie on a cycle, and so reach the same values.
    for (set, &own) in sets.iter_mut().zip(reach.iter()) {
        let cycle = (*set - anyones)
            .members()
            .filter(|&value| reach[owner(value)] == own);
        *set = *set & (anyones | Set::of(cycle));
    }
    true
}

impl<const W: usize> Matching<W> {
    /// Finds `set` a value, moving earlier sets along an augmenting path if need be.
    fn augment(&mut self, sets: &[Set<W>], set: usize, seen: &mut Set<W>) -> bool {
        let fresh = sets[set] - *seen;
        *seen = *seen | fresh;
        let free = (fresh - self.taken).members().next();
        let vacated = || {
            fresh
                .members()
                .find(|&value| self.augment(sets, self.owner[value].into(), seen))
        };
        let Some(value) = free.or_else(vacated) else {
            return false;
        };
        self.owner[value] = set as u8;
        self.taken.insert(value);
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
            let sets: Vec<u64> = (0..rng.random_range(1..=6))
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
            let mut sets = sets.into_iter().map(Set::<1>::of_low).collect_vec();
            assert_eq!(filter(&mut sets, &mut Vec::new()), expected[0] != 0);
            assert!(expected[0] == 0 || sets.iter().map(|set| set.low()).eq(expected));
        }
    }
}
