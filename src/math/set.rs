//! A set of small numbers, such as ranks, as the bits of `W` words.

use std::ops::{BitAnd, BitOr, Sub};

use crate::math::bits::{Word, members};

#[derive(Clone, Copy, PartialEq)]
pub struct Set<const W: usize>([u64; W]);

impl<const W: usize> Set<W> {
    pub const EMPTY: Self = Self([0; W]);

    pub fn of(members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::EMPTY;
        for member in members {
            set.insert(member);
        }
        set
    }

    #[inline]
    pub fn only(member: usize) -> Self {
        Self::of([member])
    }

    /// The set whose members are the bits of one word.
    #[inline]
    pub fn of_low(bits: u64) -> Self {
        Self(std::array::from_fn(|word| if word == 0 { bits } else { 0 }))
    }

    /// Its members below 64, as bits.
    #[inline]
    pub fn low(self) -> u64 {
        self.0[0]
    }

    /// Its members below 128, as bits.
    pub fn low_128(self) -> u128 {
        let second = self.0.get(1).copied().unwrap_or(0);
        u128::from(second) << 64 | u128::from(self.0[0])
    }

    /// The numbers below `end`.
    #[inline]
    pub fn below(end: usize) -> Self {
        let word = |word: usize| match end.saturating_sub(64 * word) {
            64.. => u64::MAX,
            bits => (1 << bits) - 1,
        };
        Self(std::array::from_fn(word))
    }

    #[inline]
    pub fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    #[inline]
    pub fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn len(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// For a set that is not empty.
    #[inline]
    pub fn is_single(self) -> bool {
        if W == 1 {
            return self.0[0].without_first() == 0;
        }
        let mut words = self.0.iter().filter(|&&word| word != 0);
        words.next().is_some_and(|word| word.without_first() == 0) && words.next().is_none()
    }

    pub fn members(self) -> impl Iterator<Item = usize> {
        (0..W).flat_map(move |word| members(self.0[word]).map(move |bit| 64 * word + bit))
    }

    /// The lowest member of a set that is not empty.
    pub fn first(self) -> usize {
        let word = self.0.iter().position(|&word| word != 0).unwrap_or(0);
        64 * word + self.0[word].trailing_zeros() as usize
    }

    /// The highest member of a set that is not empty.
    pub fn last(self) -> usize {
        let word = self.0.iter().rposition(|&word| word != 0).unwrap_or(0);
        64 * word + self.0[word].ilog2() as usize
    }

    fn zip(self, other: Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|word| {
            combine(self.0[word], other.0[word])
        }))
    }
}

impl<const W: usize> Default for Set<W> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<const W: usize> BitAnd for Set<W> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl<const W: usize> BitOr for Set<W> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

impl<const W: usize> Sub for Set<W> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }
}
