//! Sets of small numbers, held as the bits of a word.

use num_traits::{PrimInt, WrappingSub};

/// `u64` or `u128`.
pub trait Word: PrimInt + WrappingSub {
    #[inline(always)]
    fn has(self, member: usize) -> bool {
        (self >> member) & Self::one() == Self::one()
    }

    #[inline(always)]
    fn without_first(self) -> Self {
        self & self.wrapping_sub(&Self::one())
    }
}

impl Word for u64 {}
impl Word for u128 {}

/// The members of a set, ascending.
pub fn members<W: Word>(mut set: W) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let member = (!set.is_zero()).then(|| set.trailing_zeros() as usize);
        set = set.without_first();
        member
    })
}

/// The set of some numbers below 128.
pub fn set_of(members: impl IntoIterator<Item = u32>) -> u128 {
    members.into_iter().fold(0, |set, member| set | 1 << member)
}
