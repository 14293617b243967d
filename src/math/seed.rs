//! Drawing a seed, and deriving many from one. They are hashed, so that neighbouring seeds share no streams.

use rand::SeedableRng;

pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// Seeds that we choose stay below 2^31, which R and spreadsheets hold exactly.
const MASK: u64 = (1 << 31) - 1;

pub fn draw() -> u64 {
    rand::random::<u64>() & MASK
}

/// The `index`-th independent stream of a seed.
pub fn stream(seed: u64, index: u64) -> Generator {
    let mut hash = Hash::default();
    hash.list([seed, index]);
    Generator::seed_from_u64(hash.finish())
}

/// The seed of one run of a batch. For a fixed master seed and identity this permutes the numbers
/// below 2^31, so no two runs of a setting share a seed.
pub fn of_run(master: u64, identity: &str, run: u64) -> u64 {
    let mut key = Hash::default();
    key.word(master);
    key.list(identity.bytes().map(u64::from));
    let mut seed = run;
    for round in 0..3 {
        key.word(round);
        // Any odd multiplier permutes, and so does the shift.
        seed = (seed ^ key.finish()).wrapping_mul(0x2c1b_3c6d) & MASK;
        seed ^= seed >> 15;
    }
    seed
}

/// A hash that is the same on every platform and in every release, which `std`'s is not.
#[derive(Default)]
pub struct Hash(u64);

impl Hash {
    /// One round of SplitMix64.
    pub fn word(&mut self, word: u64) {
        let mut x = (self.0 ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
        x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        self.0 = x ^ (x >> 31);
    }

    pub fn list(&mut self, words: impl IntoIterator<Item = u64>) {
        let mut length = 0;
        for word in words {
            self.word(word);
            length += 1;
        }
        self.word(length);
    }

    pub fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn runs_of_a_setting_never_share_a_seed() {
        let seeds: HashSet<u64> = (0..300_000).map(|run| of_run(7, "magic10", run)).collect();
        assert_eq!(seeds.len(), 300_000);
        assert!(seeds.iter().all(|&seed| seed <= MASK));
    }

    #[test]
    fn neighbouring_master_seeds_and_settings_do_not_overlap() {
        let cases = [(7, "a"), (8, "a"), (7, "b")];
        let seeds: HashSet<u64> = cases
            .iter()
            .flat_map(|&(master, name)| (0..1000).map(move |run| of_run(master, name, run)))
            .collect();
        assert_eq!(seeds.len(), 3000);
    }

    #[test]
    fn the_hash_is_splitmix() {
        let mut hash = Hash::default();
        hash.word(0);
        assert_eq!(hash.finish(), 0xe220_a839_7b1d_cdaf);
    }
}
