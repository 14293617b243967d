//! A dead end, and what led to it.

#[derive(Clone, Copy)]
pub struct Conflict {
    /// That of the propagator which met it.
    pub cause: Cause,
    /// The cell that has no candidate left, if there is one.
    pub emptied: Option<usize>,
}

/// What a propagator stands for, so that a conflict can be explained.
#[derive(Clone, Copy, PartialEq)]
pub enum Cause {
    /// The relation with this index among those that the network was made of.
    Relation(usize),
    ImpliedSum,
    Fish,
    Pairs,
}
