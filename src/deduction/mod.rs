//! Constraint propagation: the one engine behind presolve, the enumerator and the grades.
//!
//! Each cell has a *domain*, the set of its *candidates*. A *propagator* removes the candidates that one constraint
//! rules out. A [`Network`] holds the propagators of a puzzle, and runs them on [`Domains`] until none removes more.
//! [`deduce`] adds the propagators that pay only on the candidates that the givens leave.
//!
//! Nothing here tries a value and takes it back, or knows how a puzzle was stated.

mod bounds;
mod combinations;
mod conflict;
mod deduce;
mod domains;
mod groups;
mod implied_sums;
mod locked;
mod matching;
mod network;
mod pairs;
mod planes;
mod propagation;
mod propagator;
mod singles;
mod strengthen;
mod table;

pub use bounds::{Rule, of_objective as prune_by_objective};
pub use conflict::{Cause, Conflict};
pub use deduce::{Deduced, Effort, deduce};
pub use domains::Domains;
pub use network::{Network, Relation};
pub use planes::{Masks, Placer, Planes};
pub use propagator::Tier;
pub use singles::lone_ranks;

/// Evaluates `$body` with `$words` as the constant number of words in a set of `$ranks` ranks.
macro_rules! with_words {
    ($ranks:expr, $words:ident => $body:expr) => {
        match $ranks {
            ..=64 => {
                const $words: usize = 1;
                $body
            }
            65..=128 => {
                const $words: usize = 2;
                $body
            }
            _ => {
                const $words: usize = $crate::base::limits::EXACT_VALUES / 64;
                $body
            }
        }
    };
}
pub(crate) use with_words;
