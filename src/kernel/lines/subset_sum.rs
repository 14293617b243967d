//! Picks one key from each of some groups, so that they add up to a target modulo 2⁶⁴.
//!
//! This meets in the middle with four lists, as Schroeppel and Shamir do. Each list has all sums of a quarter of the groups.
//! A *pass* takes the sums of the first two lists that leave one remainder, and enters them in a table. It then looks up
//! those sums of the other two that leave the matching remainder. With lists of L keys, each entry so tries L² picks.

use std::ops::Range;

use rand::Rng;

use crate::math::seed::Generator;

/// The keys of a list that leave the same remainder, on average. With fewer, most of the time goes to starting loops.
pub const BUCKET: usize = 16;
/// No list is longer.
pub const MOST_KEYS: usize = 1 << 17;
/// The table has this many slots for each entry, up to `MOST_SLOTS`. An entry is lost if a later one takes its slot.
const SLOTS_PER_ENTRY: usize = 4;
const MOST_SLOTS: usize = 1 << 21;

/// About the memory of a search whose lists have `keys` keys. It is never over 25 MiB: four lists of [`MOST_KEYS`], each
/// sorted too and with up to twice the capacity, and the largest table.
pub fn usual_bytes(keys: usize) -> usize {
    let slots = (2 * SLOTS_PER_ENTRY * BUCKET * keys).min(MOST_SLOTS);
    4 * 2 * 2 * keys * size_of::<u64>() + slots * size_of::<u32>()
}

/// All sums of one key from each of some groups.
#[derive(Default)]
struct List {
    groups: Vec<usize>,
    /// The index of a sum has one digit for each group. That of the first group is the lowest.
    sums: Vec<u64>,
    /// The same by remainder, and where each remainder starts.
    sorted: Vec<u64>,
    starts: Vec<u32>,
}

/// Which bits of a key are its remainder. The lowest bits may be the same in all keys.
#[derive(Clone, Copy)]
struct Modulus {
    shift: u32,
    mask: usize,
}

impl Modulus {
    #[inline]
    fn of(self, key: u64) -> usize {
        (key >> self.shift) as usize & self.mask
    }
}

impl List {
    fn extend(&mut self, group: usize, keys: impl Iterator<Item = u64>) {
        let length = self.sums.len();
        self.groups.push(group);
        for key in keys {
            let start = self.sums.len();
            self.sums.extend_from_within(..length);
            (self.sums[start..].iter_mut()).for_each(|sum| *sum = sum.wrapping_add(key));
        }
    }

    /// A counting sort.
    fn sort(&mut self, modulus: Modulus) {
        self.starts.clear();
        self.sorted.clone_from(&self.sums);
        if modulus.mask == 0 {
            return self.starts.extend([0, self.sums.len() as u32]);
        }
        self.starts.resize(modulus.mask + 2, 0);
        for &sum in &self.sums {
            self.starts[modulus.of(sum)] += 1;
        }
        for remainder in 1..self.starts.len() {
            self.starts[remainder] += self.starts[remainder - 1];
        }
        for &sum in &self.sums {
            let start = &mut self.starts[modulus.of(sum)];
            *start -= 1;
            self.sorted[*start as usize] = sum;
        }
    }

    #[inline]
    fn bucket(&self, remainder: usize) -> &[u64] {
        &self.sorted[self.starts[remainder] as usize..self.starts[remainder + 1] as usize]
    }

    /// Writes the picks of its groups that make `sum`.
    fn decode(&self, sum: u64, groups: &[Range<usize>], picks: &mut [usize]) {
        let mut index = self.sums.iter().position(|&own| own == sum).unwrap_or(0);
        for &group in &self.groups {
            picks[group] += index % groups[group].len();
            index /= groups[group].len();
        }
    }
}

/// The buckets of two lists whose sums leave a remainder.
#[inline]
fn buckets(two: &[List], remainder: usize, mask: usize) -> impl Iterator<Item = (&[u64], &[u64])> {
    let of_first = move |own: usize| {
        (
            two[0].bucket(own),
            two[1].bucket(remainder.wrapping_sub(own) & mask),
        )
    };
    (0..=mask).map(of_first)
}

/// Its buffers serve one search after another. No result depends on what they held before.
#[derive(Default)]
pub struct SubsetSum {
    lists: [List; 4],
    /// 32 bits of each entry. Entries of earlier passes stay, as they have another salt and so almost never match.
    table: Vec<u32>,
    picks: Vec<usize>,
}

#[inline(always)]
fn tag(key: u64) -> u32 {
    (key ^ key >> 32) as u32
}

impl SubsetSum {
    /// Each group is a range of `keys`, and starts with the key 0. `is_done` gets each solution that is found, as an index
    /// into `keys` for each group. The search ends when that returns true, or after about `most_steps`. It misses about
    /// one solution in ten. Returns its steps: the sums that it has listed, entered and looked up.
    pub fn search(
        &mut self,
        keys: &[u64],
        groups: &[Range<usize>],
        target: u64,
        most_steps: u64,
        rng: &mut Generator,
        is_done: &mut dyn FnMut(&[usize]) -> bool,
    ) -> u64 {
        let modulus = self.fill_lists(keys, groups);
        let Self {
            lists,
            table,
            picks,
        } = self;
        let mut steps = lists.iter().map(|list| list.sums.len() as u64).sum();
        if target.trailing_zeros() < modulus.shift {
            return steps;
        }
        let (left, right) = lists.split_at(2);
        let entries = left[0].sums.len() * left[1].sums.len() / (modulus.mask + 1);
        let slots = (SLOTS_PER_ENTRY * entries)
            .next_power_of_two()
            .min(MOST_SLOTS);
        if table.len() < slots {
            table.resize(slots, 0);
        }
        let table = &mut table[..slots];
        let shift = u64::BITS - slots.trailing_zeros();
        let slot = |key: u64| (key >> shift) as usize & (slots - 1);
        let first = rng.next_u64() as usize & modulus.mask;
        for remainder in first..=first + modulus.mask {
            let salt = rng.next_u64();
            for (outer, inner) in buckets(left, remainder, modulus.mask) {
                steps += (outer.len() * inner.len()) as u64;
                if steps > most_steps {
                    return steps.min(most_steps);
                }
                for &a in outer {
                    let salted = a.wrapping_add(salt);
                    for key in inner.iter().map(|&b| salted.wrapping_add(b)) {
                        table[slot(key)] = tag(key);
                    }
                }
            }
            let matching = modulus.of(target).wrapping_sub(remainder);
            for (outer, inner) in buckets(right, matching, modulus.mask) {
                for &c in outer {
                    steps += inner.len() as u64;
                    let rest = target.wrapping_sub(c).wrapping_add(salt);
                    for &d in inner {
                        let key = rest.wrapping_sub(d);
                        if table[slot(key)] != tag(key) {
                            continue;
                        }
                        let Some([a, b]) = split(left, key.wrapping_sub(salt), modulus) else {
                            continue;
                        };
                        steps += entries as u64 / 2;
                        picks.clear();
                        picks.extend(groups.iter().map(|group| group.start));
                        for (list, sum) in left.iter().chain(right).zip([a, b, c, d]) {
                            list.decode(sum, groups, picks);
                        }
                        if is_done(picks) {
                            return steps;
                        }
                    }
                    if steps > most_steps {
                        return steps;
                    }
                }
            }
        }
        steps
    }

    /// Each group goes to the shortest list. One that would make that too long keeps its first key.
    fn fill_lists(&mut self, keys: &[u64], groups: &[Range<usize>]) -> Modulus {
        for list in &mut self.lists {
            list.groups.clear();
            list.sums.clear();
            list.sums.push(0);
        }
        self.picks.clear();
        self.picks
            .extend((0..groups.len()).filter(|&group| groups[group].len() > 1));
        (self.picks).sort_by_key(|&group| std::cmp::Reverse(groups[group].len()));
        let mut any_bits = 0;
        for &group in &self.picks {
            let own = &keys[groups[group].clone()];
            let shortest = self.lists.iter_mut().min_by_key(|list| list.sums.len());
            if let Some(list) = shortest.filter(|list| list.sums.len() * own.len() <= MOST_KEYS) {
                list.extend(group, own[1..].iter().copied());
                any_bits = own.iter().fold(any_bits, |bits, key| bits | key);
            }
        }
        // The shortest list goes with the longest. The longer of two is that of the inner loop.
        self.lists.sort_by_key(|list| list.sums.len());
        self.lists[1..].rotate_right(1);
        let remainders = (self.lists[3].sums.len() / BUCKET).clamp(1, self.lists[0].sums.len());
        let modulus = Modulus {
            shift: any_bits.trailing_zeros().min(u64::BITS - 1),
            mask: (1 << remainders.ilog2()) - 1,
        };
        self.lists.iter_mut().for_each(|list| list.sort(modulus));
        modulus
    }
}

/// A sum of each of two lists, such that they add up to `total`.
#[cold]
fn split(two: &[List], total: u64, modulus: Modulus) -> Option<[u64; 2]> {
    buckets(two, modulus.of(total), modulus.mask).find_map(|(outer, inner)| {
        let mut pairs = outer.iter().map(|&a| [a, total.wrapping_sub(a)]);
        pairs.find(|[_, b]| inner.contains(b))
    })
}
