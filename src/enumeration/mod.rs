//! Finds solutions one by one, by backtracking on the domains that `deduction` prunes.
//!
//! This is the only place that tries a value and takes it back. An [`Enumerator`] deduces what it can, and then sends
//! one or more `walker`s through the tree of guesses. `node` chooses each guess.

mod bound;
mod candidates;
mod collector;
mod enumerator;
#[cfg(test)]
mod naive;
mod node;
mod planes;
mod prover;
#[cfg(test)]
mod tests;
mod walker;

pub use bound::Bound;
pub use candidates::supports;
pub use collector::{Enumeration, Limits};
pub use enumerator::{Enumerator, NO_WAY, check_size, is_enumerable, is_within_reach};
pub use node::Rank;
pub use prover::{Clues, Prover};
