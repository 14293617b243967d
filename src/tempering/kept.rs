//! The best state that a search has kept, which is its result if it does not hit.

use std::fmt;

/// How good a state is. The lower Q is better, and at equal Q the lower objective.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Score {
    pub q: f64,
    /// `i64::MAX` if there is none, or it is not known.
    pub objective: i64,
}

impl Score {
    pub fn of_q(q: f64) -> Self {
        Self {
            q,
            objective: i64::MAX,
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "best Q = {}", self.q)
    }
}

#[derive(Clone)]
pub struct Kept<S> {
    pub score: Score,
    pub state: S,
}

impl<S> Kept<S> {
    /// Replaces what is kept, if the score is better.
    pub fn offer(kept: &mut Option<Self>, score: Score, state: impl FnOnce() -> S) {
        if kept.as_ref().is_none_or(|own| score < own.score) {
            let state = state();
            *kept = Some(Self { score, state });
        }
    }
}
